"""A choice among enquiries as CSV, for whoever answers the customers."""

from scheduler.analysis import Acceptance
from scheduler.reports.csv_files import table_csv

ORDER_COLUMNS = ("order_id", "customer", "quantity", "revenue", "due_date")


def choice_csv(acceptance: Acceptance) -> bytes:
    """A row for each enquiry. One that is taken has its last day of work, and one that is declined a date to offer."""
    taken, ends, rows = set(acceptance.taken), acceptance.result.plan.completion_dates, []
    for order in (each.order for each in acceptance.enquiries):
        order_id, offer = order.order_id, acceptance.offers.get(order.order_id)
        answer = [acceptance.margins[order_id], order_id in taken, ends.get(order_id), offer and offer.earliest_date]
        rows.append([*(getattr(order, name) for name in ORDER_COLUMNS), *answer])
    return table_csv([*ORDER_COLUMNS, "margin", "taken", "completion_date", "date_to_offer"], rows)
