"""Turns bytes into text whose lines end in \\n. A guessed code page is never silent."""

import codecs
import re

from gbp2w.errors import InputError, quoted
from gbp2w.model.names import with_newlines
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
OR_SAY_WHICH = Phrase("or give {}", Option("encoding"))
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")


def as_unicode(data: bytes, encoding: str | None, notes: Notes) -> str:
    marked = encoding or _marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {quoted(marked)} is unknown") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        partly_utf8 = not data.decode("utf-8", "ignore").isascii()
        if marked or (partly_utf8 and b"\0" not in data):
            raise ReadError(
                f"line {line}: a byte is not {marked or 'UTF-8'}, so the file is damaged, "
                "cut off, or in another encoding",
                "save it as UTF-8",
                OR_SAY_WHICH,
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
    text = with_newlines(text).lstrip("\ufeff").removesuffix("\x1a")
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
    # The declaration was legible as bytes, so the file is not in UTF-16, whatever it says.
    return None if named and named.lower().startswith("utf-16") else named


def _as_windows_1252(data: bytes, line: int, notes: Notes) -> str:
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise ReadError(
            f"line {line}: it is a binary file, or text in another encoding",
            "save it as UTF-8",
            OR_SAY_WHICH,
        ) from None
    notes.facts.append("Windows-1252")
    notes.warn(
        f"line {line} is not UTF-8, so the file was read as Windows-1252",
        "if names look wrong, save it as UTF-8",
        OR_SAY_WHICH,
    )
    return text
