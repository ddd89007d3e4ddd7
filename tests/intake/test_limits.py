"""Past a limit there is a clear refusal. How soon it comes is measured in benchmarks/."""

import io
import zipfile

import pytest

from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake import Choices, limits, read_orders, read_schedule
from tests.intake.files import A1, A2, HEADER, SHEET, question, read, terms, xlsx


def rows(count):
    return [f"A{number},1,1,2025-03-14" for number in range(count)]


def test_the_largest_book_is_read_and_one_order_more_is_refused():
    assert len(read(HEADER, *rows(MAX_ORDERS), f"Total,{MAX_ORDERS},{MAX_ORDERS},").accepted()) == MAX_ORDERS
    assert "20,001 orders; the limit is 20,000" in question(read(HEADER, *rows(MAX_ORDERS + 1))).message


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: "x" * (limits.MAX_FILE_BYTES + 1), "larger than 20 MB"),
        (lambda: "\n".join([HEADER, *rows(limits.MAX_ROWS)]), "20,000 orders"),
        (lambda: HEADER + "\n" * 2 * limits.MAX_BLANK_LINES, "30,000 rows"),
        (lambda: "," * (limits.MAX_LINE_LENGTH + 1), "characters"),
        (lambda: "x," * (limits.MAX_COLUMNS + 1), "1,000 columns"),
    ],
)
def test_text_past_a_limit(make, words):
    assert words in question(read(make())).message


def test_a_workbook_that_unpacks_too_far():
    file = io.BytesIO(xlsx({"S": SHEET}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("big.xml", "w") as part:
        for _ in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE + 1):
            part.write(bytes(limits.MEGABYTE))
    assert "the limit is 100 MB" in question(read_orders(file.getvalue())).message


def test_a_value_in_a_far_corner_refuses_its_own_sheet_only():
    data = xlsx({"Far": SHEET, "Near": SHEET}, lambda book: book.worksheets()[0].write("XFD1048576", "x"))
    assert "XFD1048576" in question(read_orders(data, "", Choices(sheet="Far"))).message
    assert terms(read_orders(data, "", Choices(sheet="Near"))) == [A1, A2]


def test_formatting_in_a_far_corner_does_no_harm():
    data = xlsx(
        {"S": SHEET}, lambda book: book.worksheets()[0].write_blank("XFD1048576", None, book.add_format({"bold": 1}))
    )
    assert terms(read_orders(data)) == [A1, A2]


def test_a_schedule_may_be_larger_than_any_other_file():
    row = f"2025-03-14,1,{'A' * 700},A,1,0\n"
    data = ("date,shaft,order_id,side,stage,quantity\n" + row * (limits.MAX_ROWS + 1000)).encode()
    assert len(data) > limits.MAX_FILE_BYTES
    assert len(read_schedule(data).accepted()) == limits.MAX_ROWS + 1000
