"""A place that cannot be written is refused before the search, even where the system's own check misses it."""

import errno
import os
from argparse import Namespace
from pathlib import Path

import pytest

from scheduler.cli.output import refuse_unwritable
from scheduler.domain import InputError


def failing_with(code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize(("refused", "name"), [("touch", "schedule.csv"), ("mkdir", "plan/schedule.csv")])
@pytest.mark.parametrize(("code", "words"), [(errno.EACCES, "is read-only"), (errno.ENOSPC, "No space left")])
def test_a_folder_that_only_seems_writable_is_refused(tmp_path, monkeypatch, refused, name, code, words):
    monkeypatch.setattr(Path, refused, failing_with(code))
    with pytest.raises(InputError, match=words):
        refuse_unwritable([tmp_path / name], Namespace())


@pytest.mark.parametrize(("refused", "name"), [("mkdir", "schedule.csv"), ("touch", "plan/schedule.csv")])
def test_only_what_will_be_made_is_tried_and_nothing_is_left(tmp_path, monkeypatch, refused, name):
    monkeypatch.setattr(Path, refused, failing_with(errno.EACCES))
    refuse_unwritable([tmp_path / name], Namespace())
    assert list(tmp_path.iterdir()) == []
