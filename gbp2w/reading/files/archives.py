"""Compressed files and archives that hold one graph, unpacked within the size limits."""

import io
import re
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO

from gbp2w.core.limits import check_size
from gbp2w.errors import InputError, printable, quoted
from gbp2w.reading.files.detection import KNOWN_SUFFIXES, is_workbook, is_zip
from gbp2w.reading.messages import Notes

BLOCK = 1 << 20
# Each kind has its signature here, and the standard library's module for it.
COMPRESSED = {
    "gzip": (rb"\x1f\x8b", "gzip"),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", "bz2"),
    "xz": (rb"\xfd7zXZ\x00", "lzma"),
}
TAR_MARK = slice(257, 262)
MOST_LAYERS = 4  # A .tar.gz has two layers.
SYSTEM_FILE = re.compile(r"(^|/)(\.[^/]|__MACOSX/)")
DOCUMENT = re.compile(
    r"(readme|(licen[cs]es?|copying|citation)\b|meta\.|ent\.).*|.*\.(md|html?|pdf|bib)"
)
LIKE_A_DOCUMENT = ("readme", "licence", "license", "copying", "citation")


def unpacked(data: bytes, name: str, notes: Notes) -> tuple[bytes, str]:
    """Unpack to the innermost content, and give its name too."""
    packed = len(data)
    for _ in range(MOST_LAYERS + 1):
        if (kind := _kind(data, name)) is None:
            return data, name
        try:
            if kind in COMPRESSED:
                notes.facts.append(kind)
                module = import_module(COMPRESSED[kind][1])
                data = _measured(module.open(io.BytesIO(data)), packed)
                name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
            else:
                members, open_member = _zip(data) if kind == "zip" else _tar(data)
                name = _the_graph(members, name, notes)
                notes.facts.append(f"{printable(name)} in a {kind} archive")
                data = _measured(open_member(name), packed)
        except (InputError, MemoryError):
            raise
        except Exception:  # Each of the five modules has errors of its own.
            raise InputError(f"the {kind} data is damaged, cut off or locked") from None
    raise InputError(f"it is packed in more than {MOST_LAYERS} layers")


def _kind(data: bytes, name: str) -> str | None:
    for kind, (signature, _) in COMPRESSED.items():
        if re.match(signature, data):
            return kind
    if is_zip(data) and not is_workbook(data, name):
        return "zip"
    return "tar" if data[TAR_MARK] == b"ustar" and b"\0" in data[:100] else None


def _measured(opened: IO[bytes] | None, packed: int) -> bytes:
    """Read a packed file. It is measured first, so that one past the limit costs no memory."""
    with opened or io.BytesIO() as file:
        while file.read(BLOCK):
            check_size(file.tell(), packed)
        file.seek(0)
        return file.read()


def _zip(data: bytes) -> tuple[list[str], Callable[[str], IO[bytes] | None]]:
    import zipfile

    archive = zipfile.ZipFile(io.BytesIO(data))
    if "mimetype" in archive.namelist() and "content.xml" in archive.namelist():
        raise InputError("it is an OpenDocument file; save it as xlsx or CSV")
    return [member.filename for member in archive.infolist() if not member.is_dir()], archive.open


def _tar(data: bytes) -> tuple[list[str], Callable[[str], IO[bytes] | None]]:
    import tarfile

    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    return [member.name for member in archive if member.isfile()], archive.extractfile


def _is_document(path: PurePosixPath) -> bool:
    """Tell whether it only describes the data. `citation.csv` may well be the data."""
    may_be_data = path.suffix in KNOWN_SUFFIXES and path.name != "meta.json"
    return not may_be_data and bool(DOCUMENT.fullmatch(path.name))


def _the_graph(members: list[str], archive_name: str, notes: Notes) -> str:
    """Choose the member to read. Collections pack a graph with its description, and more."""
    paths = {name: PurePosixPath(name.lower()) for name in members if not SYSTEM_FILE.search(name)}
    data = [name for name, path in paths.items() if not _is_document(path)]
    graphs = [
        n for n in data if paths[n].suffix in KNOWN_SUFFIXES or paths[n].stem == "out"
    ] or data
    stem = PurePosixPath(archive_name.lower()).stem
    namesakes = [name for name in graphs if paths[name].stem == stem]
    likely = namesakes if namesakes and not stem.startswith(LIKE_A_DOCUMENT) else graphs
    if not likely:
        raise InputError("the archive holds no graph")
    if len(likely) > 1 or members.count(likely[0]) > 1:
        listed = " or ".join(map(quoted, likely[:4]))
        raise InputError(f"the graph could be {listed}; unpack the one that is meant")
    chosen = likely[0]
    notes.leave_out("file", [name for name in paths if name != chosen])
    if others := [name for name in data if paths[name].stem != paths[chosen].stem]:
        notes.warn(f"only {quoted(chosen)} was read, and not {quoted(others[0])}")
    return chosen
