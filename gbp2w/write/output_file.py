"""Writes files whole or not at all, and never over an input."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from gbp2w.errors import InputError, printable

MOST_LINKS = 40  # As in Linux, a longer chain of symbolic links is taken for a cycle.


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | None]) -> None:
    """Refuse a path that cannot be written, before any work is wasted."""
    sources = [source for source in inputs if source is not None]
    seen = set()
    for path in filter(None, outputs):
        with _complaining(path):
            if any(_same_file(path, source) for source in sources):
                raise OSError("it is an input of this command")
            if os.path.realpath(path) in seen:
                raise OSError("it is named for two outputs")
            seen.add(os.path.realpath(path))
            if path.is_dir():
                raise OSError("it is a folder")
            if (descriptor := descriptor_of(path)) is not None:
                os.write(descriptor, b"")  # This fails unless the descriptor is open for writing.
            elif path.exists() and not os.access(path, os.W_OK):
                raise OSError("permission denied")
            elif not _is_device(path):
                trial = _beside(path)
                trial.touch(exist_ok=False)
                trial.unlink()


@contextmanager
def whole_file(path: Path) -> Iterator[TextIO]:
    """Open a draft that replaces the file once all is written; or a stream or device as it is."""
    with _complaining(path):
        descriptor = descriptor_of(path)
        if descriptor is not None or _is_device(path):
            with _open(path if descriptor is None else os.dup(descriptor)) as file:
                yield file
            return
        draft = _beside(path)
        try:
            with _open(draft) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            draft.replace(os.path.realpath(path))
        finally:
            draft.unlink(missing_ok=True)


def descriptor_of(path: Path) -> int | None:
    """Return 1 for /dev/stdout, 3 for /dev/fd/3, and so on. To reopen one would undo a `>>`."""
    for _ in range(MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
            return int(path.name) if path.exists() else None
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _open(target: Path | int) -> TextIO:
    return open(target, "w", encoding="utf-8", errors="backslashreplace", newline="")


@contextmanager
def _complaining(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
        cause = cause or (error.strerror or str(error)).lower()
        raise InputError(f"{printable(path)}: cannot write it: {cause}") from None


def _same_file(path: Path, source: str) -> bool:
    try:
        same = os.path.samestat(path.stat(), os.fstat(0) if source == "-" else os.stat(source))
    except OSError:
        return False
    return same and path.is_file()


def _is_device(path: Path) -> bool:
    return path.exists() and not path.is_file()


def _beside(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".gbp2w-{os.urandom(6).hex()}.part")
