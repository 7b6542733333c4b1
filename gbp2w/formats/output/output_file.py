"""Files that are written whole or not at all, and never over an input."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from gbp2w.errors import InputError, printable


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | None]) -> None:
    """Called before the work, so that none is wasted."""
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
            if path.exists() and not os.access(path, os.W_OK):
                raise OSError("permission denied")
            if not _is_device(path):
                trial = _beside(path)
                trial.touch(exist_ok=False)
                trial.unlink()


@contextmanager
def whole_file(path: Path) -> Iterator[TextIO]:
    with _complaining(path):
        draft = path if _is_device(path) else _beside(path)
        try:
            with draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
                yield file
                file.flush()
                if draft != path:
                    os.fsync(file.fileno())
            if draft != path:
                with suppress(FileNotFoundError):
                    draft.chmod(stat.S_IMODE(path.stat().st_mode))
                draft.replace(os.path.realpath(path))
        finally:
            if draft != path:
                draft.unlink(missing_ok=True)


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
