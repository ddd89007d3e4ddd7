"""The worker process: reads jobs from standard input, and ends when that closes, however its parent ended."""

import faulthandler
import os
import pickle
import sys
import threading
import traceback
from queue import SimpleQueue

from scheduler.solver.runtime.workers import Died, Finished, Job


def main() -> None:
    faulthandler.enable()  # a crash in compiled code then prints where Python was
    if hasattr(os, "nice"):
        os.nice(5)  # where cores are short, the page and the search come before the proof
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints must stay out of the messages

    def send(message: object) -> None:
        pipe.write(pickle.dumps(message))
        pipe.flush()

    # Loaded while the parent prepares the first job, and before a thread blocks on standard input: on Windows that
    # would hang the loading of compiled libraries.
    import scheduler.solver.milp.highs  # noqa: F401

    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_read_jobs, args=(jobs,), daemon=True).start()
    try:
        while True:
            jobs.get()(send)
            send(Finished())
    except Exception as error:
        send(Died(f"{type(error).__name__}: {error}", traceback.format_exc()))
    finally:
        os._exit(1)


def _read_jobs(jobs: SimpleQueue[Job]) -> None:
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    except EOFError:
        os._exit(0)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
