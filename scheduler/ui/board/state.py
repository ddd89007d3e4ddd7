"""What one board remembers between runs of the page, and what all its parts are drawn from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import cast

import streamlit as st

from scheduler.domain import Decision, InputError, Plan, Result
from scheduler.planning.moves import Move, Moves
from scheduler.planning.proposals import Proposal
from scheduler.replanning.decisions import Decided
from scheduler.ui.schedule.planning import stop_search
from scheduler.ui.session import Session


@dataclass
class Memory:
    """`refusal` says why the last move was not priced. `gesture` is the number of the last one that the script sent."""

    scenario_id: int
    selected: str | None = None
    proposal: Proposal | None = None
    refusal: str = ""
    gesture: int = 0
    moves: tuple[Result, Moves] | None = field(default=None, repr=False)


class Board:
    """`decided` is None where `result` is not the plan for the scenario's inputs, and so cannot be changed by hand."""

    def __init__(self, session: Session, result: Result, key: str, editable: bool, released: Plan | None) -> None:
        self.session, self.result, self.key, self.released = session, result, key, released
        self._saved = session.scenario, session.unsaved
        self.decided: Decided | None = session.scenario.situation.decided if editable else None
        self.memory = memory = _memory(f"{key}-board-memory", session.scenario.id)
        if memory.selected not in result.problem.orders_by_id:
            memory.selected = None
        if memory.proposal and not (editable and memory.proposal.before.problem == result.problem):
            memory.proposal = None

    @property
    def is_outdated(self) -> bool:
        """Whether something was saved, or failed to be, since the page last ran as a whole."""
        scenario, unsaved = self._saved
        return self.session.scenario.revision != scenario.revision or self.session.unsaved is not unsaved

    @property
    def decisions(self) -> tuple[Decision, ...]:
        return self.decided.in_force if self.decided else ()

    def moves(self, result: Result | None = None) -> Moves | None:
        """The moves of the selected order in `result`, which is the shown plan unless another is given."""
        result, memory = result or self.result, self.memory
        if self.decided is None or memory.selected is None or result.problem != self.decided.problem:
            return None
        known = memory.moves
        if not known or known[0] is not result or not known[1].is_for(self.decided, memory.selected):
            known = memory.moves = result, Moves(result, self.decided, memory.selected)
        return known[1]

    def select(self, order_id: str | None) -> None:
        self.memory.selected, self.memory.refusal = order_id, ""

    def propose(self, make: Callable[[Moves], Move], seen: Result | None = None) -> None:
        """Have a move priced. `seen` is the plan on which it was made, if a better one has come since."""
        self.memory.refusal = ""
        try:
            if (moves := self.moves(seen)) is None:
                raise InputError("The inputs changed meanwhile. Try again on the new plan.")
            self.memory.proposal = Proposal(seen or self.result, make(moves))
        except InputError as error:
            self.memory.refusal = str(error)
        else:
            stop_search()

    def take_back(self) -> None:
        self.memory.proposal = None


def _memory(key: str, scenario_id: int) -> Memory:
    if key not in st.session_state or st.session_state[key].scenario_id != scenario_id:
        st.session_state[key] = Memory(scenario_id)
    return cast(Memory, st.session_state[key])
