"""Exit statuses. Python ends any uncaught error with 1, which here must only mean a sound "no"."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

from gbp2w.cli.process.signals import end_by_signal
from gbp2w.errors import InputError, printable
from proofs_checks import CheckError

# The system's loader and Python's threads say these things in place of a MemoryError.
SIGNS_OF_NO_MEMORY = ("failed to map segment", "allocate memory", "paging file", "start new thread")
# With less than this to spare, a failure inside a C extension is put down to memory.
SPARE_BYTES = 64 << 20


class Status(IntEnum):
    DONE = 0
    NO = 1
    BAD_INPUT = 2  # A fault of the system, such as a full disk, has this status too.
    INTERNAL = 3


@contextmanager
def errors_as_statuses() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        end_quietly()
    except InputError as error:
        _stop(f"error: {error}", Status.BAD_INPUT)
    except CheckError as error:
        _stop(f"internal check failed: {type(error).__name__}: {error}", Status.INTERNAL)
    except Exception as error:
        if _is_out_of_memory(error):
            _stop("error: out of memory", Status.BAD_INPUT)
        if isinstance(error, OSError):
            _stop(f"error: {error}", Status.BAD_INPUT)
        _stop(f"internal error: {error!r} in {_place(error)}", Status.INTERNAL)


def end_quietly() -> NoReturn:
    """End as other programs do after a closed pipe, as in `gbp2w generate ... | head`."""
    if hasattr(signal, "SIGPIPE"):
        end_by_signal(signal.SIGPIPE)
    sys.exit(Status.BAD_INPUT)


def _is_out_of_memory(error: BaseException | None) -> bool:
    """Look for a lack of memory, also among the causes, as libraries wrap it in other errors."""
    while error is not None:
        if isinstance(error, MemoryError) or any(s in str(error) for s in SIGNS_OF_NO_MEMORY):
            return True
        if isinstance(error, SystemError) and not _has_spare_memory():
            return True
        error = error.__context__
    return False


def _has_spare_memory() -> bool:
    try:
        bytes(SPARE_BYTES)
    except MemoryError:
        return False
    return True


def _place(error: Exception) -> str:
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{frame.name}, line {frame.lineno}"


def _stop(message: str, status: Status) -> NoReturn:
    print(printable(message), file=sys.stderr)
    sys.exit(status)
