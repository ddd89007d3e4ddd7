"""The public names are a promise: this list may grow, and never shrink."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import scheduler

ROOT = Path(__file__).parent.parent
PROMISED = {
    *("CalendarDay", "Order", "Outage", "Plan", "Problem", "Result", "Settings", "SideProgress", "Task"),
    *("WorkCalendar", "Choices", "ConflictError", "InputError", "check", "dispatch", "export_model", "read_orders"),
    *("solve", "compare", "cost_of_on_time", "quote", "rank_remedies", "sweep", "why_late", "Machine"),
    *("Enquiry", "accept", "offer_dates", "read_enquiries"),
}


def test_the_promised_names_are_the_public_ones():
    assert set(scheduler.__all__) == PROMISED
    assert all(callable(getattr(scheduler, name)) for name in PROMISED)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="plan_it"):
        scheduler.plan_it  # noqa: B018


def test_importing_the_solver_loads_no_heavy_library():
    script = (
        "import sys; from scheduler import solve; print(*{'numba', 'pulp', 'pandas', 'streamlit'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True).stdout.split() == []
    )


def test_the_example_in_the_docs_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/python-api.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec(example[1], names)
    assert len(names["result"].lateness) == len(names["orders"]) > 0
