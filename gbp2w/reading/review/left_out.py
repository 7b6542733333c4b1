"""Names each column and attribute that is left out, and questions those that may matter."""

from collections.abc import Hashable, Sequence

from gbp2w.errors import listed, quoted
from gbp2w.model.instance import Instance, edge_column
from gbp2w.model.names import as_text, canonical
from gbp2w.reading.grid.records import nested_names
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import likely_current, likely_weight
from gbp2w.reading.layout.headings import ALL_ALIKE
from gbp2w.reading.layout.stated import which_weight
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError, prefixed
from gbp2w.reading.review.reading import SAMPLE, Reading
from gbp2w.reading.values.names import MARKS_FOR_NONE, NO_MACHINE
from gbp2w.reading.values.numbers import could_be_amount

REPEATS = {"count", "quantity", "qty", "multiplicity", "repeats"}


def may_an_unused_column_matter(reading: Reading) -> None:
    jobs, options = reading.jobs, reading.options
    what = "column" if jobs.table else "edge attribute"
    numbered = [name for name in jobs.unused if jobs.table and isinstance(name, int)]
    named = [name for name in jobs.unused if not (jobs.table and isinstance(name, int))]
    reading.notes.leave_out(what, numbered)
    reading.notes.leave_out(what, named)
    note_unused_of_vertices(
        jobs.unused_of_vertices, "node attribute", bool(jobs.loads), reading.notes
    )
    if options.columns is not None:
        return
    unused = [name for name in named if not headings.is_label(name)]
    del unused[SAMPLE:]  # All are named as left out, but a very wide table is judged by these.
    if options.machines is None and not options.ticks:
        examples = {name: found for name in unused if (found := _further_machine(reading, name))}
        _note_further_machines(reading, examples, what)
        unused = [name for name in unused if name not in examples]
    if options.unweighted or options.weight is not None:
        return
    if jobs.weights is None:
        _question_unit_weights(reading, unused, what)
    else:
        for name in unused:
            _note_changed_problem(reading, name, what)


def note_unused_of_vertices(
    unused: Sequence[Hashable], what: str, has_loads: bool, notes: Notes
) -> None:
    notes.leave_out(what, unused)
    for name in unused:
        if headings.is_capacity(name):
            notes.warn(f"the {what} {quoted(name)} is left out: {ALL_ALIKE}")
        elif not has_loads and headings.normalised(name) in headings.LOADS:
            notes.warn(
                f"the {what} {quoted(name)} is left out",
                Phrase("if it is dedicated load, give {}", Option("load", str(name))),
            )


def _note_changed_problem(reading: Reading, name: Hashable, what: str) -> None:
    """Warn of a column that would change the problem, beside weights that were found."""
    left_out = f"the {what} {quoted(name)} is left out"
    words = headings.words(name)
    warn, say = reading.notes.warn, reading.notes.say
    weight = Option("weight", reading.instance.table.weight_column)
    if "capacity" in words:
        warn(f"{left_out}: {ALL_ALIKE}")
    elif words[-1:] in (["unit"], ["units"]) and _varies(reading.instance, name):
        warn(
            f"{left_out}, so all numbers count as in one unit",
            "if they are not, write each with its own, as in 3 GB",
        )
    elif (
        what == "column"
        and headings.normalised(name) in headings.LOADS
        and _is_amount(reading, name)
    ):
        warn(
            left_out,
            Phrase("if it is work that machines have already, give it in {}", Option("loads")),
            Phrase(say("otherwise name the weight with {}"), weight),
        )
    elif headings.normalised(name) in REPEATS:
        warn(
            f"{left_out}, so each row is one job",
            Phrase(say("if that is meant, name the weight with {}"), weight),
        )


def _question_unit_weights(reading: Reading, unused: list[Hashable], what: str) -> None:
    """Ask for the weight. A table's words may be kinds of job; a graph's are colours and such."""
    options = reading.options
    # What only holds the records or their nested values is no weight.
    holders = {name.partition(".")[0] for name in nested_names(options)}
    holders |= {*str(options.records).split("."), "key"} if options.records else set()
    unused = [name for name in unused if name not in holders]
    amounts = [name for name in unused if _is_amount(reading, name)]
    words = [n for n in unused if what == "column" and n not in amounts and not headings.is_job(n)]
    if not amounts and not words:
        return
    # The likeliest goes first, as the advice names that.
    if (table := reading.jobs.table) and amounts:
        likely = likely_weight([table.columns[reading.column_of.get(name, 0)] for name in amounts])
        amounts.sort(key=lambda name: reading.column_of.get(name) != likely)
    question = which_weight([str(name) for name in (*amounts, *words)], what, reading.notes.say)
    if reading.options.for_object and what != "column":  # 1 is networkx's own default.
        reading.notes.warn(*prefixed("every weight is 1, but ", question))
        return
    # Numbers that name the jobs, or their machines today, call for other options than a weight.
    today = likely_current(table) if table else None
    is_explained = amounts and all(name == today or headings.is_job(name) for name in amounts)
    if (
        table
        and table.roles.may_list
        and (reading.guessed_table or is_explained)
        and (advice := reading.other_roles())
    ):
        among = listed([quoted(name) for name in amounts[:4]], "or")
        raise ReadError(
            f"the size may be in {among}" if amounts else "no sizes were found", *advice
        )
    raise ReadError(*question)


def _varies(instance: Instance, name: Hashable) -> bool:
    return len({as_text(value) for value in edge_column(instance, name).values} - {""}) > 1


def _is_amount(reading: Reading, name: Hashable) -> bool:
    cells = (cell for cell in _sample(reading, name) if as_text(cell).strip())
    return could_be_amount(next(cells, None))


def _sample(reading: Reading, name: Hashable) -> list[object]:
    """Return a column's cells for the first jobs, without coding all of a large table's."""
    table = reading.jobs.table
    if table and table.header and not reading.jobs.copies and name in reading.column_of:
        at = reading.column_of[name]
        return [row[at] if at < len(row) else "" for row in table.body.top]
    column = edge_column(reading.instance, name)
    return [column[row] for row in range(min(len(column), SAMPLE))]


def _further_machine(reading: Reading, name: Hashable) -> str | None:
    """Find a machine in this column which its own row's job does not have."""
    instance = reading.instance
    others = [
        text
        for row, text in enumerate(canonical(_sample(reading, name)))
        if text not in MARKS_FOR_NONE
        and all(text != str(instance.vertices[v]) for v in instance.machines[row])
    ]
    found = [] if reading.jobs.copies else _machines_among(reading, others, name)
    return found[0] if found else None


def _note_further_machines(reading: Reading, examples: dict[Hashable, str], what: str) -> None:
    """Advise all these columns at once, as stating the machines ends the question for the rest."""
    table, advice = reading.jobs.table, []
    if table and (more := [reading.column_of[n] for n in examples if n in reading.column_of]):
        wider = table.stating("machines", (*table.roles.machines, *more))
        advice = [Phrase("if so, give {}", wider), Phrase("if not, {}", table.as_read())]
    for name, example in examples.items():
        reading.notes.warn(
            f"the {what} {quoted(name)} may name a third machine, such as {quoted(example)}, "
            "but is left out",
            *advice,
        )


def _machines_among(reading: Reading, texts: list[str], heading: Hashable) -> list[str]:
    """Pick those that may be machines. Numbers would match numbered machines by chance."""
    ends = reading.instance.table.machine_columns or ("u", "v")
    words = [text for text in texts if not could_be_amount(text) and text not in NO_MACHINE]
    if all(
        headings.is_ranked(h) and headings.stem(h) == headings.stem(heading)
        for h in (heading, *ends)
    ):
        return texts
    if all(map(headings.is_machine, (heading, *ends))):
        numbers = texts if headings.is_ranked(heading) else []
        return words or [text for text in numbers if text in reading.known_names]
    are_mostly_known = words and 2 * sum(text in reading.known_names for text in words) > len(words)
    return words if are_mostly_known else []
