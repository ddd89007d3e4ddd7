"""The shop floor's lists, on paper and as files."""

import re
from dataclasses import replace
from io import BytesIO

import openpyxl

from scheduler.domain import Machine, Outage, Plan, Problem, Result
from scheduler.replanning.shop_floor import work_list
from scheduler.reports.floor_lists.files import changeover_table, list_csv, list_xlsx, work_table
from scheduler.reports.floor_lists.printed import Printout, list_html
from tests.replanning.plants import PLAN, SETTINGS, X, Y, aug

MACHINES = (Machine("Left", 1), Machine("7", 1), Machine("Spare", 2))
RESULT = Result(Problem((X, replace(Y, part="L-7")), replace(SETTINGS, capacity=4, machines=MACHINES)), PLAN)


def printed(result, first, last, **options):
    return list_html(work_list(result, aug(first), aug(last)), Printout("A plan", **options))


def rows(html):
    """The text of each row below the table's head."""
    body = re.sub("<thead>.*?</thead>", "", html)
    return [" ".join(re.sub("<.*?>", " ", row).split()) for row in re.findall("<tr>.*?</tr>", body)]


def test_the_list_accounts_for_every_shaft():
    problem = Problem((X, Y), replace(SETTINGS, capacity=7), outages=(Outage(4, aug(1), aug(12), "Bearing"),))
    html = printed(Result(problem, PLAN), 12, 12)
    assert "Out of service, Thu 1 Aug 2024 to Mon 12 Aug 2024: Bearing" in html
    assert "Shafts without work: 3, 5–7." in html
    assert "2 changeovers" in html


def test_shafts_are_grouped_by_machine_with_a_line_for_each_quantity_made():
    html = printed(RESULT, 15, 15)
    assert rows(html) == ["Left shaft 1", "1 Y L-7 A 2 100", "Machine 7 shaft 2", "2 Y L-7 B 2 100"]
    assert html.count('class="line"') == 2


def test_each_machine_with_work_has_a_page_that_carries_the_warning():
    html = printed(RESULT, 15, 15, page_per_machine=True, warning="The orders have changed.")
    assert re.findall("<h1>(.*?):", html) == ["Left", "Machine 7"]
    assert html.count("Out of date. The orders have changed.") == 2


def test_the_setter_sees_only_the_changeovers_day_by_day():
    assert rows(list_html(work_list(RESULT, aug(5), aug(13)).for_machine("Left"), Printout("", for_setter=True))) == [
        "Mon 5 Aug 2024",
        "1 Empty X, side A Stage 1",
        "Mon 12 Aug 2024",
        "1 X, side A Y, side A L-7 Stage 1",
    ]
    assert list_csv(changeover_table(work_list(RESULT, aug(12), aug(12)))).decode("utf-8-sig").splitlines() == [
        "date,shaft,machine,from_order_id,from_side,order_id,side,stage,part",
        "2024-08-12,1,Left,X,A,Y,A,1,L-7",
        "2024-08-12,2,7,X,B,Y,B,1,L-7",
    ]


def test_users_text_stays_text():
    order = replace(X, order_id="<b>x</b>", customer="=1+1<i>", part="<u>")
    tasks = tuple(task._replace(order_id=order.order_id) for task in PLAN.tasks if task.order_id == "X")
    settings = replace(SETTINGS, capacity=3, machines=(Machine("<s>", 2),))
    result = Result(Problem((order,), settings, outages=(Outage(3, aug(5), aug(5), "<q>"),)), Plan(tasks))
    for options in ({}, {"for_setter": True}, {"page_per_machine": True, "warning": "<q>"}):
        html = printed(result, 5, 9, **options)
        assert "&lt;b&gt;x&lt;/b&gt;" in html
        assert not re.search(r"<[usq]>|1\+1<i>", html)
    table = work_table(work_list(result, aug(8), aug(9)))
    assert list_csv(table).decode("utf-8-sig").splitlines()[:2] == [
        "shaft,first_day,last_day,order_id,customer,side,stage,quantity,changeover,machine,part,made",
        "1,2024-08-08,2024-08-09,<b>x</b>,'=1+1<i>,A,2,150,no,<s>,<u>,",
    ]
    customer = openpyxl.load_workbook(BytesIO(list_xlsx(table))).active["E2"]
    assert (customer.value, customer.data_type) == ("=1+1<i>", "s")
