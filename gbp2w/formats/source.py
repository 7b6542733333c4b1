"""From a path to bytes, and from bytes to text: the one place that opens, unpacks and decodes."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import chain

from gbp2w.core import limits
from gbp2w.errors import InputError, printable, quoted

BLOCK = 1 << 20
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")


@dataclass
class Notes:
    """How the input was read, for the summary; and what the user should know of it."""

    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@contextmanager
def reading(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    name = "standard input" if path == "-" else printable(os.fspath(path))
    try:
        yield
    except InputError as error:
        joint = ", " if re.match(r"(line|row) \d", str(error)) else ": "
        raise InputError(f"{name}{joint}{error}") from None
    except RecursionError:
        raise InputError(f"{name}: it is nested too deeply") from None


def read_bytes(path: str | os.PathLike[str], notes: Notes) -> bytes:
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed")
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            if path != "-":
                check_size(os.fstat(file.fileno()).st_size)
            blocks = [file.read(BLOCK)]
            if not blocks[0].strip(b"\0") and blocks[0]:
                raise InputError("it is a binary file, not text")
            while block := file.read(BLOCK):
                blocks.append(block)
                check_size((len(blocks) - 1) * BLOCK)
    except IsADirectoryError:
        raise InputError("it is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"cannot read it: {(error.strerror or str(error)).lower()}") from None
    data = b"".join(blocks)
    if data.startswith(b"\x1f\x8b"):
        notes.facts.append("gzip")
        return _unpack(data)
    return data


def check_size(unpacked: int, packed: int | None = None) -> None:
    if unpacked > limits.BYTES:
        raise InputError(f"it holds more than the limit of {limits.BYTES >> 20} MiB")
    if packed is not None and unpacked > max(limits.FREELY_UNPACKED, limits.PACKING_RATIO * packed):
        raise InputError(
            f"it unpacks to more than the limit of {limits.PACKING_RATIO} times its size; "
            "unpack it yourself if that is meant"
        )


def _unpack(data: bytes) -> bytes:
    """Measure first, so that a file past the limit costs no memory."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            size = 0
            while block := file.read(BLOCK):
                size += len(block)
                check_size(size, len(data))
            file.seek(0)
            return file.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut off") from None


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """Text with plain line ends. A guessed code page is never silent."""
    marked = encoding or _marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {quoted(marked)} is unknown") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        partly_utf8 = not data.decode("utf-8", "ignore").isascii()
        if marked or (partly_utf8 and b"\0" not in data):
            raise InputError(
                f"line {line}: a byte is not {marked or 'UTF-8'}, so the file is damaged, "
                "cut off, or in an encoding that --encoding must name"
            ) from None
        text = _as_windows_1252(data, line, notes)
    except ValueError:
        raise InputError(f"it cannot be read as {quoted(marked)} text") from None
    if marked and marked.lower() not in ("utf-8", "utf-8-sig"):
        notes.facts.append(marked.upper())
    if len(CONTROL.findall(text, 0, 4096)) > 4:
        raise InputError("it is a binary file, not text in a format that gbp2w reads")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: it has a NUL character, so it is binary or damaged")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("it is empty")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 3 * zeros.count(0) > len(zeros) and 10 * others.count(0) < len(others):
            return encoding
    declared = DECLARED.match(data)
    named = declared[1].decode() if declared else None
    return None if named and named.lower().startswith("utf-16") else named  # it was legible as is


def _as_windows_1252(data: bytes, line: int, notes: Notes) -> str:
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(
            f"line {line}: it is a binary file, or text in an encoding that --encoding must name"
        ) from None
    notes.facts.append("Windows-1252")
    notes.warnings.append(
        f"line {line} is not UTF-8, so the file was read as Windows-1252; "
        "if names look wrong, give --encoding"
    )
    return text


def lines(text: str) -> Iterator[str]:
    """Lines with their ends, a block at a time: a list would cost many times the text."""

    def blocks() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + BLOCK // 16) + 1 or len(text)
            yield io.StringIO(text[start:end], newline="\n")
            start = end

    return chain.from_iterable(blocks())
