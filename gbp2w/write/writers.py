"""Chooses the format that an output's name asks for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TextIO

from gbp2w.errors import InputError, listed, printable
from gbp2w.model.instance import Instance
from gbp2w.model.names import check_ends_differ, csv_cells
from gbp2w.model.solution import Solution
from gbp2w.write.csv_file import write_csv
from gbp2w.write.graph_files import check_fits_graph, write_dot, write_graphml
from gbp2w.write.json_file import write_json
from gbp2w.write.move_list import move_table, write_move_records
from gbp2w.write.tables import Cells, Columns, job_table, vertex_table
from gbp2w.write.workbook import check_fits_workbook, sheet_cells, write_workbook


@dataclass(frozen=True)
class Writer:
    """`check` refuses an instance whose solution the format cannot hold, before it is solved."""

    write: Callable[[Solution, TextIO], object]
    check: Callable[[Instance], None] = lambda _: None


def table_writers(
    table: Callable[[Solution, Cells], Columns], check: Callable[[Instance], None]
) -> dict[str, Writer]:
    """Make the writers of one of an answer's tables, by the ending of the file's name."""

    def check_for_workbook(instance: Instance) -> None:
        check(instance)
        check_fits_workbook(instance)

    return {
        ".csv": Writer(lambda answer, file: write_csv(table(answer, csv_cells), file), check),
        ".xlsx": Writer(
            lambda answer, file: write_workbook(table(answer, sheet_cells), file),
            check_for_workbook,
        ),
    }


JSON = Writer(write_json, check_ends_differ)
SOLUTION_WRITERS = {
    ".json": JSON,
    **table_writers(job_table, partial(check_ends_differ, spell=str)),
    ".graphml": Writer(write_graphml, check_fits_graph),
    **dict.fromkeys((".dot", ".gv"), Writer(write_dot, check_fits_graph)),
}
VERTEX_TABLE_WRITERS = table_writers(vertex_table, lambda _: None)
MOVE_WRITERS = {
    **table_writers(move_table, partial(check_ends_differ, spell=str)),
    ".json": Writer(write_move_records, check_ends_differ),
}


def writer_for(path: Path, writers: Mapping[str, Writer] = SOLUTION_WRITERS) -> Writer:
    """Choose by the name's ending. A name without one, such as /dev/stdout, gets the first."""
    if (ending := path.suffix.lower() or next(iter(writers))) not in writers:
        raise InputError(f"{printable(path)}: the name must end in {listed(list(writers), 'or')}")
    return writers[ending]
