from decimal import Decimal

from scheduler.domain import Plan, Problem, Result, Settings
from scheduler.reports.tables import daily_load, headline, lateness_rows, lateness_totals
from tests.reports.small_plan import august, small_plan


def test_use_of_shafts_leaves_out_days_off_short_days_and_outages():
    ten_days_of_three_shafts, outage, short_day = 30, 2, 1
    use = 20 / (ten_days_of_three_shafts - outage - short_day)
    assert headline(small_plan()) == (Decimal("10.00"), 1, 2, august(15), use)


def test_lateness_rows_and_their_totals():
    assert lateness_rows(small_plan()) == [
        ("late", 250, Decimal(1000), august(7), august(9), 2, 1, Decimal("10.00"), august(9), ""),
        ("timely", 100, Decimal("500.50"), august(30), august(15), 0, 0, Decimal(0), august(15), ""),
    ]
    assert lateness_totals(small_plan()) == {
        "quantity": 350,
        "revenue": Decimal("1500.50"),
        "days_late": 2,
        "periods_late": 1,
        "penalty": Decimal("10.00"),
    }


def test_daily_load_has_each_working_day_with_the_shafts_that_could_run():
    load = {day.date.day: day[1:] for day in daily_load(small_plan())}
    assert list(load) == [1, 2, 5, 7, 8, 9, 12, 13, 14, 15]
    assert (load[1], load[2], load[7], load[14]) == ((2, 0, 3), (2, 0, 2), (0, 2, 3), (2, 0, 2))


def test_an_empty_book_has_figures_too():
    empty = Result(Problem((), Settings(august(1))), Plan())
    assert headline(empty) == (0, 0, 0, None, 0)
    assert daily_load(empty) == []
