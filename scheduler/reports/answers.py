"""The answers to the planner's questions, as sentences. Order ids in them are users' text, and are not escaped."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise

from scheduler.analysis import (
    Acceptance,
    Comparison,
    Estimate,
    FewestShafts,
    LateOrder,
    Quote,
    Remedy,
    Sweep,
    SweepPoint,
)
from scheduler.analysis.input_changes import show_value
from scheduler.analysis.lateness import Cause
from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Enquiry, Order, Problem, Result, Settings
from scheduler.domain.holiday_notes import holiday_notes_of
from scheduler.wording import count, day, money, quality

MOST_NAMED = 5
SETTING_TITLES = {
    "capacity": "Capacity, in shafts",
    "stage1_days": "Stage 1 days (a)",
    "daily_output": "Daily output (b)",
    "penalty_rate": "Penalty rate, in % (r)",
    "max_shafts": "Jigs",
    "max_days_late": "Lateness limit, in days",
}


def point_name(settings: Settings, varied: Iterable[str]) -> str:
    """Such as "45 shafts and 7 days of stage 1"."""
    jigs, limit = settings.max_shafts, settings.max_days_late
    phrases = {
        "capacity": count(settings.capacity, "shaft"),
        "stage1_days": f"{count(settings.stage1_days, 'day')} of stage 1",
        "daily_output": f"a daily output of {settings.daily_output:,}",
        "penalty_rate": f"a penalty rate of {show_value(SETTING_FIELDS['penalty_rate'], settings.penalty_rate)}",
        "max_shafts": count(jigs, "jig") if jigs else "no jig limit",
        "max_days_late": "no lateness limit" if limit is None else f"a lateness limit of {count(limit, 'day')}",
    }
    return " and ".join(phrases[name] for name in varied)


def point_summary(point: SweepPoint, varied: Iterable[str], currency: str = "") -> tuple[str, str, str]:
    """A point's name, its figures, and what is proven about them."""
    name, result = point_name(point.settings, varied), point.result
    if result is None:
        return name, "No plan", _conflict(point) or "The figures below say why."
    figures = f"Penalty {money(result.total_penalty, currency)}, {count(result.late_orders, 'late order')}"
    if point.changeovers is not None:
        figures += f", {count(point.changeovers, 'changeover')}"
    return name, figures, penalty_range(result, currency)


def points_without_plan(swept: Sweep) -> str:
    """How many there are, and why the first has none. Empty if every point has a plan."""
    if not (without := [point for point in swept.points if point.result is None]):
        return ""
    first = without[0]
    name = point_name(first.settings, swept.varied)
    return f"No plan at {count(len(without), 'point')}. With {name}: {_conflict(first) or first.reason}"


def _conflict(point: SweepPoint) -> str:
    return f"The demands on {_orders(point.conflicting)} conflict." if point.conflicting else ""


def sweep_notes(swept: Sweep) -> list[str]:
    """What could make the curve look other than expected."""
    problems, notes = [result.problem for result in swept.results], []
    for name in (name for name in swept.varied if name in ORDER_FIELDS and problems):
        orders = problems[0].orders
        if own := sum(getattr(order, name) is not None for order in orders):
            notes.append(
                f"An order with its own {ORDER_FIELDS[name].noun} keeps that at every point. That goes for {own:,} of "
                f"{count(len(orders), 'order')}."
            )
    if len({problem.exempt_from_limit for problem in problems if problem.settings.max_days_late is not None}) > 1:
        notes.append(
            "The points differ in which orders are exempt from the lateness limit. An order is exempt where it could "
            "not meet the limit even alone, so a stricter limit or a weaker plant can cost less."
        )
    return [*notes, *holiday_notes_of_longest(swept.results)]


def holiday_notes_of_longest(results: Iterable[Result]) -> list[str]:
    """The plans of one answer share their calendar, so the one that ends last has all the notes."""
    longest = max(results, key=lambda result: result.plan.last_date or date.min, default=None)
    return holiday_notes_of(longest) if longest else []


def quote_notes(quote: Quote) -> list[str]:
    return holiday_notes_of_longest(each.after for each in (quote.earliest, quote.asked) if each)


def choice_notes(acceptance: Acceptance) -> list[str]:
    return holiday_notes_of_longest([acceptance.result, *(each.earliest.after for each in acceptance.offers.values())])


def penalty_range(result: Result, currency: str = "") -> str:
    if result.status == "optimal":
        return f"{quality(result)}."
    low, high = money(result.lower_bound, currency), money(result.total_penalty, currency)
    return f"Best found. The best possible is between {low} and {high}."


def certainty(amount: Estimate, currency: str = "") -> str:
    """Whether an amount is proven or the best found, without a full stop."""
    if amount.proven:
        return "Proven"
    return f"Best found; the true figure is between {money(amount.low, currency)} and {money(amount.high, currency)}"


def verdict(comparison: Comparison, first: str, second: str, currency: str = "") -> str:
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
    return f"“{cheaper}” costs {money(saving.value, currency)} less than “{dearer}”. {certainty(saving, currency)}."


def calmer(comparison: Comparison, first: str, second: str) -> str:
    """Which of two named scenarios has the plan with fewer changeovers."""
    if not (added := comparison.added_changeovers):
        return "Their plans have as many changeovers."
    return f"The plan of “{first if added > 0 else second}” has {count(abs(added), 'changeover')} fewer."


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


def saves(saving: Estimate, currency: str = "") -> str:
    amount = money(abs(saving.value), currency)
    if saving.may_be_zero:
        unproven = f"May save {amount}" if saving.value > 0 else "No saving found"
        return "Saves nothing" if saving.proven else unproven
    return f"Saves {amount}" if saving.value > 0 else f"Costs {amount} more"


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


def promise_certainty(quote: Quote, currency: str = "") -> str:
    """What is proven about a quote's earliest date."""
    if quote.proven:
        return "Proven: every earlier date adds penalty."
    limit = "No earlier date exists."
    if quote.not_before < quote.earliest_date:
        limit = f"An earlier date may exist, but none before {day(quote.not_before)}."
    if quote.earliest.added_penalty.proven:
        return f"Best found. {limit}"
    hidden = money(quote.earliest.added_penalty.high, currency)
    return f"Best found. It adds nothing to the best plan found, and at most {hidden} to the best possible. {limit}"


def choice_certainty(acceptance: Acceptance, currency: str = "") -> str:
    """What is proven about a choice of enquiries."""
    most, added = money(acceptance.most_net_gain, currency), acceptance.difference.added_penalty
    sentence = (
        "Proven: no other choice is better." if acceptance.proven else f"Best found. No choice gains more than {most}."
    )
    if added.proven:
        return sentence
    low, high = money(added.low, currency), money(added.high, currency)
    return f"{sentence} Between the best possible plans, this choice adds from {low} to {high} of penalty."


def why_declined(acceptance: Acceptance, enquiry: Enquiry, no_added_penalty: bool) -> str:
    if enquiry.forced is False:
        return "Forced out"
    if enquiry.order.order_id in acceptance.out_of_reach:
        return "Too soon, even alone"
    if not acceptance.proven:
        return "No room found" if no_added_penalty else "No gain found"
    return "No room at no penalty" if no_added_penalty else "Adds no net gain"


def about_offers(acceptance: Acceptance) -> str:
    sentence = "A date to offer is the earliest delivery that adds no penalty, for that one on top of those taken."
    if all(offer.proven for offer in acceptance.offers.values()):
        return sentence
    return f"{sentence} Each can be kept, but an earlier one may exist."


def cost_of_forcing(forced: Acceptance, free: Acceptance, currency: str = "") -> str:
    """How the choice with some enquiries forced in or out compares with the one that is left to Shaftplan."""
    loss, gain = free.net_gain - forced.net_gain, money(free.net_gain, currency)
    proven = "" if forced.proven and free.proven else " These are the best choices found."
    if not loss:
        return f"Forcing costs nothing: a free choice also gains {gain}.{proven}"
    effect = f"costs {money(loss, currency)}" if loss > 0 else f"gains {money(-loss, currency)} more"
    return f"Forcing {effect}: a free choice gains {gain}.{proven}"


def _orders(order_ids: Sequence[str]) -> str:
    named = ", ".join(order_ids[:MOST_NAMED])
    more = f" and {len(order_ids) - MOST_NAMED:,} more" if len(order_ids) > MOST_NAMED else ""
    return f"{'order' if len(order_ids) == 1 else 'orders'} {named}{more}"
