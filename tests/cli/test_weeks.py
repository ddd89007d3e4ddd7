"""This week's export after last week's: `replan` loses no work and makes none twice."""

import json
import re
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from scheduler.intake import read_schedule
from tests.cli.test_replan import rows, work, write
from tests.replanning import erp

WEEKS = Path(__file__).with_name("weeks")
PLANT = "--capacity 2 --stage1-days 2"
HEAD = "order_id,quantity,revenue,due_date\n"
MADE = "order_id,side,quantity_made\nX,A,{0}\nX,B,{0}\n"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(WEEKS, ".", dirs_exist_ok=True)


@pytest.fixture
def week(shaftplan):
    """`week(1, file)` solves from 1 August. `week(8, file, after=1)` plans again on the 8th. Each writes a folder."""

    def run(day, orders, flags="", after=None):
        if not Path(orders[:50]).exists():
            write("orders.csv", orders)
            orders = "orders.csv"
        begin = f"replan {orders} {after}/schedule.csv --today" if after else f"solve {orders} --start"
        return shaftplan(f"{begin} 2024-08-{day:02} --out {day} {PLANT} {flags}")

    return run


def both(order_id, days, parts):
    return {order_id + side: (days, parts) for side in "AB"}


@pytest.mark.parametrize("folder", ["as written", "of the first release"])
@pytest.mark.parametrize(
    ("name", "today", "expected"),
    [
        ("first-line-ships", 6, both("SO-17/2", 2, 100) | both("SO-17/3", 2, 100)),
        ("lines-swap", 6, both("SO-17/2", 2, 500)),
        ("last-line-left", 9, {}),
        ("line-added", 6, both("SO-17/20", 2, 100)),
        ("letter-case", 6, both("SO-2", 2, 1000)),
        ("open-quantity", 8, both("X", 0, 700)),
        ("late-order-ships", 8, both("B", 0, 900)),
    ],
)
def test_each_kind_of_change_between_exports(week, shaftplan, name, today, expected, folder):
    if folder == "as written":
        week(1, f"{name}-1.csv")
    else:
        shutil.copytree(Path("first-release", name), "1")
    write("made.csv", MADE.format(300))
    outcome = week(today, f"{name}-2.csv", "--progress made.csv" * (name == "open-quantity"), after=1)
    assert outcome.status == 0, outcome.err
    assert work(today) == expected
    checked = shaftplan(f"check {name}-2.csv {today}/schedule.csv --start 2024-08-{today:02} --changeovers {PLANT}")
    summary = json.loads(Path(f"{today}/summary.json").read_bytes())
    assert list(map(float, checked.out.split())) == [summary["total_penalty"], summary["changeovers"]], checked
    if name == "late-order-ships":
        week(9, f"{name}-2.csv", after=today)
        assert [(row["order_id"], row["penalty"]) for row in rows("9/finished.csv")] == [("A", "10.00")]


def test_deliveries_add_up_over_the_weeks(week):
    week(1, "open-quantity-1.csv")
    write("made.csv", MADE.format(300))
    assert "count as delivered: 300 of X" in week(8, "open-quantity-2.csv", "--progress made.csv", after=1).err
    write("made.csv", MADE.format(550))
    week(13, "Order,Open Quantity,Amount,Due\nx,500,4500,2024-08-30", "--progress made.csv", after=8)
    assert work(13) == both("X", 0, 450)


def test_a_fall_that_finished_parts_do_not_explain_is_said(week):
    week(1, "open-quantity-1.csv")
    outcome = week(2, "open-quantity-2.csv", after=1)
    assert "fallen by 300, but no finished parts are known to explain it. The order is taken to be 300" in outcome.err
    assert work(2) == both("X", 1, 700)


def test_equally_good_matches_are_asked_about_and_no_drop_is_advised(week):
    line = "S,900,1000,2024-08-30\n"
    week(1, HEAD + line + line)
    begun = rows("1/schedule.csv")[0]["order_id"]
    write(
        "made.csv",
        "order_id,side,stage1_days_done\n" + "".join(f"S/{n},{s},0\n" for n in "12" for s in "AB" if f"S/{n}" != begun),
    )
    asked = week(6, HEAD + line, "--progress made.csv", after=1)
    assert (asked.status, f"--match {begun}=2" in asked.err, "--drop" in asked.err) == (2, True, False)
    assert week(6, HEAD + line, f"--progress made.csv --match {begun}=2", after=1).status == 0
    assert {side[:-1] for side in work(6)} == {begun}


@pytest.mark.parametrize(("flag", "planned", "finished"), [("keep", 1, []), ("shipped", 0, ["X"]), ("drop", 0, [])])
def test_the_planner_says_what_became_of_a_missing_line(week, shaftplan, flag, planned, finished):
    week(1, HEAD + "X,1000,9000,2024-08-30")
    other = HEAD + "Y,100,50,2024-09-30"
    assert "--match ORDER_ID=ROW" in week(8, other, after=1).err
    assert week(8, other, f"--{flag} x", after=1).status == 0
    assert ("XA" in work(8), [row["order_id"] for row in rows("8/finished.csv")]) == (planned, finished)
    assert shaftplan(f"check orders.csv 8/schedule.csv --start 2024-08-08 {PLANT}").status == 0


def test_a_filled_in_list_is_progress(week):
    week(1, HEAD + "X,1000,9000,2024-08-30")
    task = next(row for row in rows("1/schedule.csv") if row["stage"] == "2")
    week(8, "orders.csv", after=1)
    as_planned = work(8)["X" + task["side"]][1]
    head = "shaft,first_day,last_day,order_id,customer,side,stage,quantity,changeover,machine,made\n"
    write("list.csv", head + "{shaft},{date},{date},X,,{side},2,100,no,,35".format(**task))
    week(8, "orders.csv", "--progress list.csv", after=1)
    assert work(8)["X" + task["side"]] == (0, as_planned + 65)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--match SO-17/1", "write an id and a row's number"),
        ("--match Q=2", "no earlier order Q"),
        ("--match SO-17/1=9", "cannot be row 9"),
        ("--match SO-17/1=2 --match SO-17/2=2", "Row 2 cannot be both"),
        ("--keep SO-17/1 --drop SO-17/1", "both name order SO-17/1"),
    ],
)
def test_a_bad_answer_is_named(week, flags, cause):
    week(1, "lines-swap-1.csv")
    outcome = week(6, "lines-swap-2.csv", flags, after=1)
    assert (outcome.status, cause in outcome.err) == (2, True), outcome.err


def test_a_damaged_record_of_the_lines_is_refused(week):
    week(1, "lines-swap-1.csv")
    write("1/order-lines.json", '{"format": 1, "orders": [')
    assert "order-lines.json cannot be read" in week(6, "lines-swap-2.csv", after=1).err


@pytest.mark.parametrize(("seed", "columns"), list(enumerate(erp.STYLES)))
def test_six_weeks_lose_nothing_and_make_nothing_twice(shaftplan, seed, columns):
    books = erp.Erp(seed, columns)
    for week in range(erp.WEEKS):
        write("export.csv", books.export())
        command = f"replan export.csv {week - 1}/schedule.csv --today" if week else "solve export.csv --start"
        command += (
            f" {books.today} --out {week} --stage1-days {erp.STAGE1_DAYS} --capacity {erp.CAPACITY} --time-limit 0.2"
        )
        if progress := books.progress():
            write("made.csv", progress)
            command += " --progress made.csv"
        while asked := re.findall(r"--match (\S+)=none", (outcome := shaftplan(command)).err):
            command += "".join(f" --match {order_id}={books.row_of(order_id) or 'none'}" for order_id in asked)
        assert outcome.status == 0, outcome.err
        tasks = read_schedule(Path(f"{week}/schedule.csv").read_bytes()).accepted()
        books.audit(by_id(f"{week}/lateness.csv", "revenue", "due_date"), tasks)
        if week:
            finished = by_id(f"{week}/finished.csv", "penalty", "completion_date")
            books.audit_finished({order_id: (day, penalty) for order_id, (penalty, day) in finished.items()})
        books.run_week(tasks)


def by_id(path, amount, day):
    return {row["order_id"]: (Decimal(row[amount]), date.fromisoformat(row[day])) for row in rows(path)}
