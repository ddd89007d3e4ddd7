"""A plant and its ERP, week by week. Its ledger shares no code with replanning, and objects to any wrong work."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from math import ceil
from random import Random

FIRST_MONDAY, WEEK, WEEKS = date(2024, 8, 5), timedelta(7), 6
STAGE1_DAYS, CAPACITY = 2, 6
# Each names the columns that an export has beside the order, the amount and the due date.
STYLES = [("Qty",), ("Line", "Qty"), ("Open Quantity",), ("Line", "Open Quantity"), ("Part", "Qty", "Delivered Qty")]


@dataclass(eq=False)
class SalesLine:
    order: str
    number: int
    part: str
    quantity: int
    price: Decimal
    due: date
    delivered: int = 0
    planned_as: str | None = None
    amount: Decimal = Decimal()
    completed: date | None = None
    penalty: Decimal | None = None
    stage1_days: Counter = field(default_factory=Counter)
    made: Counter = field(default_factory=Counter)


class Erp:
    def __init__(self, seed, columns):
        self.random, self.columns, self.today = Random(seed), columns, FIRST_MONDAY
        self.lines, self.open, self.rows, self.short = [], [], {}, set()
        self._prices = self.random.sample(range(500, 5000, 7), 200)
        for order in "ABC":
            for _ in range(self.random.randint(1, 3)):
                self._add_line(f"So-{order}")

    def export(self):
        """The open lines as CSV, in any sequence and letter case."""
        self.random.shuffle(self.open)
        self.rows = {line: row for row, line in enumerate(self.open, 2)}
        spell = self.random.choice([str.upper, str.lower, str])
        rows = [("Order", *self.columns, "Amount", "Due")]
        for line in self.open:
            left = line.quantity - line.delivered
            cells = {"Line": line.number, "Part": line.part, "Qty": line.quantity}
            cells |= {"Open Quantity": left, "Delivered Qty": line.delivered}
            line.amount = left * line.price
            amount = line.amount if "Open Quantity" in self.columns else line.quantity * line.price
            rows.append((spell(line.order), *map(cells.get, self.columns), amount, line.due))
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    def progress(self):
        """The sides that fell short last week, as CSV; None if there are none."""
        rows = sorted(f"{line.planned_as},{side},{line.made[side]}\n" for line, side in self.short)
        return "order_id,side,quantity_made\n" + "".join(rows) if rows else None

    def row_of(self, order_id):
        """The true answer to "which row is this line?"."""
        return self.rows.get(next(line for line in self.lines if line.planned_as == order_id))

    def audit(self, amounts, tasks):
        """The plan must have exactly the work that is left. `amounts` gives each planned id's revenue and due date."""
        unfinished = [line for line in self.open if not line.completed]
        assert sorted(amounts.values()) == sorted((line.amount, line.due) for line in unfinished)
        for order_id, terms in amounts.items():
            (line,) = [line for line in unfinished if (line.amount, line.due) == terms]
            assert line.planned_as == order_id or not any(
                each.planned_as == order_id for each in self.lines if each.stage1_days
            )
            assert line.planned_as in (None, order_id), f"{line.planned_as} has become {order_id}"
            for other in self.lines:  # a line that was cancelled unbegun may hand on its id: nothing is lost by that
                other.planned_as = None if other.planned_as == order_id else other.planned_as
            line.planned_as = order_id
            for side in "AB":
                own = [task for task in tasks if (task.order_id, task.side) == (order_id, side)]
                planned = sum(task.stage == 1 for task in own), sum(task.quantity for task in own)
                assert planned == (STAGE1_DAYS - line.stage1_days[side], line.quantity - line.made[side]), order_id

    def audit_finished(self, finished):
        """`finished` gives each finished id's day and penalty."""
        assert finished == {line.planned_as: (line.completed, line.penalty) for line in self.lines if line.completed}

    def run_week(self, tasks):
        self._work([task for task in tasks if task.date < self.today + WEEK])
        self.today += WEEK
        for line in list(self.open):
            self._change(line)
        for _ in range(self.random.randint(1, 3)):
            self._add_line(f"So-{self.random.choice('ABCDEF')}")

    def _work(self, tasks):
        lines, self.short = {line.planned_as: line for line in self.open}, set()
        for task in tasks:
            line = lines[task.order_id]
            if task.stage == 1:
                line.stage1_days[task.side] += 1
                continue
            made = task.quantity if self.random.random() < 0.9 else task.quantity // 2
            line.made[task.side] += made
            self.short |= {(line, task.side)} if made < task.quantity else set()
            if line.made["A"] == line.made["B"] == line.quantity:
                line.completed = task.date
                weeks = max(0, ceil((task.date - line.due).days / 7))
                line.penalty = (line.amount * weeks / 100).quantize(Decimal("0.01"), "ROUND_HALF_UP")

    def _change(self, line):
        luck, ready = self.random.random(), min(line.made["A"], line.made["B"], line.quantity - 1) - line.delivered
        if (line.completed and luck < 0.7) or (not line.stage1_days and luck < 0.08):
            self.open.remove(line)  # shipped, or cancelled
        elif ready > 0 and luck < 0.85 and self.columns[-1] != "Qty":
            line.delivered += self.random.choice([ready, ceil(ready / 2)])
        elif not line.completed and luck > 0.85:
            line.due += timedelta(self.random.randint(1, 9))
        elif not line.completed and luck > 0.75:
            line.quantity += 100

    def _add_line(self, order):
        number = 10 + 10 * sum(line.order == order for line in self.lines)
        quantity, due = 100 * self.random.randint(1, 7), self.today + timedelta(self.random.choice([4, 4, 11, 18]))
        part = self.random.choice(["L-1", "L-2", "L-3"])
        self.lines.append(SalesLine(order, number, part, quantity, Decimal(self._prices.pop()) / 100, due))
        self.open.append(self.lines[-1])
