"""Questions about the machines' names."""

import re
from numbers import Integral

from gbp2w.errors import quoted
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Clause, Option, Phrase
from gbp2w.reading.options import one_or_many
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.values.lists import BRACKETED
from gbp2w.reading.values.names import NO_MACHINE, near_twins

MAY_MEAN_NONE = NO_MACHINE | {
    *("NA", "na", "NaN", "nan", "nil", "?", "TBD", "unassigned", "#N/A", "#REF!", "#VALUE!")
}
ANY_MACHINE = {"*", "any", "Any", "ANY"}
LIST_MARKS = (",", ";", "|", "/", "+", "&", " and ", " or ")
BETWEEN_NAMES = re.compile(r"\s*[,;|/+&]\s*|\s+(?:and|or)\s+")
PLAIN_LIST = re.compile(r"\S[;|]|\S,\S")  # A name such as "Austin, TX" does not match this.
QUOTED_NAME = re.compile(r"""\n((['"\u2018\u201c]).*['"\u2019\u201d]|\[.*\]|\{.*\})(?=\n)""")
COMMENT_MARK = re.compile(r"\n((?://|/\*|;|--(?=[ \n])).*)")


def do_names_nearly_agree(reading: Reading) -> None:
    """Warn of two that differ only in case, width, spaces or a full stop, or as 1 and "1.0" do."""
    names, vertices = reading.names, reading.instance.vertices
    many = reading.notes.say("vertices")
    if 0 < len(names) < len(vertices):
        numbers = {str(name): name for name in vertices if isinstance(name, Integral)}
        if text := next(filter(numbers.__contains__, names), None):
            reading.notes.warn(f"{numbers[text]} and {quoted(text)} are read as two {many}")
    if twins := near_twins(names):
        reading.notes.warn(f"{quoted(twins[0])} and {quoted(twins[1])} are read as two {many}")


def does_a_name_mean_none_or_any(reading: Reading, table: Table) -> None:
    doubtful = MAY_MEAN_NONE | ANY_MACHINE if table.is_job_list else MAY_MEAN_NONE
    marks = doubtful.intersection(reading.names) - set(
        map(str, one_or_many(reading.options.exclude))
    )
    if wildcards := marks & ANY_MACHINE:
        reading.notes.warn(
            f"{quoted(min(wildcards))} is read as one machine's name",
            "if it means every machine, list them",
        )
    if name := min(marks - ANY_MACHINE, default=""):
        advice = "leave the cell empty" if table.is_job_list else "name the other at both ends"
        reading.notes.warn(f"{quoted(name)} is read as a machine", f"if it means none, {advice}")


def is_a_name_a_list(reading: Reading) -> None:
    """Warn of a name that holds other machines' names, or in a table, the marks of a list."""
    options, table = reading.options, reading.jobs.table
    if options.split == "none" or not any(mark in reading.names_text for mark in LIST_MARKS):
        return
    known, is_doubted = set(reading.names), reading.guessed_table or options.split is not None
    for name in reading.names:
        parts = BETWEEN_NAMES.split(name[1:-1] if BRACKETED.fullmatch(name) else name)
        holds_names = len(parts) > 1 and sum(part in known for part in parts) > (table is None)
        if holds_names or (is_doubted and PLAIN_LIST.search(name)):
            mark = next((mark for mark in LIST_MARKS if mark in name), ",")
            splits: Clause = Phrase("give {} or {}", Option("split", mark), Option("split", "none"))
            if options.split is not None or reading.jobs.has_several_in_a_cell:
                splits = "if so, rewrite its column, with one mark between names and nothing else"
            is_likely_mark = mark in ",;|" and reading.guessed_table and not holds_names
            reading.notes.warn(
                f"{quoted(name)} is read as one machine, but looks like a list of them",
                *(reading.other_roles() if is_likely_mark else []),
                *([splits] if table else []),
            )
            return


def has_a_name_quotes_or_a_remark(reading: Reading, table: Table) -> None:
    if reading.options.for_object:
        return
    together, warn = reading.names_text, reading.notes.warn
    if match := QUOTED_NAME.search(together):
        if match[2]:
            warn(f"the name {match[1][:40]} keeps its quotes", "a CSV's quotes are plain ones: \"")
        elif not PLAIN_LIST.search(match[1]):  # A list has its own warning.
            warn(f"the name {quoted(match[1])} keeps its brackets", *reading.other_roles())
    if match := COMMENT_MARK.search(together):
        warn(f"{quoted(match[1])} is read as a machine", "a comment starts with # or %")
    for name, before in re.findall(r"\n((.*?) #.*)", together) if " #" in together else ():
        if before.strip() in reading.known_names:
            warn(f"{quoted(name)} is read as one name", "put a comment on a line of its own")
            return
