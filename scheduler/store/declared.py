"""Orders and settings as JSON, by the declarations of their fields.

A field is stored under its name, and only where it is not at its default. A new field therefore needs no migration and
changes no fingerprint. A test pins the names and the defaults, since changing either would change what is stored.
"""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, TypeVar

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Machine, Order, Settings
from scheduler.domain.fields import Field, Kind
from scheduler.store.packing import Json, exactly

T = TypeVar("T", Order, Settings)


class Codec(NamedTuple):
    write: Callable[[Any], Json]
    read: Callable[[Json], Any]


def _write_machines(machines: tuple[Machine, ...]) -> Json:
    return [{"name": machine.name, "shafts": machine.shafts} for machine in machines]


def _read_machines(rows: Json) -> tuple[Machine, ...]:
    return tuple(Machine(row["name"], row["shafts"]) for row in rows)


_FIELDS: dict[type, dict[str, Field]] = {Order: ORDER_FIELDS, Settings: SETTING_FIELDS}
_TEXT = Codec(str, partial(exactly, str))
_DECIMAL = Codec(str, Decimal)
_CODECS: dict[Kind, Codec] = {
    "text": _TEXT,
    "choice": _TEXT,
    "whole": Codec(int, partial(exactly, int)),
    "money": _DECIMAL,
    "rate": _DECIMAL,
    "date": Codec(date.isoformat, date.fromisoformat),
    "flag": Codec(bool, partial(exactly, bool)),
    "machines": Codec(_write_machines, _read_machines),
}


def write_declared(value: Order | Settings) -> Json:
    return {
        name: _CODECS[field.kind].write(held)
        for name, field in _FIELDS[type(value)].items()
        if (held := getattr(value, name)) != field.default
    }


def read_declared(owner: type[T], document: Json) -> T:
    """An unknown key is refused, because a rule that is silently dropped would give a wrong plan."""
    fields = _FIELDS[owner]
    if unknown := document.keys() - fields.keys():
        raise ValueError(f"it has the unknown field {min(unknown)!r:.40}")
    given = {name: held for name, held in document.items() if held is not None or not fields[name].may_be_none}
    return owner(**{name: _CODECS[fields[name].kind].read(held) for name, held in given.items()})


def without_spelling(owner: type[T], document: Json) -> Json:
    """The document with each decimal as a ratio, so that 0.01 and 0.010 are the same."""
    fields = _FIELDS[owner]
    return {
        name: Decimal(held).as_integer_ratio() if _CODECS[fields[name].kind] is _DECIMAL else held
        for name, held in document.items()
    }
