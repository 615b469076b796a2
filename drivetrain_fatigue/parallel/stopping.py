"""Ctrl-C and SIGTERM during a search, which then ends with the best design that it has."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STOPPED = "Stopped by a signal, at the best design so far"
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_requested = threading.Event()
_is_listening = False


def stop_requested() -> bool:
    """True once a signal has come inside `stoppable`, until the outermost one ends."""
    return _requested.is_set()


def _request(*_: object) -> None:
    if _requested.is_set():
        raise KeyboardInterrupt
    _requested.set()


@contextmanager
def stoppable() -> Iterator[None]:
    """In here the first signal only asks the work to stop, and a second interrupts it.

    A program's own handlers, and signals that it ignores, are left alone. So is any thread but the main one.
    """
    global _is_listening
    if _is_listening or threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = (signal.default_int_handler, signal.SIG_DFL)
    earlier = {
        number: signal.signal(number, _request) for number in _SIGNALS if signal.getsignal(number) in usual
    }
    _is_listening = True
    try:
        yield
    finally:
        _is_listening = False
        _requested.clear()
        for number, handler in earlier.items():
            signal.signal(number, handler)
