"""The jobs that the worker runs: MILPs that send drafts and bounds back as they find them."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from scheduler.solver.backward import draft_from_counts
from scheduler.solver.draft import meet_deadlines
from scheduler.solver.instance import Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.workers import Send


@dataclass(frozen=True)
class Bound:
    value: float | Fraction


@dataclass(frozen=True)
class MilpJob:
    """Looks for a plan cheaper than `penalty` among `options`, which must hold every such plan."""

    instance: Instance
    options: Options
    penalty: Fraction
    thresholds: int | None = None

    def __call__(self, send: Send) -> None:
        from scheduler.solver.highs import Values, run_highs
        from scheduler.solver.pooled import PooledModel
        from scheduler.solver.relaxation import DeadlineModel

        instance, options = self.instance, self.options
        model = DeadlineModel(instance, options, self.thresholds) if self.thresholds else PooledModel(instance, options)

        def send_draft(values: Values) -> None:
            deadlines: Ints = model.deadlines(values)
            open_ended = np.where(deadlines < options.horizon, deadlines, instance.horizon)
            if isinstance(model, PooledModel):
                send(meet_deadlines(instance, open_ended, model.starts(values, deadlines)))
            else:
                send(draft_from_counts(instance, open_ended, model.starts_by_lane(values)))

        outcome = run_highs(
            model.build(),
            on_solution=send_draft,
            on_bound=lambda bound: send(Bound(bound)),
            cutoff=float(self.penalty - instance.grain / 2),
        )
        if outcome.values:
            send_draft(outcome.values)
        if outcome.finished:
            send(Bound(instance.penalty(model.deadlines(outcome.values)) if outcome.values else self.penalty))
