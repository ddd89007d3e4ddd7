"""The columns of the plant's rules, and columns that only their contents or their neighbours explain."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import ORDER_FIELDS, Order
from scheduler.intake import ORDERS
from tests.intake.files import A1, HEADER, case, quantities, question, read, terms, told

ROW = "A1,100,500,2025-03-14"
RULES = "3,0,2,2025-03-03,2025-03-20,1,D40"
RULED = Order(*A1, "", None, None, False, 3, 0, 2, date(2025, 3, 3), date(2025, 3, 20), 1, "D40")


def test_every_field_of_an_order_can_be_read():
    assert list(ORDER_FIELDS) == [field.key for field in ORDERS.fields][: len(ORDER_FIELDS)]


@pytest.mark.parametrize(
    "headings",
    [
        "max_shafts,stage1_days,shipping_days,material_date,finish_by,sides,part",
        "Jigs,Stage 1 days,Shipping days,Material date,Finish by,Sides,Part",
        "No. of jigs,Set-up (days),Transit time (days),Material ETA,Must finish by,Number of sides,Part No.",
        "治具数量,调机天数,运输天数,到料日期,最迟完工日期,加工面数,物料编码",
        "治具數,調機天數,運送天數,預計到料日,最晚完工日,面數,料號",
    ],
)
def test_the_rules_go_by_their_usual_headings(headings):
    reading = read(f"{HEADER},{headings}", f"{ROW},{RULES}")
    assert (reading.accepted(), reading.warnings) == ((RULED,), ())


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((each, "2025-03-01") for each in ("Ship date", "Finish date", "Start date", "Completed on", "Order date")),
        *((each, "30") for each in ("Lead time", "Lead time (days)", "Setup time (min)", "Jig no", "Payment days")),
        ("Days for shipping (real)", "3"),
        ("Side", "B"),
    ],
)
def test_an_erps_other_columns_make_no_rule(heading, cell):
    assert read(f"{HEADER},{heading}", f"{ROW},{cell}").accepted() == (Order(*A1),)


def test_a_heading_that_may_be_a_rule_is_pointed_out_and_can_be_chosen():
    lines = f"{HEADER},Material Availability Date", f"{ROW},2025-03-03"
    assert read(*lines).accepted() == (Order(*A1),)
    assert [(each.field, each.choice) for each in read(*lines).warnings] == [("material_date", "columns")]
    chosen = read(*lines, columns=[("material_date", "E")])
    assert (chosen.accepted()[0].material_date, chosen.warnings) == (date(2025, 3, 3), ())


@pytest.mark.parametrize("none", ["", "-", "0000-00-00", "00.00.0000", "1900-01-01", "31.12.9999", "N/A"])
def test_an_erps_way_of_writing_no_date_is_no_rule(none):
    assert read(f"{HEADER},Material date,Finish by", f"{ROW},{none},{none}").accepted() == (Order(*A1),)


def test_a_rule_may_be_a_word_and_is_a_fault_out_of_its_range():
    header = f"{HEADER},Sides,Jigs"
    assert read(header, f"{ROW},單面,no limit").accepted() == (replace(Order(*A1), sides=1),)
    assert [fault.field for fault in read(header, f"{ROW},3,0").faults] == ["max_shafts", "sides"]


def test_an_item_is_a_lines_number_or_a_part():
    numbered = read(f"{HEADER},Item,Material", f"{ROW},10,D40").lines[0]
    named = read(f"{HEADER},Item", f"{ROW},Disc").lines[0]
    assert [(line.line_number, line.part) for line in (numbered, named)] == [("10", "D40"), (None, "Disc")]
    assert list(quantities(case("orderlinenumber.csv"))) == ["10107/2", "10107/5"]


@pytest.mark.parametrize(
    "header",
    [
        "numero_pedido,cantidad_pedida,monto_neto,fecha_vencimiento",
        "Nº de pedido,Cant.,Importe total,Fecha de entrega prevista",
        "Nro. Orden,Unidades,Valor neto,Fecha entrega",
        "Auftrags-Nr.,Bestellte Menge,Betrag netto,Fällig am",
        "Bestell-Nr.,Stückzahl,Gesamtwert,Wunschtermin",
        "Belegnummer,Menge (Stk),Nettobetrag (EUR),Lieferdatum",
        "N° de commande,Qté commandée,Montant total HT,Date de livraison souhaitée",
        "Référence commande,Quantité,Montant net,Date d'échéance",
        "Número do pedido,Qtd.,Valor líquido,Prazo de entrega",
        "N.º Encomenda,Quantidade,Valor total,Data de vencimento",
        "Numero ordine,Qtà ordinata,Importo totale,Data consegna",
    ],
)
def test_european_headings(header):
    assert terms(read(header, ROW)) == [A1]


@pytest.mark.parametrize("heading", ["Fecha de pedido", "Fecha de entrega real", "Date de commande", "Auftragsdatum"])
def test_no_other_european_date_is_the_due_date(heading):
    assert [each.field for each in read(f"Order,Qty,Amount,{heading}", ROW).questions] == ["due_date"]


def test_spanish_headings():
    assert terms(case("spanish-headings.csv")) == [("1", 100, 1400, date(2027, 2, 15))]


def test_the_home_currency_is_taken():
    reading = case("currency-local.csv")
    assert [order.revenue for order in reading.accepted()] == [36000, 35000, 20000]
    assert "not converted" not in told(reading.warnings)


@pytest.mark.parametrize(
    "headings",
    [
        "Amount,Amount (LCY)",
        "Net Amount,Amount in local currency",
        "Amount,Amount (Company Currency)",
        "amount,base_amount",
        "Net Value,Total (EUR)",
        "原币无税金额,本币无税金额",
        "原幣金額,本幣金額",
        "Betrag,Betrag in Hauswährung",
    ],
)
def test_converted_amounts_go_before_those_in_several_currencies(headings):
    reading = read(f"Order,Qty,Due,Currency,{headings}", "A,1,2025-03-14,USD,50,45", "B,1,2025-03-14,JPY,7000,40")
    assert [order.revenue for order in reading.accepted()] == [45, 40]
    assert "not converted" not in told(reading.warnings)


@pytest.mark.parametrize("heading", ["Discount Applied", "Line Disc. %", "Descuento", "折扣金额", "Discount,Rebate"])
def test_any_discount_is_mentioned_beside_a_price(heading):
    cells = "0," * heading.count(",") + "0.4"
    reading = read(f"Order,Qty,Price,Due,{heading}", f"A1,100,5,2025-03-14,{cells}", price_times_quantity=True)
    assert "leaves out the discount in row 2" in told(reading.warnings)


def test_a_line_without_a_date_takes_its_orders():
    assert terms(case("erpnext-child-date.csv"))[-1] == ("SO-2", 300, 3000, date(2027, 4, 1))
    rows = "A,1,10,2025-06-30,2025-03-14", ",5,70,,", "B,2,30,TBD,2025-03-14"
    reading = read("Order,Qty,Amount,Delivery Date,Line Delivery Date", *rows)
    assert [order.due_date.month for order in reading.accepted()] == [3, 6, 3]


def test_without_revenue_all_orders_weigh_the_same():
    assert question(case("no-revenue.csv")).field == "revenue"
    reading = case("no-revenue.csv", columns=[("revenue", "none")])
    assert [each[:3] for each in terms(reading)] == [("D1", 300, Decimal(100)), ("D2", 400, Decimal(100))]
    assert "all orders weigh the same" in told(reading.warnings)
    assert "revenue" not in reading.given_fields


def test_a_book_that_is_worth_nothing_is_pointed_out():
    assert "Every revenue is 0" in told(read(HEADER, "A1,100,0,2025-03-14").warnings)


def test_lines_of_different_parts_are_not_called_identical():
    assert "Identical" not in told(case("not-identical.csv").warnings)
    assert "Identical" not in told(read(f"{HEADER},Coating", f"{ROW},AR", f"{ROW},none").warnings)
    assert "Identical" in told(read(f"{HEADER},Coating", f"{ROW},AR", f"{ROW},AR").warnings)
