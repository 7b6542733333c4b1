"""From a path to bytes, and from bytes to text and lines: the one place that opens and decodes."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from gbp2w.errors import InputError, printable, quoted
from gbp2w.formats.files.archives import BLOCK, check_size, unpacked
from gbp2w.formats.notes import Notes

File = str | os.PathLike[str] | IO[Any]
LINES_BLOCK = 1 << 14  # characters that are split into lines at a time
BLANK = re.compile(r"\s*+")
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
OTHER_ENCODING = "in another encoding; save it as UTF-8; or give --encoding"
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")


def name_of(file: File) -> str:
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the file"


@contextmanager
def reading(file: File) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    name = "standard input" if file == "-" else printable(name_of(file))
    try:
        yield
    except InputError as error:
        joint = ", " if re.match(r"(line|row) \d|cell [A-Z]", str(error)) else ": "
        raise InputError(f"{name}{joint}{error}") from None
    except RecursionError:
        raise InputError(f"{name}: it is nested too deeply") from None


def read_bytes(file: File, notes: Notes) -> tuple[bytes, str]:
    """The content, unpacked, and the name that it has once unpacked."""
    try:
        if file == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            data = _read_all(sys.stdin.buffer)
        elif isinstance(file, str | os.PathLike):
            with open(file, "rb") as opened:
                check_size(size := os.fstat(opened.fileno()).st_size)
                is_sparse = not opened.peek().strip(b"\0")
                data = _read_all(opened, BLOCK if is_sparse else max(size, BLOCK))
        elif hasattr(file, "read"):
            data = _read_all(file)
        else:
            raise InputError(f"{quoted(file)} is neither a path nor an open file")
    except IsADirectoryError:
        raise InputError("it is a folder, not a file") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:  # the second: closed, or not in its encoding
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read it: {cause.lower()}") from None
    return unpacked(data, name_of(file), notes)


def _read_all(file: IO[Any], at_once: int = BLOCK) -> bytes:
    blocks: list[bytes] = []
    size = 0
    while block := file.read(at_once):
        if isinstance(block, str):  # decoded already; the mark overrules an XML declaration
            block = block.encode("utf-8" if blocks else "utf-8-sig")
        if not blocks and not block.strip(b"\0"):
            raise InputError("it is a binary file, not text")
        blocks.append(block)
        size += len(block)
        check_size(size)
    return b"".join(blocks)


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """Text whose lines end in \\n. A guessed code page is never silent."""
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
                f"cut off, or {OTHER_ENCODING}"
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
        text = with_newlines(text)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("it is empty")
    return text


def with_newlines(text: str) -> str:
    """Every kind of line end as \\n."""
    if "\r" not in (usual := text.replace("\r\n", "\n")):
        return usual
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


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
        raise InputError(f"line {line}: it is a binary file, or text {OTHER_ENCODING}") from None
    notes.facts.append("Windows-1252")
    notes.warnings.append(
        f"line {line} is not UTF-8, so the file was read as Windows-1252; "
        "if names look wrong, save it as UTF-8; or give --encoding"
    )
    return text


def lines(text: str) -> Iterator[str]:
    """Lines with their ends, but for long runs of blank ones."""
    return chain.from_iterable(_split(text[start:end]) for start, end in _blocks(text))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The same lines, each with its number."""
    number, counted_to = 1, 0
    for start, end in _blocks(text):
        number, counted_to = number + text.count("\n", counted_to, start), start
        yield from enumerate(_split(text[start:end]), number)


def line_start(text: str, line: int) -> int:
    """Where the line with this number starts, or else where the text ends."""
    above = re.match(rf"(?:.*+\n){{{line - 1}}}+", text)
    return above.end() if above else len(text)


def _split(block: str) -> Iterator[str]:
    return io.StringIO(block, newline="\n")


def _blocks(text: str) -> Iterator[tuple[int, int]]:
    """A list of all lines would cost many times the text, and blank megabytes many seconds."""
    start = 0
    while start < len(text):
        blank = BLANK.match(text, start)
        if blank and blank.end() - start > LINES_BLOCK:
            start = text.rfind("\n", start, blank.end()) + 1 or start
        end = text.find("\n", start + LINES_BLOCK) + 1 or len(text)
        yield start, end
        start = end
