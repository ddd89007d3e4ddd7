"""Two scenarios side by side."""

from dataclasses import dataclass
from functools import cached_property

from scheduler.analysis.carry import shared
from scheduler.analysis.difference import Difference
from scheduler.analysis.input_changes import InputChange, input_changes
from scheduler.domain import Result


@dataclass(frozen=True)
class Comparison(Difference):
    """A difference, with the inputs that cause it."""

    @cached_property
    def inputs(self) -> tuple[InputChange, ...]:
        return tuple(input_changes(self.before.problem, self.after.problem))


def compare(before: Result, after: Result) -> Comparison:
    """Which inputs differ, what that does to the penalty, and which orders gain or lose.

    Where one's plan or bound is also valid for the other, and better, the comparison holds that instead.
    """
    return Comparison(*shared([before, after], [before, after]))
