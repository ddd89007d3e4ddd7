from pathlib import Path
from typing import NamedTuple

import pytest

from scheduler.cli import main
from scheduler.domain import Result
from scheduler.reports.csv_files import orders_csv, schedule_csv
from tests.domain.example import PLAN, PROBLEM


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def shaftplan(capsys):
    """Runs a command in this process. Each argument may hold several words."""

    def run(*arguments):
        try:
            status = main([word for argument in arguments for word in argument.split()])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    """Works in a folder that holds the example as orders.csv and schedule.csv."""
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_bytes(orders_csv(PROBLEM.orders))
    Path("schedule.csv").write_bytes(schedule_csv(Result(PROBLEM, PLAN)))
