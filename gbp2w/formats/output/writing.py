"""Which format a file's name asks for. In each of them, names stay text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TextIO

from gbp2w.errors import InputError, listed, printable
from gbp2w.formats.output.cell_text import as_xml_text, escaped
from gbp2w.formats.output.csv_file import write_csv
from gbp2w.formats.output.graph_files import write_dot, write_graphml
from gbp2w.formats.output.json_file import write_json
from gbp2w.formats.output.tables import job_table, vertex_table
from gbp2w.formats.output.workbook import check_fits_workbook, write_workbook
from gbp2w.model.instance import Instance
from gbp2w.model.solution import Solution
from gbp2w.model.written_names import check_ends_differ, check_names_differ


@dataclass(frozen=True)
class Writer:
    """`check` refuses an instance whose solution the format cannot hold, before it is solved."""

    write: Callable[[Solution, TextIO], object]
    check: Callable[[Instance], None] = lambda _: None


def _check_table(instance: Instance) -> None:
    check_ends_differ(instance, str)


def _check_workbook(instance: Instance) -> None:
    _check_table(instance)
    check_fits_workbook(instance)


def _check_graph(instance: Instance) -> None:
    if len(set(escaped(instance.vertices, as_xml_text))) < len(instance.vertices):
        check_names_differ(instance.vertices, as_xml_text)


JSON = Writer(write_json, check_ends_differ)
SOLUTION_WRITERS = {
    "": JSON,
    ".json": JSON,
    ".csv": Writer(partial(write_csv, job_table), _check_table),
    ".xlsx": Writer(partial(write_workbook, job_table), _check_workbook),
    ".graphml": Writer(write_graphml, _check_graph),
    ".dot": Writer(write_dot, _check_graph),
    ".gv": Writer(write_dot, _check_graph),
}
VERTEX_TABLE_WRITERS = {
    "": Writer(partial(write_csv, vertex_table)),
    ".csv": Writer(partial(write_csv, vertex_table)),
    ".xlsx": Writer(partial(write_workbook, vertex_table), check_fits_workbook),
}


def writer_for(path: Path, writers: Mapping[str, Writer] = SOLUTION_WRITERS) -> Writer:
    if path.suffix.lower() not in writers:
        endings = listed(list(filter(None, writers)), "or")
        raise InputError(f"{printable(path)}: the name must end in {endings}")
    return writers[path.suffix.lower()]
