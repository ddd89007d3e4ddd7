"""`export-model` writes a MILP that another solver can read, with the least penalty as its optimum."""

from pathlib import Path

import pytest

from tests.oracle.exported import optimum_of

pytestmark = pytest.mark.usefixtures("example_files")

EXPORT = "export-model orders.csv --start 2024-08-01 --stage1-days 2 --capacity 2"


@pytest.mark.parametrize(("name", "model"), [("model.mps", "auto"), ("new/model.lp", "per-shaft")])
def test_the_models_optimum_is_the_least_penalty(shaftplan, name, model):
    assert shaftplan(EXPORT, "--out", name, "--model", model).status == 0
    assert optimum_of(name) == pytest.approx(10)


def test_another_suffix_is_refused(shaftplan):
    status, _, err = shaftplan(EXPORT, "--out model.txt")
    assert (status, Path("model.txt").exists(), ".mps or .lp" in err) == (2, False, True)
