"""A local worker process. It reads load sets and jobs from standard input, and ends when that closes."""

import contextlib
import gc
import os
import pickle
import signal
import sys


def serve(threads: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the sweep's to handle
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # so that nothing printed gets among the answers

    import drivetrain_fatigue.studies.sizing.selection  # noqa: F401  (the model, ahead of the freeze)
    from drivetrain_fatigue.studies.sweep.job import HeldLoads, Job, solve

    gc.freeze()  # or a tenth of the time goes on searching the imported modules for garbage

    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), answers:
        loads = HeldLoads(pickle.load(sys.stdin.buffer))
        while True:
            message = pickle.load(sys.stdin.buffer)
            if isinstance(message, Job):
                pickle.dump(solve(message, loads, threads), answers)
                answers.flush()
            else:
                loads = HeldLoads(message, loads)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
