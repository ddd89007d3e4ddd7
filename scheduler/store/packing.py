"""A stored document is JSON in gzip, whose checksum shows any changed byte."""

import gzip
import io
import json
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

from scheduler.store.errors import DamagedError

Json = Any
T = TypeVar("T")


def pack(document: Json) -> bytes:
    # Without a time stamp, equal documents give equal bytes.
    return gzip.compress(json.dumps(document, separators=(",", ":")).encode("ascii"), compresslevel=4, mtime=0)


def inflate(packed: bytes, most_bytes: int | None = None) -> bytes:
    try:
        with gzip.open(io.BytesIO(packed)) as stream:
            text = stream.read(-1 if most_bytes is None else most_bytes + 1)
    except (OSError, EOFError, TypeError, zlib.error) as error:
        raise DamagedError("its data is cut short or altered") from error
    if most_bytes is not None and len(text) > most_bytes:
        raise DamagedError(f"it unpacks to more than {most_bytes // 2**20} MB")
    return text


def unpack(packed: bytes, read: Callable[[Json], T], most_bytes: int | None = None) -> T:
    """The value that `read` makes of the packed document."""
    text = inflate(packed, most_bytes)
    try:
        return read(json.loads(text))
    except KeyError as error:
        raise DamagedError(f"{error} is missing") from error
    except (ArithmeticError, AttributeError, IndexError, RecursionError, TypeError, ValueError) as error:
        raise DamagedError(str(error).rstrip(".")) from error


def exactly(kind: type[T], value: object) -> T:
    """`value`, for the fields whose type the domain takes on trust."""
    if type(value) is not kind:
        raise TypeError(f"{value!r:.40} stands where {kind.__name__} belongs")
    return value
