"""What a fresh export of the order book changes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields, replace

from scheduler.domain import Order


@dataclass(frozen=True)
class OrderChange:
    before: Order
    after: Order

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of the fields that differ."""
        names = (field.name for field in fields(Order))
        return tuple(name for name in names if getattr(self.before, name) != getattr(self.after, name))


@dataclass(frozen=True)
class BookChanges:
    """`fresh` is the export, with the planner's "must be on time" marks carried over."""

    fresh: tuple[Order, ...]
    new: tuple[Order, ...]
    changed: tuple[OrderChange, ...]
    gone: tuple[Order, ...]

    @property
    def unchanged(self) -> int:
        return len(self.fresh) - len(self.new) - len(self.changed)

    def book_keeping(self, order_ids: Collection[str]) -> tuple[Order, ...]:
        """The fresh book, and those of the orders gone from it that are to stay."""
        return (*self.fresh, *(order for order in self.gone if order.order_id in order_ids))


def book_changes(current: Sequence[Order], fresh: Sequence[Order]) -> BookChanges:
    """Orders are matched by id, as progress is."""
    before = {order.order_id: order for order in current}
    # An ERP knows nothing of the marks. An export that has any was made here, and then it decides.
    if not any(order.must_be_on_time for order in fresh):
        marked = {order.order_id for order in current if order.must_be_on_time}
        fresh = [replace(order, must_be_on_time=True) if order.order_id in marked else order for order in fresh]
    fresh_ids = {order.order_id for order in fresh}
    return BookChanges(
        fresh=tuple(fresh),
        new=tuple(order for order in fresh if order.order_id not in before),
        changed=tuple(
            OrderChange(before[order.order_id], order) for order in fresh if before.get(order.order_id, order) != order
        ),
        gone=tuple(order for order in current if order.order_id not in fresh_ids),
    )
