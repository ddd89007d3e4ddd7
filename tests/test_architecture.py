"""Each package imports only those that docs/architecture.md allows it."""

import re
from pathlib import Path

import pytest

SOURCE = Path(__file__).parent.parent / "scheduler"
CORE = {"domain", "solver", "intake", "replanning", "analysis", "reports", "store", "planning"}
ALLOWED = {
    "domain": set(),
    "solver": {"domain"},
    "intake": {"domain"},
    "replanning": {"domain", "intake"},
    "analysis": {"domain", "solver", "replanning"},
    "reports": {"domain", "replanning", "analysis"},
    "store": {"domain", "replanning"},
    "planning": {"domain", "solver", "replanning", "analysis", "store"},
    "cli": CORE,
    "ui": CORE,
}


def imports(package):
    code = "\n".join(path.read_text(encoding="utf-8") for path in (SOURCE / package).rglob("*.py"))
    return set(re.findall(r"^ *(?:from|import) (?:scheduler\.)?(\w+)", code, re.MULTILINE))


@pytest.mark.parametrize("package", sorted(path.parent.name for path in SOURCE.glob("*/__init__.py")))
def test_a_package_imports_only_those_below_it(package):
    assert imports(package) & ALLOWED.keys() <= ALLOWED[package] | {package}


@pytest.mark.parametrize("package", sorted(CORE))
def test_the_core_knows_nothing_of_streamlit(package):
    assert "streamlit" not in imports(package)
