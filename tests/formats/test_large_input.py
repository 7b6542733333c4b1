"""No way in runs a line of Python for each row, and each gives what row by row gives."""

import io
from collections import Counter
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.formats.bulk.columns import MANY_ROWS
from gbp2w.formats.bulk.text import coded_text
from gbp2w.formats.cells.machines import machines_in, machines_in_all
from gbp2w.formats.objects import to_instance
from gbp2w.formats.tables.text_table import TextTable
from gbp2w.instance import job_ids
from tests.formats.test_bulk import OFTEN, everything, in_bulk, texts
from tests.line_count import lines_run
from tests.support.runs import examples

SIZES = (2 * MANY_ROWS, 3 * MANY_ROWS)


def edges(m):
    """The vertices grow in number too, so that a loop over them shows."""
    return [(i // 4 + 1, 7 * i % (m // 4) + 1, i % 9 + 1) for i in range(m)]


def file(top, row, bottom="", **options):
    def prepare(m):
        rows = (row.format(i=i, u=u, v=v, w=w) for i, (u, v, w) in enumerate(edges(m)))
        text = "\n".join([top.format(n=m // 4, m=m), *rows, bottom])
        return lambda: gbp2w.read(io.StringIO(text), **options)

    return prepare


def held_in(holder):
    def prepare(m):
        graph = holder(edges(m))
        return lambda: to_instance(graph, None, None, None)

    return prepare


JOBS = "job,replica1,replica2,size"
ROUTES = {
    "edge list": file("# made today", "{u} {v} {w}"),
    "both directions": file("u,v,weight", "{u},{v},{w}\n{v},{u},{w}", merge_directions=True),
    "jobs": file(JOBS, "j{i},h{u},h{v},{w} GB"),
    "jobs with one machine": file(JOBS, "j{i},h{u},,{w}"),
    "jobs and a total": file(JOBS, "j{i},h{u},h{v},{w}", "Total,,,1"),
    "an empty third machine": file(JOBS + ",replica3", "j{i},h{u},h{v},{w},"),
    "machines in a cell": file("job,replicas,size", "j{i},db-{u};db-{v},{w}"),
    "lists in a cell": file("job,replicas,size", "j{i},\"['h{u}', 'h{v}']\",{w}"),
    "copies": file("topic,partition,broker,size", "t{w},{i},{u},{w}\nt{w},{i},{v},"),
    "tuples": held_in(list),
    "an array": held_in(np.array),
    "a frame": held_in(lambda rows: pd.DataFrame(rows, columns=["u", "v", "weight"])),
    "a frame of lists": held_in(
        lambda rows: pd.DataFrame([([u, v], w) for u, v, w in rows], columns=["hosts", "size"])
    ),
}


@pytest.mark.parametrize("route", ROUTES)
def test_the_lines_run_do_not_grow_with_the_rows(route):
    small, large = map(ROUTES[route], SIZES)
    small()
    assert lines_run(large) - lines_run(small) < (SIZES[1] - SIZES[0]) / 8  # a block takes a few


PIECES = [*"ab1-,;|/+&'\"()[]{} \n\xa0", "none", "N/A", " and ", ", "]
PAIRS = st.tuples(
    st.sampled_from(["", "", "[", "(", "{'", " "]),
    st.sampled_from(["a", "db-1", "-", "none", ""]),
    st.sampled_from(["", ";", ", ", " ", "+", "/", "', '"]),
    st.sampled_from(["b", "é", "-", "and", "b c", ""]),
    st.sampled_from(["", "", "]", ")", "'}"]),
)
TEXT_CELLS = (PAIRS | st.lists(st.sampled_from(PIECES), max_size=5)).map("".join)
LISTS = st.lists(st.sampled_from(["a", 1, None, (1, 2)]), max_size=3)


@examples(3)
@given(st.lists(TEXT_CELLS) | st.lists(LISTS) | st.lists(st.integers()), st.booleans())
def test_machines_are_split_as_they_are_cell_by_cell(cells, is_plural):
    listed = [machines_in(cell, is_plural) for cell in cells]
    counts, pairs = machines_in_all(cells, is_plural)
    assert counts.tolist() == list(map(len, listed))
    assert pairs.tolist() == [[*names, "", ""][:2] for names in listed]


def test_one_column_of_machines_is_read_as_it_is_row_by_row():
    taken = Counter()
    jobs = st.sampled_from(["j1", "j2", "j3", "j4", " j1", "Total"])
    hosts = st.sampled_from([["a", "b", "c"], ["a;b", "a", "[b, c]"], ["a", "b", "", "-", "sum"]])

    @given(hosts, st.sampled_from([["1"], ["1", "1.0", "2", ""]]), st.data())
    def check(machines, sizes, data):
        row = st.tuples(jobs, st.sampled_from(machines), st.sampled_from(sizes))
        rows = data.draw(st.lists(row, min_size=1, max_size=5))
        text = data.draw(texts(["job", "hosts", "size"], rows))
        careful = everything(lambda: gbp2w.read(io.StringIO(text)))
        by_row = patch.object(TextTable, "regular", autospec=True, side_effect=TextTable.regular)
        with in_bulk(), by_row as regular:
            assert everything(lambda: gbp2w.read(io.StringIO(text))) == careful
        taken[not regular.called and "machines in column" in careful] += 1

    check()
    assert taken[True] > taken.total() * OFTEN


@given(st.lists(st.tuples(st.text("abc", min_size=1, max_size=2), st.integers(1, 3))), st.data())
def test_copies_in_any_order_make_their_jobs(jobs, data):
    jobs = dict(enumerate([("ab", 1), *jobs]))
    copies = [
        (job, host, size if at == 0 else data.draw(st.sampled_from([size, f"{size}.0", ""])))
        for job, (hosts, size) in jobs.items()
        for at, host in enumerate(hosts)
    ]
    copies = data.draw(st.permutations(copies))
    text = "job,host,size\n" + "".join(f"{job},{host},{size}\n" for job, host, size in copies)
    instance = gbp2w.read(io.StringIO(text))
    order = list(dict.fromkeys(job for job, _, _ in copies))
    hosts = {job: [host for of, host, _ in copies if of == job] for job in order}
    assert job_ids(instance) == list(map(str, order))
    assert list(instance.rows()) == [(hosts[j][0], hosts[j][-1], jobs[j][1]) for j in order]


@pytest.mark.parametrize("blank", [",", '"",""', " ,\xa0"])
def test_only_a_row_of_blank_cells_makes_a_blank_column_step_aside(blank):
    assert coded_text("a,\nb,\n", 0, ",", 2, [[1]])[0].values == [""]
    for text in (f"{blank}\na,\n", f"a,\n{blank}\nb,\n", f"a,\n{blank}"):
        assert coded_text(text, 0, ",", 2, [[1]]) is None
