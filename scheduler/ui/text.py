"""Showing users' text as it was typed. Streamlit reads labels, messages and captions as Markdown."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from scheduler.domain import InputError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes links, icons and arrows of these after it has undone the escapes. An unseen character breaks them up.
_STILL_ACTIVE = re.compile(
    r"(?<=:)(?=//|[\w+/-]+:) | (?<=\w@)(?=[\w-]+\.) | (?<=www)(?=\.) | (?<=[-<>~])(?=[->=]+(?:\s|$))",
    re.IGNORECASE | re.VERBOSE,
)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows `text` as it is."""
    lines = (_STILL_ACTIVE.sub(_WORD_JOINER, line.strip()) for line in str(text).splitlines())
    return "  \n".join(_PUNCTUATION.sub(r"\\\g<0>", line) for line in lines)


def show_error(error: Exception | str) -> None:
    st.error(plain(error), icon=":material/error:")


@contextmanager
def errors_shown() -> Iterator[None]:
    """Show an InputError from the block as a message, and go on after the block."""
    try:
        yield
    except InputError as error:
        show_error(error)
