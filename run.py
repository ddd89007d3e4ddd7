"""Runs Shaftplan from this folder, with nothing but Python 3.11 or later installed.

    python run.py               the dashboard
    python run.py test [...]    the tests; further arguments go to pytest
    python run.py solve [...]   or any other shaftplan command

The first run installs what is needed into .venv, in this folder.
"""

import os
import re
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = sys.platform == "win32"
PYTHON = str(VENV / ("Scripts/python.exe" if WINDOWS else "bin/python"))
OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON_ON_INTEL_MAC = (3, 13)  # numba's last release for those computers supports no later one
INTERRUPTED = 130
COMPILE = """
import sys
from scheduler import InputError
from scheduler.solver import warm_up
try:
    warm_up()
except InputError as error:
    sys.exit(str(error))
"""


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Shaftplan needs Python 3.11 or later, and this is {sys.version.split()[0]}. See python.org.")
    arguments = sys.argv[1:]
    testing = arguments[:1] == ["test"]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    make_environment()
    install("requirements-dev.txt" if testing else "requirements.txt")
    compile_search(again=testing)
    if testing:
        os.chdir(ROOT)
    become([PYTHON, "-m", "pytest", *arguments[1:]] if testing else [PYTHON, "-m", "scheduler", *arguments])


def make_environment() -> None:
    """Make .venv, unless a usable one is there.

    One whose Python has been removed, or is too old, is made again. So is one of our making in which no install has
    succeeded yet, since the way out of that may have been another Python.
    """
    is_recent = f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    if not (VENV / "untried").exists() and not fault_of(["-c", is_recent]):
        return
    import venv  # slow to import, and Ctrl-C is caught only from here on

    say(f"Making a Python environment in {VENV}")
    try:
        venv.create(VENV, clear=True, symlinks=not WINDOWS)
        (VENV / "untried").touch()
    except OSError as error:
        sys.exit(f"{VENV} could not be made: {error.strerror}. Copy this folder to a place where you may write.")


def install(requirements: str) -> None:
    """Install a list of packages, unless that has succeeded since the lists last changed."""
    lists = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", requirements))
    receipt = VENV / f"installed-{requirements}"
    if receipt.exists() and receipt.read_bytes() == lists:
        return
    say(f"Installing the packages in {requirements}. This is done once, and can take a few minutes.")
    if fault_of(["-c", "import pip"]) and fault_of(["-m", "ensurepip", "--default-pip"]):
        sys.exit("Python has no pip. On Debian and Ubuntu, install python3-venv, and run this again.")
    (VENV / "compiled").unlink(missing_ok=True)
    # Building these from source needs compilers, and would hide the true cause behind pages of their errors.
    ready_built = "--only-binary=highspy,llvmlite,numba,numpy,pandas,pyarrow,python-calamine"
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary", ready_built]
    if fault := fault_of(["-m", "pip", "install", *options, "-r", str(ROOT / requirements)]):
        say(fault)
        sys.exit(f"\nThe packages could not be installed. {advice(fault, this_platform(), sys.version_info[:2])}")
    receipt.write_bytes(lists)
    (VENV / "untried").unlink(missing_ok=True)


def compile_search(again: bool) -> None:
    receipt = VENV / "compiled"
    if receipt.exists() and not again:
        return
    say("Compiling the search. This is done once, and can take a minute.")
    if fault := fault_of(["-c", COMPILE]):
        sys.exit(f"The search could not be compiled.\n{fault}")
    receipt.touch()


def this_platform() -> str:
    """What this Python is built for, as sysconfig names it. A universal Python on a Mac is named for the Mac."""
    if sys.platform == "darwin":
        return f"macosx-{os.uname().machine}"
    return sysconfig.get_platform() if sys.maxsize > 2**32 else "32-bit"


def advice(pip_said: str, platform: str, version: "tuple[int, int]") -> str:
    """The cause of a failed install, and the way out."""

    def said(pattern: str) -> bool:
        return bool(re.search(pattern, pip_said, re.IGNORECASE))

    python = f"Python {version[0]}.{version[1]}"
    not_found = said("No matching distribution|ResolutionImpossible")
    if not_found and platform == "32-bit":
        return "This Python is 32-bit, and they exist only for 64-bit. Install a 64-bit Python from python.org."
    if not_found and platform == "win-arm64":
        return (
            'Some do not exist for Python on Arm. Take the "Windows installer (64-bit)" from python.org, not the ARM64 '
            "one: Windows 11 runs it on Arm too."
        )
    if not_found and platform == "macosx-x86_64" and version > NEWEST_PYTHON_ON_INTEL_MAC:
        return f"For Intel Macs, some do not exist for {python}. Install Python 3.13, and run python3.13 run.py."
    if said("No space left|not enough space"):
        return "The disk is full. Free about 1 GB, and run this again."
    if said("Long Path|too long"):
        return "The path of this folder is too long for them. Move it nearer the top of the drive, and run this again."
    if said("CERTIFICATE_VERIFY_FAILED"):
        return "The connection's certificate is not trusted. Ask your IT department for the file to set as PIP_CERT."
    if said("ConnectionError|ConnectTimeout|ReadTimeout|ProxyError|SSLError|connection broken|HTTP error"):
        return "They could not be downloaded. Check the internet connection and any proxy, and run this again."
    if said(r"Permission denied|Read-only|WinError (5|32)\]"):
        return f"A file in {VENV} cannot be written. Close Shaftplan if it is running, and run this again."
    if not_found:
        return (
            f"Some were not found for {python} on {platform}. If this Python is very new, use the version before it. "
            "Otherwise check any package mirror that pip is set to use."
        )
    return "The cause is in pip's message above."


def fault_of(arguments: "list[str]") -> str:
    """Run the environment's Python. Gives the errors that it printed if it fails, and nothing if it succeeds."""
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    try:
        step = subprocess.run([PYTHON, *arguments], capture_output=True, env=environment, check=False)
    except OSError as error:
        return str(error)
    if step.returncode == 0:
        return ""
    return step.stderr.decode("utf-8", "replace").strip() or f"Python ended with status {step.returncode}."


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
        say("Stopped. Run this again to go on.")
        sys.exit(INTERRUPTED)
