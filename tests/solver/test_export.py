"""An exported file, read back by HiGHS alone, has the least penalty as its optimum."""

from datetime import date

import pytest

from benchmarks.solvers.cases import cases
from scheduler import InputError, Problem, Settings, export_model
from scheduler.solver import export
from tests.oracle import best_penalty, tiny_problem
from tests.oracle.exported import optimum_of


@pytest.mark.parametrize("name", ["pooled.mps", "pooled.lp", "per-shaft.mps", "per-shaft.lp"])
@pytest.mark.parametrize("seed", range(6))
def test_the_file_is_exact(tmp_path, name, seed):
    problem, path = tiny_problem(seed, marks=False), tmp_path / name
    export_model(problem, path, path.stem)
    assert optimum_of(path) == pytest.approx(float(best_penalty(problem)), abs=0.0051)


@pytest.mark.parametrize("seed", range(6, 20))
def test_it_is_exact_too_where_the_first_solve_proves_nothing(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(export, "SECONDS_FOR_HORIZON", 0)
    problem, path = tiny_problem(seed, marks=False), tmp_path / "model.mps"
    export_model(problem, path)
    assert optimum_of(path) == pytest.approx(float(best_penalty(problem)), abs=0.0051)


def test_what_cannot_be_written_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(export, "SECONDS_FOR_HORIZON", 0)
    (case,) = cases("year-300", None)
    with pytest.raises(InputError, match="variables"):
        export_model(case.problem, tmp_path / "model.lp", "per-shaft")
    with pytest.raises(InputError, match=r"\.mps or \.lp"):
        export_model(case.problem, tmp_path / "model.txt")
    with pytest.raises(InputError, match="no orders"):
        export_model(Problem([], Settings(date(2024, 8, 1))), tmp_path / "model.lp")
    assert not list(tmp_path.iterdir())
