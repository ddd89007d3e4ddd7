"""An order line keeps its identity, its progress and what the planner typed, whatever the next export looks like."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from scheduler.domain import Settings
from scheduler.intake import Choices, read_orders, read_progress
from scheduler.replanning import ProgressRow, Situation
from scheduler.replanning.exports.assignment import cheapest_assignment
from scheduler.replanning.exports.book_changes import Answers, BookChanges
from scheduler.replanning.exports.book_notes import book_notes
from scheduler.reports.csv_files import orders_csv
from tests.replanning import erp
from tests.replanning.plants import SETTINGS, aug, left, replanned

PLAIN, NUMBERED, PARTS = "Order,Qty,Amount,Due", "Order,Line,Qty,Amount,Due", "Order,Line,Part,Qty,Amount,Due"
OPEN, DELIVERED = "Order,Open Quantity,Amount,Due", "Order,Qty,Delivered Qty,Amount,Due"


def export(head, *rows, **choices):
    """Each row ends with its day in August."""
    lines = (f"{row.rpartition(',')[0]},2024-08-{row.rpartition(',')[2]:0>2}" for row in rows)
    return read_orders("\n".join([head, *lines]).encode(), "", Choices(**choices))


def plant(reading, *made):
    """A book whose first lines have that many parts made on each side."""
    now = BookChanges(Situation((), SETTINGS), reading).after
    pairs = zip(now.orders, made, strict=False)
    return now.corrected(ProgressRow(order.order_id, side, quantity_made=n) for order, n in pairs for side in "AB")


def ids(changes):
    assert not changes.doubts
    return [order.order_id for order in changes.after.orders]


def test_the_assignment_is_the_cheapest():
    random = Random(1)
    for _ in range(200):
        rows = random.randint(1, 4)
        costs = [[random.randint(-9, 9) for _ in range(5)] for _ in range(rows)]
        totals = {pick: sum(map(list.__getitem__, costs, pick)) for pick in permutations(range(5), rows)}
        assert totals[tuple(cheapest_assignment(costs))] == min(totals.values())


@pytest.mark.parametrize(
    ("head", "before", "made", "after", "expected"),
    [
        # A line number outweighs the terms, and another number is another line.
        (NUMBERED, ["S,1,100,10,9", "S,2,200,70,20"], [50], ["S,2,100,10,9", "S,1,200,70,20"], ["S/2", "S/1"]),
        (NUMBERED, ["S,10,100,10,9"], [100], ["S,20,100,10,9"], ["S/20"]),
        # Unless the parts show that the order was numbered anew, or the column only counts the file's rows.
        (PARTS, ["S,1,P,100,10,9", "S,2,Q,100,10,9"], [100], ["S,1,Q,100,10,9"], ["S/2"]),
        (NUMBERED, ["R,1,5,5,5", "S,2,100,10,9", "T,3,7,7,7"], [5, 50], ["S,1,100,10,9", "T,2,7,7,7"], ["S", "T"]),
        # Of equal lines, the finished one has shipped.
        (PLAIN, ["S,100,10,9", "S,100,10,9"], [100], ["S,100,10,9"], ["S/2"]),
        # An unchanged line does not give way to one that is cancelled.
        (PLAIN, ["S,100,10,9", "S,100,10,20"], [100], ["S,100,10,9"], ["S/1"]),
        # One line ships and another is added.
        (PLAIN, ["S,100,10,9", "S,5,5,5"], [100], ["S,5,5,5", "S,100,90,30"], ["S/2", "S/3"]),
        (PLAIN, ["S,100,10,9"], [100], ["S,500,90,30"], ["S/2"]),
        # A new rate of exchange changes nothing but the revenue.
        (PLAIN, ["S,100,1000,9", "S,5,50,5"], [100], ["S,5,51,5", "S,100,1020,9"], ["S/2", "S/1"]),
        # A whole order is put off.
        (PLAIN, ["S,100,10,9", "S,100,10,16"], [50], ["S,100,10,19", "S,100,10,12"], ["S/2", "S/1"]),
        # Each is delivered in part, so that one now reads as the other did.
        (OPEN, ["S,1000,10,9", "S,700,7,9"], [300, 300], ["S,400,4,9", "S,700,7,9"], ["S/2", "S/1"]),
        (PLAIN, ["004170,100,10,9"], [50], ["4170,150,15,12"], ["004170"]),
        (PLAIN, ["a,100,10,9", "A,100,10,9"], [50], ["A,100,10,9", "a,100,10,9"], ["A", "a"]),
    ],
)
def test_each_row_gets_the_id_of_its_line(head, before, made, after, expected):
    assert ids(BookChanges(plant(export(head, *before), *made), export(head, *after))) == expected


@pytest.mark.parametrize(
    ("before", "made", "after"),
    [
        (["S,100,10,9", "S,100,10,9"], [50], ["S,100,10,9"]),
        (["S,100,10,9", "S,100,10,9"], [50], ["S,100,10,12", "S,100,10,20"]),
        (["S,100,10,9", "S,100,10,16"], [100], ["S,100,10,23", "S,100,10,16"]),  # the next call-off, or a new date?
        (["S,100,10,9", "S,5,5,5"], [100], ["S,100,10,23", "S,5,5,5"]),
        (["S,100,10,9", "S,5,5,5"], [100], ["S,300,30,9", "S,5,5,5"]),
        (["S,100,10,9", "S,5,5,5"], [50], ["S,300,30,23", "S,5,5,5"]),
        (["S,100,10,9", "S,5,5,5"], [50], ["S,300,90,30", "S,5,5,5"]),
        (["S,100,10,9", "S,5,5,5"], [50], ["T,100,10,9", "S,5,5,5"]),
    ],
)
def test_a_doubt_that_matters_is_asked_about_and_either_answer_is_taken(before, made, after):
    now, reading = plant(export(PLAIN, *before), *made), export(PLAIN, *after)
    (doubt,) = BookChanges(now, reading).doubts
    assert doubt.known.order_id == "S/1"
    assert ids(BookChanges(now, reading, Answers({"S/1": 2})))[0] == "S/1"
    assert "S/1" not in ids(BookChanges(now, reading, Answers({"S/1": None})))


def test_a_doubt_that_changes_nothing_is_not_asked_about():
    twins = export(PLAIN, "S,100,10,9", "S,100,10,9")
    assert ids(BookChanges(plant(twins, 50, 50), export(PLAIN, "S,100,10,12", "S,100,10,20"))) == ["S/1", "S/2"]
    assert ids(BookChanges(plant(twins), export(PLAIN, "S,100,10,9"))) == ["S/1"]


def test_ids_from_before_lines_were_recorded_are_matched_too():
    old = plant(export(NUMBERED, "S,10,100,10,9", "S,20,100,10,9", "T,1,5,5,5", "T,2,7,9,9"), 50)
    old = replace(old, state=replace(old.state, lines=()))
    fresh = export(NUMBERED, "t,5,7,9,9", "s,20,100,10,9", "s,10,300,90,30", "t,2,5,5,5")
    assert ids(BookChanges(old, fresh)) == ["T/2", "S/20", "S/10", "T/1"]


def test_a_finished_order_whose_line_number_was_not_recorded_may_not_be_the_line_that_is_now_open():
    old = plant(export(PLAIN, "S,100,10,9"), 100)
    assert BookChanges(old, export(NUMBERED, "S,20,100,10,25")).doubts


def test_a_downloaded_book_comes_back_unchanged_and_the_next_export_still_fits():
    now = plant(export("Order,Line,Open Quantity,Amount,Due", "S,10,1000,10,9", "S,20,5,5,5"), 300)
    now = BookChanges(now, export("Order,Line,Open Quantity,Amount,Due", "S,10,700,7,9", "S,20,5,5,5")).after
    assert BookChanges(now, read_orders(orders_csv(now.orders))).after == now


def test_orders_named_by_their_row_are_matched_by_their_terms_however_many():
    rows = [f"{100 + at},{at + 1},{1 + at % 28}" for at in range(300)]
    before, after = (export("Qty,Amount,Due", *each, columns=(("order_id", ""),)) for each in (rows, rows[:0:-1]))
    assert ids(BookChanges(plant(before, 100, 50), after)) == [f"Row {row}" for row in range(301, 2, -1)]


def test_typed_columns_outlast_a_file_that_lacks_them():
    now = plant(export(PLAIN, "S,100,10,9"))
    typed = replace(now, orders=(replace(now.orders[0], max_shafts=2, must_be_on_time=True, customer="Ours"),))
    (order,) = BookChanges(typed, export("Order,Customer,Qty,Amount,Due", "s,Theirs,200,20,9")).after.orders
    assert order == replace(typed.orders[0], customer="Theirs", quantity=200, revenue=20)


def test_a_file_can_add_to_the_book():
    now = plant(export(PLAIN, "S,100,10,9", "T,5,5,5"), 50)
    changes = BookChanges(now, export(PLAIN, "U,1,1,1", "S,300,90,30", "T,5,5,5"), adding=True)
    assert (ids(changes), changes.gone) == (["S", "T", "U", "S/2"], [])


def test_a_row_that_cannot_be_read_has_not_shipped():
    now = plant(export(PLAIN, "S,100,10,9", "T,5,5,5"), 50)
    changes = BookChanges(now, export(PLAIN, "S,many,10,9", "T,5,5,5", skip_faulty=True))
    assert (sorted(ids(changes)), changes.missing) == (["S", "T"], [])


@pytest.mark.parametrize(("status", "finished"), [("Shipped", ["S"]), ("Cancelled", [])])
def test_a_closed_row_says_what_became_of_its_line(status, finished):
    fresh = export("Order,Status,Qty,Amount,Due", f"S,{status},100,1000,1", "T,Open,5,5,5")
    changes = BookChanges(plant(export(PLAIN, "S,100,1000,1"), 50), fresh)
    assert (ids(changes), changes.missing) == (["T"], [])
    assert [each.order.order_id for each in changes.after.finished] == finished
    assert "order S" in " ".join(book_notes(changes))


@pytest.mark.parametrize(
    ("head", "before", "after", "is_made", "quantity", "to_make"),
    [
        (OPEN, "S,1000,10,9", "S,800,8,9", None, 1000, 700),
        (OPEN, "S,1000,10,9", "S,1200,12,9", None, 1200, 900),
        (OPEN, "S,1000,10,9", "S,600,6,9", False, 900, 600),
        (OPEN, "S,1000,10,9", "S,600,6,9", True, 1000, 600),
        (DELIVERED, "S,1500,500,15,9", "S,1500,800,15,9", None, 1000, 700),
        (DELIVERED, "S,1000,0,10,9", "S,800,0,8,9", None, 800, 500),
        (DELIVERED, "S,1000,0,10,9", "S,1300,300,13,9", None, 1300, 1000),
    ],
)
def test_with_300_made_a_change_of_the_open_quantity(head, before, after, is_made, quantity, to_make):
    now, reading = plant(export(head, before), 300), export(head, after)
    changes = BookChanges(now, reading, Answers(made={"S": bool(is_made)}))
    assert any(each.fall.unexplained for each in changes.deliveries) == (is_made is not None)
    assert (changes.after.orders[0].quantity, left(changes.after, "S", "A")[2]) == (quantity, to_make)
    assert BookChanges(changes.after, reading).after == changes.after


def test_a_finished_line_that_ships_bit_by_bit_is_not_made_again():
    now = plant(export(OPEN, "S,1000,1000,9", "S,5,50,5"), 1000)
    for rest in (600, 600, 250, 1):
        changes = BookChanges(now, export(OPEN, f"S,{rest},{rest},9", "S,5,50,5"))
        assert (ids(changes), changes.changed) == (["S/1", "S/2"], [])
        now = changes.after


def test_a_delivery_is_not_counted_twice_when_the_export_comes_before_the_start_date_moves():
    now = replanned(plant(export(OPEN, "S,1000,10,30")))
    taken = BookChanges(now, export(OPEN, "S,900,9,30"), Answers(made={"S": True})).after
    assert taken.on(aug(19)).progress == now.on(aug(19)).progress
    assert taken.afresh().orders[0].quantity == 900


def six_weeks(seed, columns):
    """Returns how many questions were asked."""
    books, asked = erp.Erp(seed, columns), 0
    now = Situation((), Settings(books.today, erp.STAGE1_DAYS, capacity=erp.CAPACITY))
    for _ in range(erp.WEEKS):
        now, reading, rows = now.on(books.today), read_orders(books.export().encode()), {}
        if progress := books.progress():
            now = now.corrected(read_progress(progress.encode()).accepted())
        while (changes := BookChanges(now, reading, Answers(rows))).doubts:
            rows |= {doubt.known.order_id: books.row_of(doubt.known.order_id) for doubt in changes.doubts}
        # A cancelled line and a smaller new one can read as one that was cut, which is harmless if it is not begun.
        assert not changes.missing and not any(
            each.fall.unexplained and each.known.progress for each in changes.deliveries
        )
        now, asked = replanned(changes.after), asked + len(rows)
        result = now.state.released.result
        books.audit({each.order_id: (each.revenue, each.due_date) for each in result.problem.orders}, result.plan.tasks)
        books.audit_finished({each.order.order_id: (each.completion_date, each.penalty) for each in now.finished})
        books.run_week(result.plan.tasks)
    return asked


@pytest.mark.parametrize("columns", erp.STYLES, ids=" ".join)
def test_six_weeks_lose_nothing_and_make_nothing_twice(columns):
    asked = sum(six_weeks(seed, columns) for seed in range(8))
    assert asked <= (0 if "Line" in columns else 4)


def test_the_ledger_notices_lines_that_are_matched_by_their_place(monkeypatch):
    monkeypatch.setattr("scheduler.replanning.exports.pairing.Pairing._cost", lambda self, at, column: -(at == column))
    monkeypatch.setattr("scheduler.replanning.exports.pairing.Pairing._has_rival", lambda self, at: False)
    with pytest.raises(AssertionError):
        six_weeks(0, ("Qty",))
