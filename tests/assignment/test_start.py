"""A start: what is read as one, what is said of it, and what is moved."""

import csv
import io
import json
import pickle

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.reading.test_bad_input import assert_refused
from tests.support import strategies
from tests.support.oracle import makespan_of

JOBS = "job,size,host1,host2\nx,5,a,b\ny,2,a,c\nz,1,b,c\n"
TODAY = "job,size,host1,host2,current\nx,5,a,b,a\ny,2,a,c,a\nz,1,b,c,\n"
HEADS = ["a", "a", None]


def read(text):
    return gbp2w.read(io.StringIO(text))


@given(strategies.two_weights | strategies.many_weights, st.data())
def test_the_answer_is_no_worse_and_its_moves_are_counted(rows, data):
    start = [data.draw(st.sampled_from([u, v, u, v, None])) for u, v, _ in rows]
    method = data.draw(st.sampled_from(["auto", "paper"]))
    solution = gbp2w.solve(rows, start=start, method=method)
    old = [i for i, head in enumerate(start) if head is not None]
    assert solution.start_heads == start
    assert solution.start_makespan == makespan_of([rows[i] for i in old], [start[i] for i in old])
    assert solution.moved == [i for i in old if solution.heads[i] != start[i]]
    assert solution.moved_weight == sum(rows[i][2] for i in solution.moved)
    if len(old) == len(rows):
        assert solution.makespan <= solution.start_makespan
        assert bool(solution.moved) == (solution.makespan < solution.start_makespan)


@pytest.mark.parametrize(
    "start",
    [
        HEADS,
        ("a", "a", ""),
        np.array(["a", "a", "-"]),
        {"heads": HEADS},
        {"y": "a", "x": "a"},
        [{"job": "y", "head": "a"}, {"job": "x", "head": "a"}],
        pd.Series(["a", "a", np.nan]),
        pd.Series({"y": "a", "x": "a"}),
        pd.read_csv(io.StringIO(TODAY)).convert_dtypes()[::-1],
        pl.read_csv(io.StringIO(TODAY)),
        pl.Series(HEADS),
        pa.table({"Current Host": HEADS, "job": ["x", "y", "z"]}),
        read(TODAY),
    ],
    ids=lambda start: type(start).__name__,
)
def test_each_kind_of_object(start):
    solution = gbp2w.solve(read(JOBS), start=start)
    assert (solution.start_heads, solution.warnings) == (HEADS, ())
    assert (solution.start_makespan, solution.makespan, solution.moved) == (7, 5, [1])


@pytest.mark.parametrize(
    "text",
    [
        TODAY,
        "task,head\ny,a\nx,a\n",
        "job;head\ny;a\nx;a\n",
        "job\tcurrent\ny\ta\nx\ta\nz\tN/A\n",
        "size,head\n2,a\n5,a\n",
        "u,v,head\nc,a,a\nb,a,a\n",
        '["a", "a", null]',
        '{"x": "a", "y": "a"}',
    ],
)
def test_each_kind_of_file(text, file):
    solution = gbp2w.solve(read(JOBS), start=file(text, "start"))
    assert (solution.start_heads, solution.warnings) == (HEADS, ())


@pytest.mark.parametrize("text", ["head\na\n\nc\n", 'head\na\n""\nc\n', "a\n\nc\n"])
def test_an_empty_cell_in_the_only_column_keeps_its_place(text):
    assert gbp2w.solve(read(JOBS), start=io.StringIO(text)).start_heads == ["a", None, "c"]


def test_a_frame_whose_empty_cell_made_floats_of_its_machines():
    frame = pd.DataFrame({"u": [1, 1], "v": [2, 3], "current": [2, None]})
    for start in (frame, frame.copy(), frame["current"]):
        assert gbp2w.solve(frame, start=start).start_heads == [2, None]
    assert gbp2w.solve(read("u,v\n1,2\n1,3\n"), start=frame).start_heads == ["2", None]


@pytest.mark.parametrize(
    ("today", "heads", "warnings"),
    [
        ("z,1,c,b\nx,5,a,b\nw,1,a,b", ["c", "b", None], ["1 row left out, as the instance has no"]),
        ("x,6,a,b\ny,2,a,c\nz,1,b,c", ["b", "a", "c"], ["of 1 job have changed"]),
        ("x,5,d,b\ny,2,a,c\nz,1,b,c", ["b", "a", "c"], ["of 1 job have changed"]),
        ("x,5,a,d\ny,2,a,c\nz,1,b,c", [None, "a", "c"], ["changed", "1 job can no longer stay"]),
    ],
)
def test_jobs_come_go_grow_and_change_machines(today, heads, warnings):
    earlier = gbp2w.solve(read(JOBS), start=["b", "a", "c"])
    table = "job,size,host1,host2,head\nx,5,a,b,b\ny,2,a,c,a\nz,1,b,c,c\n"
    for start in (earlier, io.StringIO(table)):
        solution = gbp2w.solve(read(f"job,size,host1,host2\n{today}\n"), start=start)
        assert solution.start_heads == heads
        assert len(solution.warnings) == len(warnings)
        assert all(map(str.__contains__, solution.warnings, warnings))


def test_without_ids_a_job_is_known_by_its_ends_and_first_by_its_weight():
    earlier = gbp2w.solve([((0, 1), "b", 5), ((0, 1), "b", 4)], start=[(0, 1), "b"])
    solution = gbp2w.solve([("b", (0, 1), 3), ("b", "c", 1), ("b", (0, 1), 5)], start=earlier)
    assert solution.start_heads == ["b", None, (0, 1)]


@pytest.mark.parametrize(
    ("start", "warning"),
    [
        (["a", "a"], "2 heads for 3 jobs, so the last 1 must be new"),
        ({"heads": ["a", "a", "c"], "makespan": 5}, "states the makespan 5, but has 7 here"),
        (pd.DataFrame({"task": [1, 2, 3], "head": HEADS}), "in the instance's order"),
        (pd.DataFrame({"job": ["x"], "current": ["b"], "head": ["a"]}), "'current' is left out"),
        (pd.DataFrame({"job": ["x", "x"], "head": ["a", "b"]}), "row 2 has the job 'x'"),
    ],
)
def test_a_doubt_is_a_warning(start, warning):
    solution = gbp2w.solve(read(JOBS), start=start)
    assert solution.start_heads[0] == "a"
    assert [warning in said for said in solution.warnings] == [True]
    assert gbp2w.solve(solution.instance).warnings == ()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('["a", "a", "b", "c"]', "4 heads for 3 jobs"),
        ('["a", "b"]', "row 2 (job 'y', for 'a' or 'c') is 'b', which is neither"),
        ("job,head\nx,d\ny,d\n", "(one of 2 such heads); correct it, or leave it empty"),
        ("job,host1,host2,head\nx,a,d,c\n", "'c', which is neither"),
        ("job,head\np,a\n", "none of its jobs"),
        (JOBS, "a 'head' or 'current' column"),
        ('{"format": "gbp2w-solution/1", "status": "fail"}', "FAIL"),
        ('{"nodes": [], "links": []}', "not a solution"),
        ('{"heads": ["a"', "cut off"),
    ],
)
def test_a_start_that_cannot_be_used_is_refused(text, cause, cli, file):
    assert_refused(cli("solve", file(JOBS), "--start", file(text, "old.txt")), "old.txt", cause)


@pytest.mark.parametrize(
    "start",
    [
        7,
        {"a"},
        nx.empty_graph("a"),
        {"x": "a"},
        np.zeros((1, 2)),
        [["a"]],
        gbp2w.decide([("a", "b", 2)], 1),
    ],
)
def test_an_object_that_is_no_start_is_refused(start):
    with pytest.raises(gbp2w.InputError, match=r"^start: "):
        gbp2w.solve([("a", "b", 2)], start=start)


def test_the_summary_and_the_tables_mark_the_moves(cli, file, tmp_path):
    jobs, plan = file(TODAY), tmp_path / "plan.csv"
    assert "--current current" in cli("solve", jobs).out
    out = cli("solve", jobs, "--start", jobs, "-o", plan).out
    for line in (
        "before       7, without the new jobs",
        "moves        1 move, of size 2 in all; the fewest of any plan with a makespan this low "
        "(proved and checked)",
        "new          1 job, of size 1 in all",
        "changes      move y (2) from a to c",
    ):
        assert line in out.splitlines()
    marks = [row[-2:] for row in csv.reader(plan.read_text().splitlines())]
    assert marks == [["previous_head", "moved"], ["a", "False"], ["a", "True"], ["", "False"]]
    assert cli("verify", jobs, plan).status == 0

    assert "0 moves" in cli("solve", plan, "--start", plan, "-o", tmp_path / "next.xlsx").out
    header, *rows = openpyxl.load_workbook(tmp_path / "next.xlsx").active.values
    assert header[4:] == ("current", "head", "previous_head", "moved")
    assert all(row[-3] == row[-2] and row[-1] is False for row in rows)
    assert "0 moves" in cli("solve", jobs, "--start", tmp_path / "next.xlsx").out


def test_the_document_only_gains_the_moves(cli, file):
    jobs = file(TODAY)
    with_start = json.loads(cli("solve", jobs, "--start", jobs, "--json").out)
    without = json.loads(cli("solve", jobs, "--json").out)
    assert with_start.keys() == {*without, "moves", "previous_heads"}
    assert with_start["format"] == "gbp2w-solution/1"


def test_nothing_of_the_input_is_overwritten(cli, file, tmp_path):
    jobs, start = file("u,v,weight,moved\na,b,1,May\n"), file('["b"]', "start.json")
    assert_refused(cli("solve", jobs, "--start", start, "-o", start), "an input")
    cli("solve", jobs, "--start", start, "-o", tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().split() == [
        "u,v,weight,original_moved,head,previous_head,moved",
        "a,b,1,May,b,b,False",
    ]


def test_the_instance_is_its_own_start_in_any_shape_and_with_its_options(cli, file):
    copies = "shard,host,size,current\ns,ł,5,ł\ns,b,5,ł\nt,ł,5,ł\nt,c,5,ł\n".encode("cp1250")
    status, out, err = cli("solve", (jobs := file(copies)), "--start", jobs, "--encoding", "cp1250")
    assert (status, err) == (0, "")
    assert "moves        1 move," in out


def test_an_interrupted_answer_keeps_its_start_and_pickles():
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    with pytest.raises(gbp2w.Interrupted) as stop:
        gbp2w.solve([("a", "b", 2)] * 5, start=["a"] * 4, progress=press_ctrl_c)
    solution = pickle.loads(pickle.dumps(stop.value.solution))
    assert solution.start_makespan == 8
    assert "must be new" in solution.warnings[-1]


def test_without_a_start_there_are_no_moves_to_tell():
    solution = gbp2w.solve(read(TODAY))
    told = solution.start_heads, solution.start_makespan, solution.moved, solution.moved_weight
    assert told == (None,) * 4


@pytest.mark.parametrize(
    "document",
    [
        ["a", "b", "b"],
        {"heads": ["a", "a", "b"], "certificate": {"prices": [0, -1, 0]}},
        "job,head\nx,a\nz,b\n",
    ],
)
def test_a_rejection_calls_the_job_by_its_id(document, file):
    solution = file(document) if isinstance(document, str) else document
    assert "row 2 (job 'y', for 'a' or 'c')" in gbp2w.verify(read(JOBS), solution).message


@pytest.mark.parametrize("head", [np.int64(0), pd.NA, np.array([0, 1])], ids=repr)
def test_a_head_that_compares_oddly_is_rejected(head):
    assert "neither of its ends" in gbp2w.verify([((0, 1), "b", 1)], [head]).message
