"""Encodings, separators, quotation marks and row numbers."""

import pytest

from scheduler.intake import Choices, read_orders
from tests.intake.files import A1, A2, HEADER, case, quantities, question, read, terms, told

LINES = [HEADER, "A1,100,500,2025-03-14", "A2,200,900,2025-04-20"]


def with_customers(names, saved_as, **choices):
    lines = [f"{HEADER},Customer", *(f"A{n},1,1,2025-03-14,{name}" for n, name in enumerate(names))]
    return read_orders("\r\n".join(lines).encode(saved_as), "", Choices(**choices))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((each, ["Côté", "光學"]) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", ["Müller"]),
        ("cp1252", ["Ángel", "São João", "Société Générale", "L’Oréal – Größe"]),
        ("cp950", ["大立光電", "許功蓋精密"]),
        ("gbk", ["舜宇光学", "深圳市精密仪器厂"]),
        ("cp932", ["株式会社タムロン", "表示ソフト"]),
    ],
)
def test_the_encoding_is_found_from_the_names_alone(encoding, names):
    assert [order.customer for order in with_customers(names, encoding).accepted()] == names


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Оптика завод"), ("gbk", "华北"), ("cp1250", "Łódź Sp")])
def test_an_encoding_in_doubt_is_asked(encoding, name):
    assert question(with_customers([name], encoding)).choice == "encoding"
    assert with_customers([name], encoding, encoding=encoding).accepted()[0].customer == name


def test_a_character_cut_in_two_does_not_spoil_the_rest():
    data = f"{HEADER},Customer\nA1,1,1,2025-03-14,光學儀器\nA2,1,1,2025-03-14,大立光".encode()[:-1]
    reading = read_orders(data)
    assert reading.accepted()[0].customer == "光學儀器"
    assert "damaged characters" in told(reading.warnings)


def test_a_doubt_about_a_column_that_is_not_read_is_not_asked():
    assert terms(read_orders(f"{HEADER},Note\nA1,100,500,2025-03-14,Оптика".encode("cp1251"))) == [A1]


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "ascii"])
def test_a_wrong_choice_of_encoding_is_named(encoding):
    asked = question(with_customers(["Côté"], "utf-8", encoding=encoding))
    assert (asked.choice, encoding in asked.message) == ("encoding", True)


@pytest.mark.parametrize("separator", [";", "\t", "|", ", ", " | ", " ", "   ", "，", "~", ":"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_usual_separator_and_line_end(separator, line_end):
    assert terms(read_orders(line_end.join(LINES).replace(",", separator).encode())) == [A1, A2]


def test_a_declared_or_chosen_separator_is_followed():
    lines = [line.replace(",", "!") for line in LINES]
    assert terms(read("sep=!", *lines)) == terms(read(*lines, separator="!")) == [A1, A2]


def test_rows_wrapped_whole_in_quotation_marks_by_another_countrys_excel():
    assert terms(read(f'"{HEADER}"', '"A1,100,""500"",2025-03-14"', '"A2,200,900,2025-04-20"')) == [A1, A2]


def test_a_printed_list_with_rules_and_repeated_headings():
    header, rule = "| Sales Doc. | Order Qty | Net value | Deliv.date |", "-" * 50
    first, second = "| A1 |  100 |  500,00 | 14.03.2025 |", "| A2 |  200 |  900,00 | 20.04.2025 |"
    page = [rule, header, f"|{rule}|"]
    lines = "01.03.2025  List  1", *page, first, rule, "\f01.03.2025  List  2", *page, second, "|* | 300 | 1.400,00 | |"
    assert terms(read(*lines)) == [A1, A2]


def test_row_numbers_are_those_that_excel_shows():
    lines = "sep=,", "Title", "", f"{HEADER},Note", 'A1,100,500,2025-03-14,"two\nlines"', ",,,", "A2,x,900,2025-04-20"
    assert [fault.row for fault in read(*lines).faults] == [6]


def test_a_stray_quotation_mark_swallows_no_row():
    lines = f"{HEADER},Note", 'A1,100,500,2025-03-14,"5 inch', 'A2,200,900,2025-04-20,a "big" one'
    assert terms(read(*lines)) == [A1, A2]


def test_two_stray_quotation_marks_that_join_rows_are_a_fault():
    lines = f"{HEADER},Note", 'A1,100,500,2025-03-14,"5 inch', 'A2,200,900,2025-04-20,lens 2"'
    assert "runs over other rows" in told(read(*lines).faults)


@pytest.mark.parametrize("header", ["Order,Due,Qty,Amount", "Order,Due,Qty,Amount,Note"])
def test_a_comma_in_an_unquoted_number_does_not_shift_the_values(header):
    padding = "," * (header.count(",") - 3)
    rows = "A0,2025-03-14,5,500", "A1,2025-03-14,1,900,500", "A2,2025-04-20,200,900"
    reading = read(header, *(row + padding for row in rows))
    assert [fault.row for fault in reading.faults] == [3]
    assert "more cells than there are headings" in told(reading.faults)


def test_trailing_separators_shift_nothing():
    assert terms(read(LINES[0], f"{LINES[1]},", f"{LINES[2]},,,")) == [A1, A2]


@pytest.mark.parametrize(
    ("cell", "order_id"),
    [
        ("007", "007"),
        ("NA", "NA"),
        ("1e5", "1e5"),
        ("Total", "Total"),
        ("=1+1", "=1+1"),
        ("'=1+1", "=1+1"),
        ('="007"', "007"),
    ],
)
def test_ids_stay_as_typed(cell, order_id):
    assert read(*LINES, f"{cell},1,1,2025-03-14").accepted()[-1].order_id == order_id


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n,,\n", "empty"),
        (b"%PDF-1.7 ...", "is a PDF"),
        (bytes(range(32)) * 9, "neither text nor a workbook"),
        (b"<html><p>Please log in</p></html>", "holds no table"),
    ],
)
def test_what_is_no_table_is_named(data, words):
    assert words in question(read_orders(data)).message


def test_headings_alone_are_an_empty_book():
    assert read(HEADER).accepted() == ()


def test_ditto_marks_repeat_the_cell_above_and_join_nothing():
    reading = case("ditto.txt")
    assert quantities(reading) == {"A1": 100, "A2": 200, "A3": 300, "A4": 400}
    assert "ditto mark" in told(reading.warnings)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("row", ['A2,",",200,900,2025-04-20', 'A2,",Disc,200,900,"', 'A2,Acme,〃,200,900,"'])
def test_ditto_marks_in_any_column(separator, row):
    lines = "Order,Customer,Part,Qty,Amount,Due", "A1,Acme,Disc,100,500,2025-04-20", row, row.replace("A2", "A3")
    orders = read(*(line.replace(",", separator) for line in lines)).accepted()
    assert [(each.customer, each.part, each.quantity, each.due_date) for each in orders[1:]] == [
        ("Acme", "Disc", 200, A2[3])
    ] * 2


def test_inch_marks_within_quotation_marks():
    assert [order.part for order in case("inch-quoted.csv").accepted()] == ['Disc 12"', "Ring", 'Disc 8"']


@pytest.mark.parametrize("part", ['Disc 12"', '12" disc, coated', '3" x 4"', '2" x 3" x 4"'])
@pytest.mark.parametrize("row", ['"{}","{}","100","500","2025-03-14"', '{},"{}",100,500,2025-03-14'])
def test_inch_marks_whether_or_not_the_other_cells_are_quoted(part, row):
    orders = read("Order,Part,Qty,Amount,Due", row.format("A1", part), row.format("A2", part)).accepted()
    assert [(order.order_id, order.part, order.quantity) for order in orders] == [("A1", part, 100), ("A2", part, 100)]
