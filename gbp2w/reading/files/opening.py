"""The one place that opens an input: from a path to its unpacked bytes, within the limits."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

from gbp2w.core.limits import check_size
from gbp2w.errors import InputError, printable, quoted
from gbp2w.reading.files.archives import BLOCK, unpacked
from gbp2w.reading.messages import Notes, ReadError, prefixed

File = str | os.PathLike[str] | IO[Any]


@dataclass(frozen=True)
class Blob:
    """A file's content, unpacked, and the name that it has once unpacked."""

    data: bytes
    name: str


def name_of(file: File) -> str:
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the file"


@contextmanager
def about_file(file: File) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    name = "standard input" if file == "-" else printable(name_of(file))
    try:
        yield
    except InputError as error:
        joint = ", " if re.match(r"(line|row) \d|column \d+:|cell [A-Z]", str(error)) else ": "
        raise ReadError(*prefixed(name + joint, error.args)) from None
    except RecursionError:
        raise InputError(f"{name}: it is nested too deeply") from None


def kept_for_rereading(file: File) -> File:
    """Read a file that may be a pipe, and return one that can be read any number of times."""
    with about_file(file):
        return _Kept(_bytes_of(file), "standard input" if file == "-" else name_of(file))


class _Kept(io.BytesIO):
    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(data)
        self.name = name


def open_file(file: File, notes: Notes) -> Blob:
    data = file.getvalue() if isinstance(file, _Kept) else _bytes_of(file)
    return Blob(*unpacked(data, name_of(file), notes))


def _bytes_of(file: File) -> bytes:
    try:
        if file == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            data = _read_all(sys.stdin.buffer)
        elif isinstance(file, str | os.PathLike):
            if os.path.isdir(file):  # Windows would call this a lack of permission.
                raise InputError("it is a folder, not a file")
            with open(file, "rb") as opened:
                check_size(os.fstat(opened.fileno()).st_size)
                data = _read_all(opened)
        elif hasattr(file, "read"):
            data = _read_all(file)
        else:
            raise InputError(f"{quoted(file)} is neither a path nor an open file")
    except InputError:
        raise
    # A ValueError means that the file is closed, or not in its encoding.
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read it: {cause.lower()}") from None
    return data


def _read_all(file: IO[Any]) -> bytes:
    data = bytearray()
    while block := file.read(BLOCK):
        if isinstance(block, str):  # It is decoded already. The mark overrules an XML declaration.
            block = block.encode("utf-8" if data else "utf-8-sig")
        if not data and not block.strip(b"\0"):
            raise InputError("it is a binary file, not text")
        data += block
        check_size(len(data))
    return bytes(data)
