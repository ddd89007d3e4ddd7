"""Runs Shaftplan from this folder, with nothing but Python 3.11 or later installed.

    python run.py               the dashboard
    python run.py test [...]    the tests; further arguments go to pytest
    python run.py solve [...]   or any other shaftplan command

The first run installs what is needed into .venv, in this folder.
"""

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = sys.platform == "win32"
PYTHON = str(VENV / ("Scripts/python.exe" if WINDOWS else "bin/python"))
OLDEST_PYTHON = (3, 11)


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Shaftplan needs Python 3.11 or later, and this is {sys.version.split()[0]}. See python.org.")
    arguments = sys.argv[1:]
    testing = arguments[:1] == ["test"]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    make_environment()
    if install("requirements-dev.txt" if testing else "requirements.txt") or testing:
        say("Compiling the search. This is done once, and can take a minute.")
        run_step(["-c", "from scheduler.solver import warm_up; warm_up()"], "The search could not be compiled.")
    if testing:
        os.chdir(ROOT)
    become([PYTHON, "-m", "pytest", *arguments[1:]] if testing else [PYTHON, "-m", "scheduler", *arguments])


def make_environment() -> None:
    """Make .venv, unless a usable one is there. One whose Python has been removed, or is too old, is made again."""
    try:
        if subprocess.call([PYTHON, "-c", f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"]) == 0:
            return
    except OSError:
        pass
    say(f"Making a Python environment in {VENV}")
    try:
        venv.create(VENV, clear=True, symlinks=not WINDOWS)
    except OSError as error:
        sys.exit(f"{VENV} could not be made: {error.strerror}. Copy this folder to a place where you may write.")


def install(requirements: str) -> bool:
    """Install a list of packages, unless that has been done since the lists last changed. Says whether it did."""
    lists = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", requirements))
    receipt = VENV / f"installed-{requirements}"
    if receipt.exists() and receipt.read_bytes() == lists:
        return False
    say(f"Installing the packages in {requirements}. This is done once, and can take a few minutes.")
    if subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL):
        run_step(
            ["-m", "ensurepip", "--default-pip"],
            "Python has no pip. On Debian and Ubuntu, install python3-venv, and run this again.",
        )
    run_step(
        ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", str(ROOT / requirements)],
        "The packages could not be installed. Check the internet connection, and run this again.",
    )
    receipt.write_bytes(lists)
    return True


def run_step(arguments: "list[str]", failure: str) -> None:
    step = subprocess.run([PYTHON, *arguments], stdout=subprocess.DEVNULL, check=False)
    if step.returncode:
        sys.exit(failure)


def become(command: "list[str]") -> None:
    """Hand over to `command`, so that Ctrl-C and a kill reach it, and its exit status is ours."""
    if not WINDOWS:
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows sends Ctrl-C to the command too
    sys.exit(subprocess.call(command))


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to go on.")
