"""The connection to a user's Dask scheduler."""

import logging
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from drivetrain_fatigue import __version__
from drivetrain_fatigue.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

PATIENCE_S = 4.0  # for the scheduler to answer, and again for its first worker to join
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-f:.]+\]):(?P<port>\d{1,5})/?", re.ASCII | re.I)


def check_address(address: str) -> str:
    """The address as Dask wants it."""
    match = _ADDRESS.fullmatch(address.strip())
    if not match or not 0 < int(match["port"]) < 65536:
        raise InputError(
            f"'{address}' is not a scheduler's address. Write it as `dask scheduler` prints it: tcp://HOST:8786."
        )
    return match[0].lower().rstrip("/")


def connect(address: str) -> "Client":
    """A client whose scheduler and workers run this version of the package. The caller closes it."""
    address = check_address(address)
    client = _open(address)
    try:
        with quiet():
            _check_workers(client, address)
    except BaseException:
        client.close()
        raise
    return client


@contextmanager
def connected(address: str) -> Iterator["Client"]:
    """`connect` for a `with` block, which keeps Dask quiet and reports a lost scheduler as an InputError."""
    client = connect(address)
    from distributed.client import ClosedClientError, FutureCancelledError
    from distributed.comm import CommClosedError

    with quiet():
        try:
            yield client
        except (CommClosedError, ClosedClientError, FutureCancelledError):
            raise InputError(
                f"The connection to the Dask scheduler at {address} was lost. Start it again and repeat the command."
            ) from None
        finally:
            client.close()


@contextmanager
def quiet() -> Iterator[None]:
    """Dask logs a traceback for every failure that it also raises, and warns of any large message."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"distributed\b")
            yield
    finally:
        logger.setLevel(level)


def _open(address: str) -> "Client":
    from distributed import Client

    try:
        with quiet():
            return Client(address, timeout=PATIENCE_S, set_as_default=False)
    except OSError:
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler` and use the address that it "
            "prints, or leave the scheduler out to work on this machine."
        ) from None
    except (TypeError, RuntimeError, ImportError, AssertionError) as error:
        raise InputError(
            f"{address} does not answer as a Dask scheduler ({error or type(error).__name__}). "
            "Use the address that `dask scheduler` prints, with the same Dask version and TLS settings here."
        ) from None


def _check_workers(client: "Client", address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=PATIENCE_S)
    except TimeoutError:
        raise InputError(
            f"The Dask scheduler at {address} has no workers. Start some with `dask worker {address}`."
        ) from None
    probe = _version_probe()
    answers = client.run(probe, on_error="return")
    # A worker that dies as it is asked is Dask's to replace.
    found = {f"worker {name}": each for name, each in answers.items() if not isinstance(each, OSError)}
    found[f"scheduler {address}"] = client.run_on_scheduler(probe)  # it unpickles the tasks too
    for who, version in found.items():
        if version != __version__:
            has = f"drivetrain_fatigue {version}" if isinstance(version, str) else "no drivetrain_fatigue"
            raise InputError(
                f"The Dask {who} has {has}, and this machine has {__version__}. "
                "Install the same version there and start it again."
            )


def _version_probe() -> Callable[[], str | None]:
    """A nested function travels by value, so it also runs where this package is missing."""

    def probe() -> str | None:
        try:
            return __import__("drivetrain_fatigue").__version__
        except (ImportError, AttributeError):
            return None

    return probe
