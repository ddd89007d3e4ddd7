"""A column's dates are read in one order, and where that order is unknown the reader asks."""

from datetime import date

import pytest

from scheduler.intake import Choices, read_orders
from tests.intake.files import case, question, read, terms, told, xlsx


def column(*cells, heading="Due", **choices):
    return read(f"Order\tQty\tAmount\t{heading}", *(f"A{n}\t1\t1\t{cell}" for n, cell in enumerate(cells)), **choices)


def dates(reading):
    return [due.isoformat() for *_, due in terms(reading)]


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-08-15", "2024/8/15", "2024.08.15", "2024. 8. 15.", "20240815", "20240815.0", "20240815093000"),
        *("15/08/2024", "8/15/2024", "15.8.2024", "15-08-2024", "15 08 2024", "15082024", "15/08/24", "8/15/24"),
        *(
            "15-Aug-24",
            "15AUG2024",
            "15 August 2024",
            "Aug 15, 2024",
            "August 15th, 2024",
            "Aug-15-2024",
            "2024-Aug-15",
        ),
        *("Thursday, August 15, 2024", "Thu 15 Aug 2024", "15th of Aug '24", "15 août 2024", "15 de agosto de 2024"),
        *("2024-08-15 23:59:59", "2024-08-15T23:30:00.000Z", "2024-08-15T00:10:00+08:00", "8/15/2024 4:00 PM"),
        *("15.08.2024 16:00 Uhr", "2024/8/15 下午 04:00:00", "Thu Aug 15 00:00:00 UTC 2024", "15-AUG-24 12.00.00 AM"),
        *("45519", "45519.75", "45519,5", '="2024-08-15"', "'2024-08-15", "Do., 15.08.2024"),
        *(
            "2024年8月15日",
            "2024年08月15日 星期四",
            "2024年8月15日(木)",
            "２０２４／０８／１５",
            "24年8月15日",
            "2024년 8월 15일",
        ),
        *("113/08/15", "113.8.15", "1130815", "民國113年8月15日", "113年8月15日", "令和6年8月15日", "R6.8.15"),
    ],
)
def test_usual_ways_to_write_a_date(cell):
    assert dates(column(cell)) == ["2024-08-15"]


@pytest.mark.parametrize(
    "cell",
    [
        "TBD",
        "15/08",
        "Aug 2024",
        "2024-08",
        "KW 33",
        "0",
        "2024",
        "240815",
        "00.00.0000",
        "13/13/2024",
        "8/15/24-8/20/24",
    ],
)
def test_what_is_no_whole_date_is_a_fault(cell):
    assert f'Row 3, Due: "{cell}" is not a date' in told(column("2024-08-15", cell).faults)


@pytest.mark.parametrize("cell", ["1900-01-01", "31.12.9999", "1/1/1970"])
def test_an_erps_stand_in_for_no_date_is_a_fault(cell):
    assert "Write the real date" in told(column(cell).faults)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["03/04/2025", "13/04/2025"], ["2025-04-03", "2025-04-13"]),
        (["03/04/2025", "04/13/2025"], ["2025-03-04", "2025-04-13"]),
        (["03/03/2025", "2025-04-03"], ["2025-03-03", "2025-04-03"]),
        (["28/08/24", "21/09/24", "20/10/24"], ["2024-08-28", "2024-09-21", "2024-10-20"]),
        (["8-Jan-07", "30-Jan-07"], ["2007-01-08", "2007-01-30"]),
    ],
)
def test_the_whole_column_settles_the_order(cells, expected):
    reading = column(*cells)
    assert dates(reading) == expected
    assert reading.warnings == ()


@pytest.mark.parametrize(
    "cells",
    [
        ["03/04/2025", "05/06/2025"],
        ["3-4-25"],
        ["03/04/2025", "2025-04-20"],
        ["03/04/2025", "31/02/2025x"],
        ["25/08/24", "26/08/24"],
        ["15/03/19", "15/04/24"],
        ["13/04/2025", "04/13/2025", "03/04/2025"],
    ],
)
def test_an_order_that_the_column_does_not_settle_is_asked(cells):
    assert question(column(*cells)).choice == "date_format"


def test_the_planners_choice_holds_for_the_column_and_what_does_not_fit_is_a_fault():
    assert dates(column("03/04/2025", "2025-12-01", date_format="month-first")) == ["2025-03-04", "2025-12-01"]
    reading = column("03/04/2025", "13/04/2025", date_format="month-first")
    assert told(reading.faults).startswith('Row 3, Due: "13/04/2025" does not fit the column\'s format, month first')


@pytest.mark.parametrize("cells", [["24/08/20", "24/09/02"], ["24-Aug-20", "24-Sep-02"]])
def test_a_short_year_that_stands_first_is_found_and_the_planner_is_told(cells):
    reading = column(*cells)
    assert dates(reading) == ["2024-08-20", "2024-09-02"]
    assert "with the year first, as 20 August 2024" in told(reading.warnings)


def test_swapping_guesses_nothing_about_text():
    assert [fault.row for fault in column("13/04/2025", "03/04/2025", date_format="swapped").faults] == [3]


def test_an_impossible_day_does_not_turn_the_column_year_first():
    reading = column("20/01/25", "31/02/25", "25/03/25")
    assert [order.due_date for order in reading.records] == [date(2025, 1, 20), date(2025, 3, 25)]
    assert "February 2025 has 28 days" in told(reading.faults)


def test_another_column_written_alike_settles_the_order_and_the_planner_is_told():
    reading = read("Order,Order date,Qty,Amount,Due", "A1,02/25/2025,1,1,03/04/2025")
    assert dates(reading) == ["2025-03-04"]
    assert 'was read as 4 March 2025, going by "02/25/2025" under "Order date"' in told(reading.warnings)


def test_a_column_written_otherwise_settles_nothing():
    assert question(read("Order,Order date,Qty,Amount,Due", "A1,25.02.2025,1,1,03/04/2025")).choice == "date_format"


def test_dots_mean_day_first_and_the_planner_is_told():
    reading = column("03.04.2025")
    assert dates(reading) == ["2025-04-03"]
    assert "was read as 3 April 2025" in told(reading.warnings)


def test_a_format_in_the_heading_settles_the_order():
    assert dates(column("03/04/2025", heading="Due (MM/DD/YYYY)")) == ["2025-03-04"]


def test_dates_that_excel_half_converted_are_asked_about():
    data = xlsx({"S": [["Order", "Qty", "Amount", "Due"], ["A1", 1, 1, date(2025, 3, 4)], ["A2", 1, 1, "13/04/2025"]]})
    assert question(read_orders(data)).answers == ("swapped", "day-first")
    assert dates(read_orders(data, "", Choices(date_format="swapped"))) == ["2025-04-03", "2025-04-13"]
    assert dates(read_orders(data, "", Choices(date_format="day-first"))) == ["2025-03-04", "2025-04-13"]


def test_short_thai_years_are_asked_about():
    asked = question(case("thai-short-year.csv"))
    assert "decades ahead" in asked.message
    assert "The Thai year 69 is 2026" in asked.message
    for answer, year in zip(asked.answers, (2026, 2069), strict=True):
        assert terms(case("thai-short-year.csv", date_format=answer))[0][3] == date(year, 12, 15)


def test_thai_years_past_the_turn_of_the_decade_and_in_full():
    short = "Order,Qty,Amount,Due", "A,1,1,05/12/69", "B,1,1,06/01/70", "C,1,1,07/01/71"
    assert question(read(*short)).answers[0] == "thai"
    assert [each[3].year for each in terms(read(*short, date_format="thai"))] == [2026, 2027, 2028]
    full = read(short[0], "A,1,1,15/12/2569")
    assert terms(full)[0][3] == date(2026, 12, 15)
    assert "Thai year" in told(full.warnings)


def test_a_date_far_ahead_is_pointed_out():
    assert "years ahead in row 2" in told(read("Order,Qty,Amount,Due", "A,1,1,2199-12-31").warnings)
