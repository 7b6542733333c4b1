"""Chooses the format that an output's name asks for, and hands it what it needs of a solution."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from gbp2w.errors import InputError, listed, printable
from gbp2w.model.bottleneck import find_bottleneck
from gbp2w.model.instance import Instance, require_graph
from gbp2w.model.solution import Solution, document_of, head_positions, start_positions
from gbp2w.model.written_names import check_ends_differ, check_names_differ
from gbp2w.write.cell_text import as_xml_text, csv_cells, escaped
from gbp2w.write.csv_file import write_csv
from gbp2w.write.graph_files import write_dot, write_graphml
from gbp2w.write.json_file import spelled_heads, spelled_prices, write_json
from gbp2w.write.tables import Cells, Columns, job_table, vertex_table
from gbp2w.write.workbook import check_fits_workbook, sheet_cells, write_workbook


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
    require_graph(instance, "that format holds a graph")
    if len(set(escaped(instance.vertices, as_xml_text))) < len(instance.vertices):
        check_names_differ(instance.vertices, as_xml_text)


def _write_document(solution: Solution, file: TextIO) -> None:
    has_heads = solution.status != "fail"
    heads = spelled_heads(solution.instance, head_positions(solution)) if has_heads else None
    write_json(document_of(solution, heads, spelled_prices(solution.prices)), file)


def _jobs(solution: Solution, cells: Cells) -> Columns:
    return job_table(solution.instance, head_positions(solution), start_positions(solution), cells)


def _vertices(solution: Solution, cells: Cells) -> Columns:
    bottleneck = find_bottleneck(solution).vertices
    return vertex_table(solution.instance, head_positions(solution), bottleneck, cells)


JSON = Writer(_write_document, check_ends_differ)
DOT = Writer(lambda s, file: write_dot(s.instance, head_positions(s), file), _check_graph)
SOLUTION_WRITERS = {
    "": JSON,
    ".json": JSON,
    ".csv": Writer(lambda s, file: write_csv(_jobs(s, csv_cells), file), _check_table),
    ".xlsx": Writer(lambda s, file: write_workbook(_jobs(s, sheet_cells), file), _check_workbook),
    ".graphml": Writer(
        lambda s, file: write_graphml(s.instance, head_positions(s), file), _check_graph
    ),
    ".dot": DOT,
    ".gv": DOT,
}
VERTEX_CSV = Writer(lambda s, file: write_csv(_vertices(s, csv_cells), file))
VERTEX_TABLE_WRITERS = {
    "": VERTEX_CSV,
    ".csv": VERTEX_CSV,
    ".xlsx": Writer(
        lambda s, file: write_workbook(_vertices(s, sheet_cells), file), check_fits_workbook
    ),
}


def writer_for(path: Path, writers: Mapping[str, Writer] = SOLUTION_WRITERS) -> Writer:
    if path.suffix.lower() not in writers:
        endings = listed(list(filter(None, writers)), "or")
        raise InputError(f"{printable(path)}: the name must end in {endings}")
    return writers[path.suffix.lower()]
