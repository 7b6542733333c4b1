"""Looks into a workbook's XML for what openpyxl does not tell, or would misread."""

import io
import re
import zipfile
from dataclasses import dataclass

from gbp2w.core.limits import check_size

FORMULA = re.compile(rb"<(\w+:)?f[ >]")
UNCALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
HIDDEN_ROW = re.compile(
    rb"""<(?:\w+:)?row(?=[^<>]*\shidden=["'](?:1|true))[^<>]*\sr=["'](\d{1,7})["']"""
)
HIDDEN_COLUMNS = re.compile(
    rb"""<(?:\w+:)?col(?=[^<>]*\shidden=["'](?:1|true))"""
    rb"""(?=[^<>]*\smin=["'](\d{1,5}))[^<>]*\smax=["'](\d{1,5})"""
)
RESPELLED = {
    # Strict Open XML has namespaces of its own.
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
    # openpyxl undoes this one escape in some cells, which would then be decoded twice.
    b"_x005F_": b"_x005f_",
}


@dataclass(frozen=True)
class Package:
    data: bytes  # openpyxl is given these bytes.
    has_formulas: bool
    # A program that cannot calculate formulas says so, and saves 0 or nothing for them.
    is_uncalculated: bool
    # The next three are kept under the path of each sheet.
    merged: dict[str, list[bytes]]
    hidden_rows: dict[str, set[int]]
    hidden_columns: dict[str, list[tuple[bytes, bytes]]]  # Each span has its first and its last.


def open_package(data: bytes) -> Package:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), len(data))
        names = [name for name in archive.namelist() if name.endswith((".xml", ".rels"))]
        parts = {name: archive.read(name) for name in names}
    needs_respelling = any(old in part for part in parts.values() for old in RESPELLED)
    return Package(
        _respelled(parts) if needs_respelling else data,
        any(map(FORMULA.search, parts.values())),
        bool(UNCALCULATED.search(parts.get("xl/workbook.xml", b""))),
        {name: MERGED.findall(part) for name, part in parts.items()},
        {name: set(map(int, HIDDEN_ROW.findall(part))) for name, part in parts.items()},
        {name: HIDDEN_COLUMNS.findall(part) for name, part in parts.items()},
    )


def _respelled(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            for old, new in RESPELLED.items():
                part = part.replace(old, new)
            archive.writestr(name, part)
    return packed.getvalue()
