"""What commands print and write. Results go to standard output, and everything else to standard error."""

import argparse
import errno
import os
import re
import sys
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from scheduler.domain import InputError
from scheduler.reports.csv_files import ENCODING

# Messages quote users' files, whose control characters a terminal would obey.
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_DRAFT = re.compile(r"\.draft-\d+-(.+)")
_ABANDONED_AFTER_SECONDS = 3_600
_READ_ONLY = (errno.EACCES, errno.EPERM, errno.EROFS)


def printable(text: str) -> str:
    return _CONTROL_CHARACTER.sub(lambda found: repr(found[0]).strip("'"), text)


def tell(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def print_csv(data: bytes) -> None:
    """Print a CSV file without its byte-order mark, which the next program in a pipe would not expect."""
    sys.stdout.write(data.decode(ENCODING))


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Gives a function that shows a sentence beside a running clock. Off a terminal, it shows nothing."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as progress:
        line = progress.add_task("Planning", total=None)
        yield lambda text: progress.update(line, description=printable(text))


def refuse_unwritable(paths: Collection[Path], args: argparse.Namespace) -> None:
    """Raise InputError unless each path can be written, and none is among the files that the command reads."""
    inputs = [path for name, path in vars(args).items() if name != "out" and isinstance(path, Path) and path.exists()]
    for path in paths:
        if fault := _file_fault(path, inputs) if path.exists() else _folder_fault(path):
            raise InputError(f"Cannot write {path}: {fault}.")


@contextmanager
def replacing(paths: Collection[Path], args: argparse.Namespace) -> Iterator[list[Path]]:
    """Gives a draft file for each path. Only when all are written do they take the paths' places."""
    refuse_unwritable(paths, args)
    targets = [path.resolve() for path in paths]
    drafts = [
        target.with_name(f".draft-{os.getpid()}-{path.name}") for path, target in zip(paths, targets, strict=True)
    ]
    try:
        for target in targets:
            target.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_drafts(paths, {target.parent for target in targets})
        yield drafts
        for draft, target in zip(drafts, targets, strict=True):
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write in {targets[0].parent}: {error.strerror or error}.") from error
    finally:
        for draft in filter(Path.exists, drafts):
            draft.unlink()


def write_files(files: Mapping[Path, bytes], args: argparse.Namespace) -> None:
    """Write all of `files`, or leave the earlier ones as they were."""
    with replacing(files.keys(), args) as drafts:
        for draft, data in zip(drafts, files.values(), strict=True):
            draft.write_bytes(data)


def _remove_abandoned_drafts(paths: Collection[Path], folders: Collection[Path]) -> None:
    """A command that is killed leaves its drafts. A recent draft of another file may belong to one that still runs."""
    names = {path.name for path in paths}
    for draft in [draft for folder in folders for draft in folder.glob(".draft-*")]:
        with suppress(OSError):
            found = _DRAFT.fullmatch(draft.name)
            if found and (found[1] in names or time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS):
                draft.unlink()


def _file_fault(path: Path, inputs: Collection[Path]) -> str | None:
    if not path.is_file():
        return "it exists, and is not a file. Choose another --out"
    if any(path.samefile(other) for other in inputs):
        return "this command reads that file. Choose another --out"
    try:
        path.open("r+b").close()
    except OSError:
        return "it is read-only, or open in another program such as Excel. Close it, or choose another --out"
    return _folder_fault(path)


def _folder_fault(path: Path) -> str | None:
    folder = next((parent for parent in path.resolve().parents if parent.exists()), None)
    if folder is None:
        return "there is no such drive. Choose another --out"
    if not folder.is_dir():
        return f"{folder} is a file, not a folder. Choose another --out"
    try:
        _try_writing(folder, needs_subfolder=folder != path.resolve().parent)
    except OSError as error:
        cause = "is read-only" if error.errno in _READ_ONLY else f"takes no new files ({error.strerror or error})"
        return f"{folder} {cause}. Choose another --out"
    return None


def _try_writing(folder: Path, needs_subfolder: bool) -> None:
    """os.access overlooks Windows' permissions. Those may allow a folder where they refuse a file, as in C:\\."""
    trial = folder / f".draft-{os.getpid()}-trial"
    if needs_subfolder:
        trial.mkdir(exist_ok=True)
        trial.rmdir()
    else:
        trial.touch()
        trial.unlink()
