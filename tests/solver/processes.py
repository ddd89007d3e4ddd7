"""Finds worker processes, waits for them, and has jobs for them."""

import os
import time

import psutil

AMPLE_SECONDS = 300


def workers_of(parent=None):
    """Among all descendants, since on Windows a venv's python.exe starts the real Python as its child."""
    return [child for child in psutil.Process(parent).children(recursive=True) if _is_worker(child)]


def _is_worker(process):
    try:
        return "worker_main" in " ".join(process.cmdline())
    except psutil.Error:  # it has just ended
        return False


def do_nothing(send):
    """A job."""


def divide_by_zero(send):
    send(1 / 0)


def crash(send):
    os.abort()


def wait_for(condition):
    end = time.monotonic() + AMPLE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return value
