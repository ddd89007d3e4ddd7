"""The declaration of each field of an order and of the settings.

A field is declared once, as an annotation on `Order` or `Settings`. Validating, reading, storing, editing, writing and
comparing all go through `fields_of`, so none of them lists the fields again.
"""

import dataclasses
from dataclasses import dataclass, replace
from functools import cache
from types import NoneType
from typing import Any, Literal, get_args

from scheduler.domain.errors import InputError
from scheduler.domain.values import assign, exact_number, plain_date, whole_number

Kind = Literal["text", "whole", "money", "rate", "date", "flag", "choice", "machines"]


@dataclass(frozen=True)
class Field:
    """`label` heads a column or a widget, `noun` names the field within a sentence, and `help` explains it.

    `least` and `most` limit a number, and `choices` lists the values of a choice. `fields_of` fills in the rest from
    the class: `name` is also the column in files and the key in stored data, so it never changes.
    """

    kind: Kind
    label: str
    noun: str
    help: str = ""
    least: int = 0
    most: int = 0
    choices: tuple[str, ...] = ()
    name: str = ""
    required: bool = False
    may_be_none: bool = False
    default: Any = None

    def checked(self, what: str, value: Any) -> Any:
        """`value` in this field's own type. Raises InputError, which begins with `what`, if it cannot be used."""
        if value is None and self.may_be_none:
            return None
        match self.kind:
            case "whole":
                return whole_number(what, value, self.least, self.most)
            case "money" | "rate":
                return exact_number(what, value, self.most)
            case "date":
                return plain_date(what, value)
            case "choice" if value not in self.choices:
                raise InputError(f"{what} must be {' or '.join(self.choices)}, not {value}.")
            case "machines":
                return tuple(value)
        return value


@cache
def fields_of(owner: type) -> dict[str, Field]:
    """The declared fields of a dataclass, by name and in its order."""
    found = {}
    for each in dataclasses.fields(owner):
        value_type, declared = get_args(each.type)
        required = each.default is dataclasses.MISSING
        found[each.name] = replace(
            declared,
            name=each.name,
            required=required,
            may_be_none=NoneType in get_args(value_type),
            default=None if required else each.default,
        )
    return found


def check_fields(value: object, opening: str) -> None:
    """Validates each field of a frozen dataclass, from its `__post_init__`. An error begins with `opening`."""
    for name, field in fields_of(type(value)).items():  # type: ignore[arg-type]
        given = getattr(value, name)
        if field.required or given is not field.default:
            assign(value, **{name: field.checked(f"{opening} {field.noun}", given)})
