"""A few weeks of the benchmark's simulated plant, whose ledger objects to work that is lost or done twice."""

from dataclasses import replace

import pytest

from benchmarks.ledger import LedgerError
from benchmarks.simulation import draw_events, planners, simulate
from scheduler.replanning import Situation

EVENTS = draw_events("small-12", weeks=6, seed=1)


@pytest.mark.parametrize(("name", "freeze_days"), [("Shaftplan", 0), ("Shaftplan", 2), ("Longest first", 6)])
def test_every_order_is_made_exactly_once(name, freeze_days):
    outcome = simulate(EVENTS, planners(seconds=0)[name], freeze_days)
    assert outcome.orders == sum(map(len, EVENTS.arrivals))
    assert min(outcome.restarts, outcome.shortfalls, outcome.penalty_paid) > 0


@pytest.mark.parametrize("forgotten", ["shortfalls", "breakdowns"])
def test_the_ledger_notices_what_replanning_is_not_told(monkeypatch, forgotten):
    corrected = Situation.corrected

    def forgetful(situation, rows):
        return situation if forgotten == "shortfalls" else corrected(replace(situation, outages=()), rows)

    monkeypatch.setattr(Situation, "corrected", forgetful)
    with pytest.raises(LedgerError):
        simulate(EVENTS, planners(seconds=0)["Earliest due first"])
