"""A shop-floor list goes out, comes back with the quantities made, and the next plan makes the rest."""

import csv
from collections import Counter
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from scheduler.domain import Machine, Plan, Problem, Result
from scheduler.replanning.shop_floor import work_list
from scheduler.reports.csv_files import orders_csv, schedule_csv
from scheduler.reports.floor_lists.files import list_csv, list_xlsx, work_table
from tests.replanning.plants import PLAN, SETTINGS, X, Y, aug

ID = "004170"
RESULT = Result(
    Problem((replace(X, order_id=ID), Y), replace(SETTINGS, machines=(Machine("1", 1), Machine("2", 1)))),
    Plan(tuple(task._replace(order_id=ID) if task.order_id == "X" else task for task in PLAN.tasks)),
)


def filled_csv(table, made):
    header, *rows = list_csv(table).decode().splitlines()
    return "\n".join([header, *(f"{row}{figure}" for row, figure in zip(rows, made, strict=True))]).encode()


def filled_xlsx(table, made):
    book, file = openpyxl.load_workbook(BytesIO(list_xlsx(table))), BytesIO()
    for cell, figure in zip(book.active["L"][1:], made, strict=True):
        cell.value = figure if figure != "" else None
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("filled", [filled_csv, filled_xlsx])
@pytest.mark.parametrize(
    ("first", "last", "made", "left"),
    [
        (5, 11, ["", 120, "", 150], {"A": 30}),
        (5, 11, ["", 0, "", ""], {"A": 150}),
        (9, 9, [50, 10], {"B": 40}),
    ],
    ids=["a week", "nothing made", "the run's last day"],
)
def test_what_was_not_made_is_planned_again(shaftplan, tmp_path, monkeypatch, filled, first, last, made, left):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_bytes(orders_csv(RESULT.problem.orders))
    Path("schedule.csv").write_bytes(schedule_csv(RESULT))
    Path("list").write_bytes(filled(work_table(work_list(RESULT, aug(first), aug(last))), made))
    outcome = shaftplan(
        "replan orders.csv schedule.csv --today 2024-08-12 --stage1-days 3 --capacity 2 --progress list --out next"
    )
    assert outcome.status == 0, outcome.err
    rows = [
        row
        for row in csv.DictReader(Path("next/schedule.csv").read_text("utf-8-sig").splitlines())
        if row["order_id"] == ID
    ]
    planned = Counter()
    for row in rows:
        planned[row["side"]] += int(row["quantity"])
    assert planned == left
    assert {row["stage"] for row in rows} == {"2"}
