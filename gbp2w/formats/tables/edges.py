"""A table as an Instance: what text, spreadsheets, Parquet and data frames have in common."""

from collections.abc import Hashable
from dataclasses import replace

from gbp2w.errors import counted, printable
from gbp2w.formats.accounting import account_for_edges
from gbp2w.formats.builder import Encoded, Encoder, Locate, build
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import (
    are_names,
    as_names,
    is_missing,
    tidied,
)
from gbp2w.formats.cells.units import unit_named
from gbp2w.formats.cells.weights import parse_weight_map
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables import doubts
from gbp2w.formats.tables.adjacency import has_labelled_sides, read_adjacency
from gbp2w.formats.tables.carried import Carried
from gbp2w.formats.tables.columns import column_of
from gbp2w.formats.tables.first_row import is_count_line, note_doubtful_first_row
from gbp2w.formats.tables.header import declared_counts, find_layout
from gbp2w.formats.tables.job_lists import (
    note_total_with_machines,
    units_row,
    without_missing_ends,
)
from gbp2w.formats.tables.table import Layout, Sample, Table
from gbp2w.model.instance import Instance, with_origin


def read_table(table: Table, options: ReadOptions, notes: Notes) -> Instance:
    sample = table.sample()
    is_free = options.columns is None and options.header is not False
    labelled = is_free and has_labelled_sides(table, sample)
    if labelled or options.format == "adjacency":
        return read_adjacency(table, labelled, options, notes)
    layout = find_layout(table, sample, options)
    counts = _note_rows_above(layout, sample, notes)
    below = sample[layout.first_row :]
    layout, unit = _stated_unit(table, layout, below, options, notes)
    table.check_cells(layout, [c for c in (layout.u, layout.v, layout.weight) if c is not None])
    _note_columns(layout, below, options, notes)
    if layout.v is None:
        from gbp2w.formats.tables.one_column import with_two_columns

        table, layout = with_two_columns(table, layout, notes)

    edges = _encode(table, layout, options, notes)
    edges, totals = without_missing_ends(edges, table, layout, notes, _locator(table, layout, []))
    if layout.header is None and options.header is None and counts is None and len(edges):
        if not totals and is_count_line(edges, below, options, notes):
            counts, edges = declared_counts(below[0][1]), edges.changed(edges.ends, [0])
            layout = replace(layout, first_row=layout.first_row + 1)
        else:
            note_doubtful_first_row(edges, below, table.delimiter != " ", notes)
    doubts.refuse_repeated_header(edges, table, layout)
    doubts.note_doubtful_names(edges, layout, options, notes)

    instance = build(edges, options, notes, _locator(table, layout, totals), table.decimals, unit)
    if counts:
        instance = with_origin(instance, declared_vertices=counts[0])
        note_declared_edges("the line of counts", counts[1], instance, notes)
    if layout.header is None and options.columns is None:
        doubts.note_times(instance, notes)
    note_total_with_machines(instance, table, layout.first_row + len(totals), notes)
    return _with_other_columns(instance, table, layout, totals, options, notes)


def note_declared_edges(where: str, declared: int, instance: Instance, notes: Notes) -> None:
    if declared != len(instance):
        notes.warnings.append(
            f"{where} declares {declared:,} edges, but there are {len(instance):,}: "
            "is the file cut off?"
        )


def _stated_unit(
    table: Table, layout: Layout, below: Sample, options: ReadOptions, notes: Notes
) -> tuple[Layout, str | None]:
    """The weights' unit, from their heading or from a row below it, which is then passed over."""
    if not layout.header or layout.weight is None or options.weight_map:
        return layout, None
    if table.labels is None and below and (stated := units_row(below[0][1], layout)):
        notes.left_out.append(f"the units in {below[0][0]}")
        return replace(layout, first_row=layout.first_row + 1), unit_named(stated)
    return layout, headings.unit_in(layout.header[layout.weight])


def _note_columns(layout: Layout, below: Sample, options: ReadOptions, notes: Notes) -> None:
    def heading(column: int) -> str:
        return printable(layout.header[column]) if layout.header else str(column + 1)

    if layout.v is None:
        notes.facts.append(f"machines in column {heading(layout.u)}")
    else:
        notes.facts.append(f"ends in columns {heading(layout.u)} and {heading(layout.v)}")
        doubts.note_copies(layout, below, options, notes)
    if layout.weight is None or options.unweighted:
        notes.facts.append("every weight 1")
    else:
        notes.facts.append(f"weights in {heading(layout.weight)}")


def _note_rows_above(layout: Layout, sample: Sample, notes: Notes) -> tuple[int, int] | None:
    """Account for the rows above the data. Gives the counts, if one of them has those."""
    above = sample[: layout.first_row]
    counts = None
    if layout.header is not None:
        above = above[:-1]
    else:
        notes.facts.append("no header")
        if above and (counts := declared_counts(above[-1][1])):
            notes.facts.append(f"counts in {above.pop()[0]}")
    if above:
        notes.facts.append(f"{counted(len(above), 'title row')} skipped")
    return counts


def _encode(table: Table, layout: Layout, options: ReadOptions, notes: Notes) -> Encoded:
    """The edges, with names from a file as tidy text, and "" for a missing one."""
    groups = [[layout.u, layout.v or 0]]
    if layout.weight is not None and not options.unweighted:
        groups.append([layout.weight])
    if coded := table.coded(layout, groups):
        edges = Encoded.of(*coded)
    else:
        encoder = Encoder(options, _locator(table, layout, []))
        may_lack_weight = "" in parse_weight_map(options.weight_map)
        for batch in table.batches(layout, may_lack_weight):
            encoder.add(*batch)
        edges = encoder.finish()
    if options.for_object:
        if are_names(edges.names):
            return edges
        return edges.renamed(["" if is_missing(name) else name for name in edges.names])
    names = edges.names if table.delimiter else as_names(edges.names)
    return edges.renamed(tidied(names, notes.warnings))


def _locator(table: Table, layout: Layout, skipped: list[int]) -> Locate:
    def locate(edge: int) -> str:
        for earlier in skipped:
            edge += earlier <= edge
        return next(table.placed(layout.first_row + edge))[0]

    return locate


def _with_other_columns(
    instance: Instance,
    table: Table,
    layout: Layout,
    skipped: list[int],
    options: ReadOptions,
    notes: Notes,
) -> Instance:
    """Carry them to the output, and account for them."""
    defaults = {layout.u: "u", layout.v: "v", layout.weight: "weight"}
    names: dict[int, str] = {}
    for column in range(layout.width):
        name = layout.header[column] if layout.header else ""
        if column in defaults and name.casefold() == "head":
            name = ""  # the output needs that name
        name = name or defaults.get(column, f"column{column + 1}")
        names[column] = name if name not in names.values() else f"{name}.{column + 1}"
    others = [column for column in names if column not in defaults]
    written = {column: name for column, name in names.items() if name.casefold() != "head"}
    carried = {name: column for column, name in written.items() if column in others}
    as_given = (
        options.for_object or options.weight_map or options.unweighted or instance.origin.unit
    )
    if layout.weight is not None and as_given:
        carried[names[layout.weight]] = layout.weight
    attributes = Carried(table, layout, carried, frozenset(skipped))
    instance = with_origin(
        instance,
        columns=tuple(written.values()),
        end_columns=(names[layout.u], names[layout.v or 0]),
        weight_column="weight" if layout.weight is None else names[layout.weight],
        is_job_list=layout.is_job_list,
        ignores_weights=options.unweighted or layout.weight is None,
        edge_attributes=attributes if carried else None,
    )
    unused: list[Hashable] = [names[c] for c in others if layout.header and layout.header[c]]
    rows = (
        [row for _, row in table.sample()[layout.first_row :]] if len(unused) < len(others) else []
    )
    nameless = [c for c in others if names[c] not in unused and any(column_of(rows, c))]
    notes.leave_out("column", [column + 1 for column in nameless])
    if layout.weight is not None and options.unweighted:
        unused.append(names[layout.weight])
    return account_for_edges(instance, unused, "column", layout.weight is not None, options, notes)
