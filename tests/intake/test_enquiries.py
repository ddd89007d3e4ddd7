"""Enquiries are orders with a margin."""

from decimal import Decimal

from scheduler.domain import Enquiry, Order
from scheduler.intake import read_enquiries
from tests.intake.files import A1, A2, HEADER, told


def test_pasted_enquiries_with_a_margin_where_it_is_known():
    text = "Enquiry\tQty\tValue\tDate asked\tMargin\tJigs\nA1\t100\t500\t2025-03-14\t€80.5\t2\nA2\t200\t900\t2025-04-20"
    assert read_enquiries(text.encode()).accepted() == (
        Enquiry(Order(*A1, max_shafts=2), Decimal("80.50")),
        Enquiry(Order(*A2)),
    )


def test_a_margin_in_per_cent_becomes_money():
    (enquiry,) = read_enquiries(f"{HEADER},Margin (%)\nA1,100,500,2025-03-14,12".encode()).accepted()
    assert enquiry.margin == 60


def test_a_margin_that_is_not_money_is_never_taken_silently():
    def reading(cell):
        return read_enquiries(f"{HEADER},margin\nA1,100,500,2025-03-14,{cell}".encode())

    assert 'Row 2, margin: "12%" is not a number' in told(reading("12%").faults)
    assert '"-5" is negative' in told(reading("-5").faults)
    assert "The margin is money" in told(reading("0.12").warnings)
