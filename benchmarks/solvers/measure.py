"""Runs a solver in a process of its own, and measures the memory of that process and its workers."""

import pickle
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

ROOT = Path(__file__).parents[2]
MEMORY_LIMIT = 8 * 2**30
SAMPLE_SECONDS = 0.05
START_UP_SECONDS = 120  # imports and a first compile, which no solver is charged for


def measured(python: str, module: str, question: Any, time_limit: float) -> tuple[Any, int]:
    """What `module` answers, and its peak memory in bytes. The answer is None if it runs far out of time or memory."""
    with TemporaryDirectory() as folder:
        asked, answered = Path(folder, "question"), Path(folder, "answer")
        asked.write_bytes(pickle.dumps(question))
        give_up_at, peak = time.monotonic() + START_UP_SECONDS + 2 * time_limit, 0
        process = psutil.Popen([python, "-m", module, asked, answered], cwd=ROOT)
        while process.poll() is None:
            family = _family(process)
            peak = max(peak, sum(_resident_bytes(member) for member in family))
            if peak > MEMORY_LIMIT or time.monotonic() > give_up_at:
                for member in family:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
                process.wait()
                return None, peak
            time.sleep(SAMPLE_SECONDS)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, module)
        return pickle.loads(answered.read_bytes()), peak


def _family(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.NoSuchProcess):
        return [process, *process.children(recursive=True)]
    return []


def _resident_bytes(process: psutil.Process) -> int:
    with suppress(psutil.NoSuchProcess):
        return int(process.memory_info().rss)
    return 0
