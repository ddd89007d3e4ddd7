"""Reading a plan off the page, and out of its downloads."""

import csv
from datetime import date

from scheduler.domain import Plan, Task


def figure(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def download(page, label):
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name=label).wait_for(state="hidden")
    return started.value.path()


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def downloaded_plan(page):
    return Plan(tuple(map(_task, rows(download(page, "Schedule CSV")))))


def _task(row):
    day, shaft, order_id, side, stage, quantity = (row[column] for column in Task._fields)
    return Task(date.fromisoformat(day), int(shaft), order_id, side, int(stage), int(quantity))
