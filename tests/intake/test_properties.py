"""Random orders in random dialects read back, and no bytes at all give a traceback."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.domain import Machine, Order
from scheduler.intake import (
    CALENDAR,
    ENQUIRIES,
    MACHINES,
    ORDERS,
    OUTAGES,
    PROGRESS,
    SCHEDULE,
    Choices,
    outages_on,
    read_orders,
    read_table,
)
from scheduler.intake.formats.table import trim
from scheduler.reports.csv_files import orders_csv
from tests.intake.files import EXPORTS, SHEET, xlsx

KINDS = [CALENDAR, ENQUIRIES, MACHINES, OUTAGES, outages_on([Machine("A", 2)]), PROGRESS, SCHEDULE]
LANGUAGES = [
    (["utf-8", "utf-8-sig", "utf-16", "cp1252"], ["Order No.", "QTY", "Net value", "Due date", "Customer"], "Côté, SA"),
    (["utf-8", "cp950"], ["訂單編號", "數量", "金額", "交期", "客戶"], "許功蓋光學"),
    (["utf-16-le", "gbk"], ["单据编号", "销售数量", "价税合计", "要货日期", "客户"], "光学仪器厂"),
    (["cp932"], ["受注番号", "数量", "金額", "納期", "得意先"], "表ソニー"),
]
DATE_STYLES = [
    ("year-first", lambda day: f"{day:%Y-%m-%d}"),
    ("year-first", lambda day: f"{day:%Y%m%d}"),
    ("year-first", lambda day: f"{day:%y/%m/%d}"),
    ("year-first", lambda day: f"{day.year - 1911}/{day:%m/%d}"),
    ("year-first", lambda day: str((day - date(1899, 12, 30)).days)),
    ("day-first", lambda day: f"{day:%d/%m/%Y}"),
    ("day-first", lambda day: f"{day:%d/%m/%y}"),
    ("day-first", lambda day: f"{day:%d.%m.%Y} 16:30"),
    ("day-first", lambda day: f"{day.day}-{day:%b-%y}"),
    ("month-first", lambda day: f"{day.month}/{day.day}/{day:%y}"),
    ("month-first", lambda day: f"{day:%m-%d-%Y}"),
    ("month-first", lambda day: f"{day:%B %d, %Y}"),
]
NUMBER_STYLES = [("decimal-point", ".", group) for group in ("", ",", " ", "'")]
NUMBER_STYLES += [("decimal-comma", ",", group) for group in ("", ".", " ")]


@st.composite
def exports(draw):
    """Orders, a file that holds them, and the answers to the two questions that it may raise."""
    encodings, headings, customer = draw(st.sampled_from(LANGUAGES))
    date_format, write_date = draw(st.sampled_from(DATE_STYLES))
    number_format, mark, group = draw(st.sampled_from(NUMBER_STYLES))
    places, sign = draw(st.sampled_from([0, 2])), draw(st.sampled_from(["{}", "${}", "{} EUR"]))
    first_day = draw(st.dates(date(2021, 1, 1), date(2035, 1, 1)))
    orders = [
        Order(
            order_id,
            draw(st.integers(1, 2_000_000)),
            Decimal(draw(st.integers(0, 10**9))).scaleb(-places),
            first_day + timedelta(draw(st.integers(0, 400))),
            customer,
        )
        for order_id in draw(
            st.lists(st.text("ANE0149#-", min_size=1, max_size=6), min_size=1, max_size=6, unique=True)
        )
    ]

    def number(value):
        return f"{value:,}".translate({ord(","): group, ord("."): mark})

    def cells(order):
        amount = sign.format(number(order.revenue))
        return [order.order_id, number(order.quantity), amount, write_date(order.due_date), customer, "2020-01-02"]

    rows = [[*headings, "Order date"], *map(cells, orders)]
    if draw(st.booleans()):
        rows.append(["Total", number(sum(order.quantity for order in orders)), "", "", "", ""])
    columns, trailing = draw(st.permutations(range(6))), [""] * draw(st.integers(0, 2))
    rows = [[*(row[column] for column in columns), *trailing] for row in rows]
    rows.insert(draw(st.integers(0, len(rows))), [])
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t|")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows([*draw(st.sampled_from([[], [["Open orders; by due date, all plants"]]])), *rows])
    data = text.getvalue().encode(draw(st.sampled_from(encodings)))
    return tuple(orders), data, {"date_format": date_format, "number_format": number_format}


@settings(max_examples=150)
@given(exports())
def test_an_export_reads_back_or_asks_and_is_never_misread(export):
    orders, data, answers = export
    asked = {question.choice for question in read_orders(data).questions}
    assert asked <= answers.keys()
    assert read_orders(data, "", Choices(**{choice: answers[choice] for choice in asked})).accepted() == orders


awkward = st.sampled_from(
    ["=1+1", "'=1", '="7"', "Total", "order_id", "sep=;", "#", "-", "a,b,c,d\ne", "*", '"', "idem"]
)
texts = (st.text(st.characters(codec="utf-8"), max_size=12) | awkward).map(trim)
clean_orders = st.builds(
    Order,
    texts.filter(bool),
    st.integers(1, 10**12),
    st.decimals(0, 10**6, places=3),
    st.dates(),
    texts,
    st.none() | st.integers(1, 5_000),
    st.none() | st.decimals(0, 100, places=3),
    st.booleans(),
)


@settings(max_examples=100)
@given(st.lists(clean_orders, max_size=5, unique_by=lambda order: order.order_id))
def test_a_clean_file_always_reads_back_without_a_question(orders):
    assert list(read_orders(orders_csv(orders)).accepted()) == orders


SEEDS = [path.read_bytes() for path in sorted(EXPORTS.glob("[a-z]*.*"))]
SEEDS += [
    b"date,working,shaft,first_day,last_day,order_id,side,stage,quantity\n2025-03-04,no,1,3/4/25,45800,A1,A,2,5\n"
]
SEEDS += [b"<table><tr><td>Order<td>Qty<td>Value<td>Due<tr><td rowspan=2>A<td>1<td>1<td>20250304<tr><![CDATA[x]]>"]
scraps = st.sampled_from([b'"', b",", b"\n", b"\r", b"\x00", b"-", b"9" * 30, b"e99", b"<![", b"/", b".", b"\xff"])


@st.composite
def damaged(draw, seeds):
    data = bytearray(draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 6))] = draw(scraps | st.binary(max_size=4))
    return bytes(data)


def assert_records_or_a_clear_error(reading):
    assert all(finding.message.endswith(".") for finding in (*reading.questions, *reading.faults))
    assert not (reading.questions and reading.records)


@settings(max_examples=300)
@given(
    st.binary(max_size=200) | st.text(st.characters(codec="utf-8")).map(str.encode) | damaged(SEEDS),
    st.just(ORDERS) | st.sampled_from(KINDS),
)
def test_any_bytes_give_records_or_a_clear_error(data, kind):
    assert_records_or_a_clear_error(read_table(kind, data))


USUAL_CELLS = {"TEXT": ["A", "B", ""], "DATE": ["2025-03-14", "2025-03-17"], "YES_NO": ["no"], "SIDE": ["A"]}
ODD_CELLS = [
    "",
    "",
    "0",
    "-5",
    "-",
    "1.234",
    "Total",
    "X (1)",
    "Closed",
    "Shipped",
    '"',
    "15/12/69",
    "9999-12-31",
    "yes",
]


@settings(max_examples=300)
@given(st.randoms(use_true_random=False), st.just(ORDERS) | st.sampled_from(KINDS))
def test_any_mix_of_known_columns_gives_records_or_a_clear_error(random, kind):
    fields = [each for each in kind.fields if random.random() < (0.95 if each.required else 0.3)]
    usual = [USUAL_CELLS.get(each.holds.name, ["1", "2"]) for each in fields]
    rows = [[random.choice(ODD_CELLS if random.random() < 0.1 else cells) for cells in usual] for _ in range(4)]
    data = "\n".join(map(",".join, [[each.key for each in fields], *rows])).encode()
    unread = [(random.choice(kind.fields).key, random.choice(["none", "B"]))] * (random.random() < 0.3)
    switches = {name: random.random() < 0.3 for name in ("price_times_quantity", "skip_faulty", "keep_closed")}
    reading = read_table(kind, data, "", Choices(columns=unread, **switches))
    assert_records_or_a_clear_error(reading)
    if kind is ORDERS:
        assert [line.order_id for line in reading.lines] == [order.order_id for order in reading.records]


@settings(max_examples=25)
@given(damaged([xlsx({"S": SHEET})]))
def test_any_damage_to_a_workbook_gives_records_or_a_clear_error(data):
    assert_records_or_a_clear_error(read_orders(data))
