"""The choice of enquiries against brute force over all subsets."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import combinations
from random import Random
from threading import Event

import pytest

from scheduler import ConflictError, Enquiry, InputError, Order, Problem, Settings, accept, offer_dates
from scheduler.analysis import effort
from scheduler.solver.runtime import clock, compiling
from tests.analysis.cases import START, crowded, first_free_date, poor_result, proven
from tests.oracle import best_penalty, random_problem


def random_case(seed):
    """A book that has a plan, and three small enquiries whose margins are about as large as its penalties."""
    rng = Random(seed)
    while best_penalty(book := random_problem(rng, orders=2, shafts=2, stage1_days=1, further_rules=True)) is None:
        pass
    scale, start, enquiries = max(map(book.penalty_per_period, book.orders)) or 10, book.settings.start, []
    for number in range(3):
        order = Order(
            f"E{number}",
            book.settings.daily_output * rng.randint(1, 2),
            Decimal(rng.randint(0, 500)),
            start + timedelta(rng.randint(2, 9)),
            max_shafts=rng.choice((None, 1)),
            material_date=rng.choice((None, None, start + timedelta(2))),
            shipping_days=rng.choice((None, None, 1)),
            sides=rng.choice((1, 1, 2)),
        )
        margin = rng.choice((None, *(Decimal(int(scale * share)) / 100 for share in (40, 150, 420))))
        enquiries.append(Enquiry(order, margin, rng.choice((None,) * 6 + (True, False))))
    return book, enquiries


def every_choice(book, enquiries):
    """By the ids taken: the margin and the added penalty, for each choice that has a plan."""
    choices = {}
    for size in range(len(enquiries) + 1):
        for taken in combinations(enquiries, size):
            if all(each.forced in (None, each in taken) for each in enquiries):
                orders = [replace(each.order, must_be_on_time=True) for each in taken]
                if (penalty := best_penalty(replace(book, orders=(*book.orders, *orders)))) is not None:
                    margin = sum(each.order.revenue / 10 if each.margin is None else each.margin for each in taken)
                    choices[tuple(order.order_id for order in orders)] = margin, penalty - best_penalty(book)
    return choices


def one_shaft(*due_days):
    """A book order of two days that is just in time, and enquiries of one day each with a margin of 60."""
    settings = Settings(date(2024, 8, 5), stage1_days=0, capacity=1)
    book = Problem([Order("Book", 200, Decimal(10_000), date(2024, 8, 6), sides=1)], settings)
    orders = (Order(f"E{at}", 100, Decimal(600), date(2024, 8, day), sides=1) for at, day in enumerate(due_days))
    return book, list(orders)


@pytest.mark.parametrize("no_added_penalty", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_the_choice_is_the_best_of_all_subsets(seed, no_added_penalty):
    book, enquiries = random_case(seed)
    choices, seen = every_choice(book, enquiries), []
    if not choices:
        with pytest.raises(ConflictError):
            accept(book, enquiries, no_added_penalty=no_added_penalty)
        return
    if no_added_penalty:
        least = min(added for _, added in choices.values())
        choices = {taken: figures for taken, figures in choices.items() if figures[1] == least}
    best_gain = max(margin - added for margin, added in choices.values())

    answer = accept(book, enquiries, no_added_penalty=no_added_penalty, on_progress=seen.append)

    assert (answer.net_gain, answer.most_net_gain, answer.proven) == (best_gain, best_gain, True)
    assert (answer.margin, answer.added_penalty) == choices[answer.taken]
    assert all(early.net_gain <= early.most_net_gain >= best_gain for early in seen)
    for early in (each for each in seen if each.taken in choices):
        assert early.difference.added_penalty.low <= choices[early.taken][1] <= early.difference.added_penalty.high
    assert sorted(answer.taken + answer.declined) == ["E0", "E1", "E2"]


def test_two_enquiries_pay_only_together():
    book, enquiries = one_shaft(5, 6)
    assert [accept(book, [each]).taken for each in enquiries] == [(), ()]
    both = accept(book, enquiries)
    assert (both.taken, both.margin, both.added_penalty, both.net_gain) == (("E0", "E1"), 120, 100, 20)
    assert [slip.order_id for slip in both.difference.slips] == ["Book"]
    assert accept(book, enquiries, no_added_penalty=True).taken == ()


def test_three_that_each_fit_do_not_fit_at_once():
    book, enquiries = one_shaft(8, 8, 8)
    assert all(accept(book, [each], no_added_penalty=True).taken for each in enquiries)
    assert len(accept(book, enquiries, no_added_penalty=True).taken) == 2


def test_the_least_added_penalty_outweighs_any_margin_where_none_is_allowed():
    book, (early, late) = one_shaft(5, 7)
    book = replace(book, orders=[replace(book.orders[0], revenue=Decimal(1))])
    answer = accept(book, [Enquiry(early, Decimal(10_000)), Enquiry(late, Decimal("0.5"))], no_added_penalty=True)
    assert (answer.taken, answer.proven, answer.most_net_gain) == (("E1",), True, Decimal("0.5"))


def test_orders_of_the_book_may_trade_places_at_no_added_penalty():
    book, (enquiry,) = one_shaft(5)
    short, long = (
        Order(name, size, Decimal(500), date(2024, 8, 6), sides=1) for name, size in (("S", 100), ("L", 200))
    )
    book = replace(book, orders=(short, long))
    long_first = proven(replace(book, orders=(short, replace(long, must_be_on_time=True)))).plan
    answer = accept(replace(proven(book), plan=long_first), [enquiry], no_added_penalty=True)
    assert (answer.taken, answer.added_penalty) == (("E0",), 0)
    assert [slip.order_id for slip in answer.difference.slips] == ["L"]


def test_a_forced_enquiry_is_taken_at_a_loss_or_left_with_its_gain():
    book, (early, late) = one_shaft(5, 9)
    answer = accept(book, [Enquiry(early, forced=True), Enquiry(late, forced=False)])
    assert (answer.taken, answer.declined, answer.net_gain, answer.proven) == (("E0",), ("E1",), -40, True)


def test_an_enquiry_that_is_too_soon_is_declined_and_cannot_be_forced_in():
    book, (enquiry,) = one_shaft(6)
    enquiry = replace(enquiry, material_date=date(2024, 8, 6), shipping_days=3)
    assert accept(book, [enquiry]).out_of_reach == {"E0": date(2024, 8, 9)}
    with pytest.raises(ConflictError, match=r"E0 is forced in.* Fri 9 Aug 2024"):
        accept(book, [Enquiry(enquiry, forced=True)])


@pytest.mark.parametrize("no_added_penalty", [False, True])
def test_a_poor_plan_for_the_book_hides_no_added_penalty(no_added_penalty):
    enquiry = Order("E", 200, Decimal(150), date(2024, 8, 12))
    answer = accept(poor_result(crowded()), [enquiry], no_added_penalty=no_added_penalty)
    (margin, added), before = every_choice(crowded(), [Enquiry(enquiry)])["E",], answer.difference.before
    assert (before.total_penalty, answer.proven) == (Decimal("10.01"), True)
    assert added > 0
    assert answer.net_gain == (0 if no_added_penalty else margin - added)


def test_compiling_the_search_takes_none_of_the_time(monkeypatch):
    now = 0

    def compile_for_an_hour(_, on_status):
        nonlocal now
        now += 3600
        on_status("")

    for module in (effort, clock):
        monkeypatch.setattr(module, "monotonic", lambda: now)
    monkeypatch.setattr(compiling, "load", compile_for_an_hour)
    assert (effort.Effort(30).start_clock().left, now) == (30, 3600)


def test_a_cancelled_search_still_gives_a_true_bound():
    cancel = Event()
    cancel.set()
    book, enquiries = one_shaft(5, 6)
    answer = accept(proven(book), enquiries, cancel=cancel)
    assert (answer.taken, answer.proven, answer.most_net_gain) == ((), False, 120)


@pytest.mark.parametrize("seed", range(8))
def test_each_declined_enquiry_is_offered_the_earliest_date_that_adds_nothing(seed):
    book, enquiries = random_case(seed)
    answer = offer_dates(
        accept(book, [replace(each, forced=None if each is enquiries[0] else False) for each in enquiries])
    )
    assert answer.offers.keys() == set(answer.declined) >= {"E1", "E2"}
    for each in enquiries:
        if offer := answer.offers.get(each.order.order_id):
            assert (offer.earliest_date, offer.proven) == (first_free_date(answer.result.problem, each.order), True)


def test_no_enquiries_and_no_book_are_no_fault():
    book, enquiries = one_shaft(5)
    assert (accept(book, []).net_gain, accept(book, []).proven) == (0, True)
    assert accept(replace(book, orders=()), enquiries).taken == ("E0",)


@pytest.mark.parametrize(
    ("ids", "options", "message"),
    [
        (["X"], {}, "Enquiry X has the id of an order in the book"),
        (["E", "E"], {}, "2 enquiries have the id E"),
        (["E"], {"margin_rate": 10}, "margin rate.* from 0 to 1, not 10"),
    ],
)
def test_bad_input_is_refused_with_its_cause(ids, options, message):
    with pytest.raises(InputError, match=message):
        accept(crowded(), [Order(order_id, 100, Decimal(1), START) for order_id in ids], **options)
