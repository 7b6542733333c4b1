"""Standard output and standard error, when they are closed, full, or a pipe that nobody reads."""

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from gbp2w.cli.process.exit_status import end_quietly
from gbp2w.errors import InputError


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Drop a message that cannot be shown, and fail on a result that cannot be written."""
    _occupy_closed_descriptors()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with redirect_stderr(_Guarded(sys.stderr or io.StringIO(), on_error=lambda _: None)):
        if sys.stdout is None:
            print("warning: standard output is closed, so nothing is printed", file=sys.stderr)
        with redirect_stdout(_Guarded(sys.stdout or io.StringIO(), on_error=_output_failed)):
            yield


def _occupy_closed_descriptors() -> None:
    """Open the null device in place of any closed standard stream, lest a file take its number."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)


def _output_failed(error: OSError) -> None:
    if isinstance(error, BrokenPipeError):
        end_quietly()
    raise InputError(f"standard output: cannot write it: {(error.strerror or str(error)).lower()}")


class _Guarded:
    """A text stream that reports its first failure, and then discards what it is given."""

    def __init__(self, stream: TextIO, on_error: Callable[[OSError], None]) -> None:
        self._stream, self._on_error = stream, on_error

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if text == "":  # typer probes a stream with empty text, and would hide a failure.
            return 0
        try:
            self._stream.write(text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        # Python flushes the stream again as it exits, and a failure there would change the status.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        self._on_error(error)
