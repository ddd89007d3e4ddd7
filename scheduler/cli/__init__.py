"""The `shaftplan` command. Each command is a module that imports what is slow only when it runs.

Nothing of Shaftplan's is imported before `main` runs, so that a Ctrl-C in the first moments is already caught there.
"""

import argparse
import errno
import io
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

COMMANDS = ("dashboard", "solve", "check", "export_model", "read", "sweep", "quote", "accept", "replan")

BAD_INPUT = 2
INTERRUPTED = 130  # as shells report SIGINT and SIGPIPE
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    # The time limit counts from `began`. A first Ctrl-C during a search sets `stop`.
    args = argparse.Namespace(began=time.monotonic(), stop=threading.Event())
    try:
        with _ctrl_c_interrupts():
            return _run(argv, args)
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr, flush=True)
        return INTERRUPTED


@contextmanager
def _ctrl_c_interrupts() -> Iterator[None]:
    """Libraries turn a Ctrl-C into errors of their own, above all while they load. This turns those back."""
    pressed = threading.Event()

    def interrupt(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    # Only the main thread may handle signals, and a command that was started to ignore Ctrl-C goes on doing so.
    is_ours = threading.current_thread() is threading.main_thread() and callable(signal.getsignal(signal.SIGINT))
    earlier = signal.signal(signal.SIGINT, interrupt) if is_ours else None
    try:
        yield
    except Exception as error:
        if pressed.is_set():
            raise KeyboardInterrupt from error
        raise
    finally:
        if earlier is not None:
            signal.signal(signal.SIGINT, earlier)


def _run(argv: Sequence[str] | None, args: argparse.Namespace) -> int:
    from scheduler.cli.output import tell
    from scheduler.domain import InputError

    _print_in_utf8()
    try:
        build_parser().parse_args(_with_command(sys.argv[1:] if argv is None else argv), args)
        status: int | None = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        tell(f"shaftplan: {error}")
        return BAD_INPUT
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes once more as it exits, and would complain of the same pipe.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return PIPE_CLOSED
        tell(f"shaftplan: {error.filename or 'Reading or writing failed'}: {error.strerror or error}.")
        return BAD_INPUT
    return INTERRUPTED if args.stop.is_set() else status or 0


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="shaftplan",
        description="Plans two-stage grinding on shafts for the least lateness penalty. "
        "Without a command, it starts the dashboard.",
        epilog="shaftplan COMMAND --help explains a command and its flags.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_const", dest="run", const=_print_version, help="show the version")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in COMMANDS:
        import_module(f"scheduler.cli.{command}").register(subparsers)
    return parser


def _with_command(argv: Sequence[str]) -> Sequence[str]:
    names_none = not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version"))
    return ["dashboard", *argv] if names_none else argv


def _is_closed_pipe(error: OSError) -> bool:
    as_windows_says_it = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or as_windows_says_it


def _print_version(_: argparse.Namespace) -> None:
    from importlib import metadata

    try:
        print(f"shaftplan {metadata.version('shaftplan')}")
    except metadata.PackageNotFoundError:
        print("shaftplan, run from its source folder")


def _print_in_utf8() -> None:
    """Windows encodes redirected output in a legacy code page, which cannot hold every order's id."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
