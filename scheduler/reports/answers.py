"""The answers to the planner's questions, as sentences. Order ids in them are users' text, and are not escaped."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from scheduler.analysis import Comparison, Estimate, FewestShafts, LateOrder, Quote, Remedy
from scheduler.analysis.input_changes import show_value
from scheduler.analysis.lateness import Cause
from scheduler.domain import SETTING_FIELDS, Order, Problem, Result, Settings
from scheduler.wording import count, day, money, quality

MOST_NAMED = 5
SETTING_TITLES = {
    "capacity": "Capacity, in shafts",
    "stage1_days": "Days of stage 1 (a)",
    "daily_output": "Daily output (b)",
    "penalty_rate": "Penalty rate, in % (r)",
}


def point_name(settings: Settings, varied: Iterable[str]) -> str:
    """Such as "45 shafts and 7 days of stage 1"."""
    phrases = {
        "capacity": count(settings.capacity, "shaft"),
        "stage1_days": f"{count(settings.stage1_days, 'day')} of stage 1",
        "daily_output": f"a daily output of {settings.daily_output:,}",
        "penalty_rate": f"a penalty rate of {show_value(SETTING_FIELDS['penalty_rate'], settings.penalty_rate)}",
    }
    return " and ".join(phrases[name] for name in varied)


def point_summary(result: Result, varied: Iterable[str]) -> tuple[str, str, str]:
    """A point's name, its figures, and what is proven about them."""
    figures = f"Penalty {money(result.total_penalty)}, {count(result.late_orders, 'late order')}"
    return point_name(result.problem.settings, varied), figures, penalty_range(result)


def penalty_range(result: Result) -> str:
    if result.status == "optimal":
        return f"{quality(result)}."
    return f"Best found. The best possible is between {money(result.lower_bound)} and {money(result.total_penalty)}."


def certainty(amount: Estimate) -> str:
    """Whether an amount is proven or the best found, without a full stop."""
    if amount.proven:
        return "Proven"
    return f"Best found; the true figure is between {money(amount.low)} and {money(amount.high)}"


def verdict(comparison: Comparison, first: str, second: str) -> str:
    """Which of two named scenarios costs less, as far as that is proven."""
    added = comparison.added_penalty
    if added.proven and not added.value:
        return "Both have the same least penalty."
    if added.may_be_zero:
        return (
            "Too close to call: the ranges of their penalties overlap, so any difference between these two plans may "
            "be luck of the search."
        )
    cheaper, dearer, saving = (first, second, added) if added.value > 0 else (second, first, -added)
    return f"“{cheaper}” costs {money(saving.value)} less than “{dearer}”. {certainty(saving)}."


def fewest_shafts(fewest: FewestShafts) -> str:
    if fewest.out_of_reach:
        return f"No number of shafts has every order on time: {_orders(fewest.out_of_reach)} would be late even alone."
    too_few = f"With {count(fewest.at_least - 1, 'shaft')} or fewer, some order must be late."
    if fewest.shafts is None:
        return "No number of shafts was found at which nothing is late." + (f" {too_few}" * (fewest.at_least > 1))
    shafts = count(fewest.shafts, "shaft")
    if fewest.proven:
        return f"Nothing is late with {shafts}, and that is proven to be the fewest."
    return f"Nothing is late with {shafts}, the fewest found." + (f" {too_few}" * (fewest.at_least > 1))


def saves(saving: Estimate) -> str:
    if saving.may_be_zero:
        unproven = f"May save {money(saving.value)}" if saving.value > 0 else "No saving found"
        return "Saves nothing" if saving.proven else unproven
    return f"Saves {money(saving.value)}" if saving.value > 0 else f"Costs {money(-saving.value)} more"


def ranking_note(remedies: Sequence[Remedy]) -> str:
    savings = [remedy.saving for remedy in remedies if remedy.saving]
    note = "Each saving is for that remedy by itself, before what the remedy costs."
    if any(
        each.overlaps(following) and not (each.proven and following.proven) for each, following in pairwise(savings)
    ):
        return f"{note} Some ranges overlap: the order of those remedies may be luck of the search."
    return note


def reason(late: LateOrder, problem: Problem) -> str:
    """Why an order is late."""
    earliest = day(late.earliest_date)
    alone = (
        "ahead of all work that can still move" if problem.committed or problem.frozen_until else "alone in the plant"
    )
    if late.gives_way:
        first = f", among them {_orders(late.put_first)}, put first by a hand decision" if late.put_first else ""
        return f"It gives way to other orders{first}. {alone.capitalize()} it could be complete on {earliest}."
    shipping = f", and shipping takes {count(late.shipping_days, 'day')}" if late.shipping_days else ""
    sentences = [f"It cannot be on time even {alone}: its earliest date is {earliest}{shipping}."]
    if sooner := late.earliest_without_causes:
        causes = " and by ".join(_cause(cause, late.lateness.order, problem) for cause in late.causes)
        verdict = "in time" if late.is_on_time(sooner) else "which is still late"
        sentences.append(f"It is held back by {causes}. Otherwise it could be complete on {day(sooner)}, {verdict}.")
    if late.lateness.completion_date > late.earliest_date:
        sentences.append("It also gives way to other orders, and so ends later than its earliest date.")
    if late.lateness.order.order_id in problem.exempt_from_limit:
        sentences.append("It is exempt from the lateness limit, which it could not meet.")
    return " ".join(sentences)


def _cause(cause: Cause, order: Order, problem: Problem) -> str:
    if cause == "material":
        return "its material date"
    if cause == "jigs":
        return f"having only {count(problem.settings.max_shafts_of(order) or 0, 'jig')}"
    return "a hand decision"


def promise_certainty(quote: Quote) -> str:
    """What is proven about a quote's earliest date."""
    if quote.proven:
        return "Proven: every earlier date adds penalty."
    limit = "No earlier date exists."
    if quote.not_before < quote.earliest_date:
        limit = f"An earlier date may exist, but none before {day(quote.not_before)}."
    if quote.earliest.added_penalty.proven:
        return f"Best found. {limit}"
    hidden = money(quote.earliest.added_penalty.high)
    return f"Best found. It adds nothing to the best plan found, and at most {hidden} to the best possible. {limit}"


def _orders(order_ids: Sequence[str]) -> str:
    named = ", ".join(order_ids[:MOST_NAMED])
    more = f" and {len(order_ids) - MOST_NAMED:,} more" if len(order_ids) > MOST_NAMED else ""
    return f"{'order' if len(order_ids) == 1 else 'orders'} {named}{more}"
