"""Every column and attribute is used, or named as left out. Those that may matter are questioned.

The rules look only at the finished instance, so they are the same for every file and object.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import compress, islice
from operator import not_
from typing import Any

from gbp2w.errors import InputError, printable, quoted
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import NO_MACHINE, all_as_text, as_text
from gbp2w.formats.cells.weights import could_be_amount
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance, edge_attributes, edge_column, with_origin

SAMPLE = 200  # rows, by which a column's content is judged
REPEATS = {"count", "quantity", "qty", "multiplicity", "repeats"}
LOADS = ("load", "loads", "dedicatedload", "dedicated", "q", "weight")
ALL_ALIKE = "all machines count as equally fast, and none has a limit"


def account_for_edges(
    instance: Instance,
    unused: Sequence[Hashable],
    kind: str,
    has_weights: bool,
    options: ReadOptions,
    notes: Notes,
) -> Instance:
    """`unused` names the columns or attributes (the `kind`) besides the ends and the weight."""
    if (at := headings.id_column(unused)) is not None:
        instance = with_origin(instance, id_column=unused[at])
        notes.facts.append(f"ids in {printable(unused[at])}")
        unused = [*unused[:at], *unused[at + 1 :]]
    notes.leave_out(kind, unused)
    unused = [name for name in unused if not headings.is_label(name)]
    if options.columns is not None or not unused:
        return instance
    machines = [name for name in unused if _holds_machines(instance, name, kind, notes)]
    unused = [name for name in unused if name not in machines]
    if options.unweighted or options.weight is not None:
        return instance
    if not has_weights:
        _question_unit_weights(instance, unused, kind, options, notes)
        return instance
    for name in unused:
        if "capacity" in headings.words(name):
            notes.warnings.append(f"the {kind} {quoted(name)} is left out: {ALL_ALIKE}")
        elif headings.words(name)[-1:] in (["unit"], ["units"]) and _varies(instance, name):
            notes.warnings.append(
                f"the {kind} {quoted(name)} is left out, so all weights count as in one unit; "
                "if they are not, write each with its own, as in 3 GB"
            )
        elif kind == "column" and headings.simple(name) in LOADS and _is_amount(instance, name):
            notes.warnings.append(
                f"the column {quoted(name)} is left out; if it is work that machines have "
                "already, give it in --loads; otherwise name the weight with --weight NAME"
            )
        elif headings.simple(name) in REPEATS:
            notes.warnings.append(
                f"the {kind} {quoted(name)} is left out, so each edge is one job; "
                "if that is meant, name the weight with --weight NAME"
            )
    return instance


def account_for_vertices(
    unused: Sequence[Hashable], kind: str, has_loads: bool, notes: Notes
) -> None:
    notes.leave_out(kind, unused)
    for name in unused:
        if headings.is_capacity(name):
            notes.warnings.append(f"the {kind} {quoted(name)} is left out: {ALL_ALIKE}")
        elif not has_loads and headings.simple(name) in LOADS:
            notes.warnings.append(
                f"the {kind} {quoted(name)} is left out; if it is dedicated load, give --load NAME"
            )


def refuse_capacity(name: object) -> None:
    """What a machine can hold is the opposite of what it holds already."""
    if headings.is_capacity(name):
        raise InputError(
            f"{quoted(name)} is not a dedicated load, which is work that a machine has already: "
            f"{ALL_ALIKE}. If it is such work, call it 'load'"
        )


def which_weight(names: Sequence[Hashable], kind: str, options: ReadOptions) -> str:
    """The question, with the options that answer it."""
    question = f"is the {kind} {' or '.join(map(quoted, names[:4]))} the weight? "
    if kind != "column":
        advice = "" if options.for_object else "; if every weight is 1, --unweighted"
    elif options.for_object:
        advice = "; if every weight is 1, name the two ends with --columns U,V"
    else:
        advice = (
            " or --columns U,V,WEIGHT; if it holds kinds of job, --weight-map; "
            "if every weight is 1, --unweighted"
        )
    return f"{question}If so, give --weight NAME{advice}"


def _question_unit_weights(
    instance: Instance, unused: list[Hashable], kind: str, options: ReadOptions, notes: Notes
) -> None:
    """A table's column of words may hold kinds of job. A graph's words are colours and the like."""
    if kind == "column":
        doubtful = [
            name for name in unused if not headings.is_job(name) or _is_amount(instance, name)
        ]
    else:
        doubtful = [name for name in unused if _is_amount(instance, name)]
    if doubtful and options.for_object and kind != "column":  # 1 is networkx's own default
        notes.warnings.append(f"every weight is 1, but {which_weight(doubtful, kind, options)}")
    elif doubtful:
        raise InputError(which_weight(doubtful, kind, options))


def _varies(instance: Instance, name: Hashable) -> bool:
    return len(set(all_as_text(edge_column(instance, name))) - {""}) > 1


def _is_amount(instance: Instance, name: Any) -> bool:
    values = (row[name] for row in edge_attributes(instance) if as_text(row.get(name)))
    return could_be_amount(next(values, None))


def _holds_machines(instance: Instance, name: Hashable, kind: str, notes: Notes) -> bool:
    """A third machine is refused if its heading says so, and doubted if only its content does."""
    ends = instance.origin.end_columns
    stem = headings.stem(name)
    is_sibling = bool(stem) and stem == headings.stem(ends[0]) == headings.stem(ends[1])
    if headings.is_ranked(name) and (is_sibling or all(map(headings.is_machine, (name, *ends)))):
        for row, third in _other_names(instance, edge_column(instance, name)):
            raise InputError(
                f"job {row + 1} has a third machine, {quoted(third)} in {quoted(name)}, but a job "
                "has at most two; pick two with --columns U,V,WEIGHT"
            )
        return True
    # Numbers would match numbered vertices by chance.
    sample = [row.get(name) for row in islice(edge_attributes(instance), SAMPLE)]
    others = [text for _, text in _other_names(instance, sample) if not could_be_amount(text)]
    known = set(others).intersection(instance.vertices) if others else set()
    named_so = headings.is_machine(name) and all(map(headings.is_machine, ends))
    if others and (named_so or 2 * sum(text in known for text in others) > len(others)):
        advice = (
            "; name the two with --columns U,V,WEIGHT if that is meant" if kind == "column" else ""
        )
        notes.warnings.append(
            f"the {kind} {quoted(name)} may name a third machine, such as {quoted(others[0])}, "
            f"but is left out: a job has at most two{advice}"
        )
        return True
    return False


def _other_names(instance: Instance, cells: list[Any]) -> Iterator[tuple[int, str]]:
    """The cells of a column that name neither end of their own row."""
    texts = list(map(str.strip, all_as_text(cells)))
    is_machine = map(not_, map(NO_MACHINE.__contains__, texts))
    for row, text in compress(enumerate(texts), is_machine):
        ends = instance.vertices[instance.u[row]], instance.vertices[instance.v[row]]
        if text not in map(str, ends):
            yield row, text
