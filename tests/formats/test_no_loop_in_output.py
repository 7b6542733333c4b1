"""No line of Python runs once for each job when an answer is written, summed up or read back."""

import csv
import io
from functools import partial

import pytest

import gbp2w
from gbp2w.cli.summary import summary
from gbp2w.formats.notes import Notes
from gbp2w.formats.output.writing import SOLUTION_WRITERS, VERTEX_TABLE_WRITERS
from gbp2w.formats.solution_files import read_solution
from tests.line_count import lines_run

FEW, MANY = 8_000, 16_000
MACHINES = 20
NOTES = ["", "a, b", 'say "x"', "=1+1", "-3", "<é>"]
TABLES = {
    "edges": ("u v weight", lambda row, u, v: (u, v, 1 + row % 2)),
    "jobs": ("job u v weight team", lambda row, u, v: (f"j{row}", u, v, 1 + row % 2, row % 7)),
    "two-line notes": ("job u v weight note", lambda row, u, v: (f"j{row}", u, v, 1, "a\nb")),
    "awkward": (
        "job size host1 host2 note",
        lambda row, u, v: (
            f"=é{row}" if row % 9 else "",
            f"{row % 2}.5 GB",
            f"é,{u}",
            f"é,{v}",
            NOTES[row % len(NOTES)],
        ),
    ),
}


def as_text(rows):
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows(rows)
    return file.getvalue()


@pytest.fixture(scope="module", params=TABLES)
def solutions(request):
    header, cells = TABLES[request.param]

    def solved(count):
        rows = [cells(i, f"m{i % MACHINES}", f"m{i // 7 % MACHINES}") for i in range(count)]
        return gbp2w.solve(gbp2w.read(io.StringIO(as_text([header.split(), *rows]))))

    return solved(FEW), solved(MANY)


def written(writer, solution):
    writer.check(solution.instance)
    writer.write(solution, file := io.StringIO())
    return file.getvalue()


def lines_per_row(few, many):
    """Work in blocks adds a little, and a loop over the rows adds 1 or more."""
    few()
    return (lines_run(many) - lines_run(few)) / (MANY - FEW)


ROUTES = {
    **{
        ending: partial(written, SOLUTION_WRITERS[ending])
        for ending in (".csv", ".graphml", ".dot")
    },
    "vertex table": partial(written, VERTEX_TABLE_WRITERS[".csv"]),
    "summary": lambda solution: summary(solution, "jobs.csv", False, True, ""),
}


@pytest.mark.parametrize("route", ROUTES)
def test_writing(route, solutions):
    assert lines_per_row(*(partial(ROUTES[route], solution) for solution in solutions)) < 0.3


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "reversed"])
def test_reading_an_answer(step, solutions):
    def reader(solution):
        header, *rows = csv.reader(io.StringIO(written(SOLUTION_WRITERS[".csv"], solution)))
        text = as_text([header, *rows[::step]])
        return lambda: read_solution(solution.instance, io.StringIO(text), Notes())

    assert lines_per_row(*map(reader, solutions)) < 0.3
