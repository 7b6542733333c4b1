"""However a table's rows and columns are shuffled or renamed: the true answer, or a refusal."""

import csv
import io
from collections import Counter

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.support.runs import examples

# Small numbers everywhere, so that columns resemble each other as much as they can.
MACHINES = st.sampled_from([["a", "b", "c"], ["1", "2", "3"]])
IDS = {
    "job": lambda i: [f"j{i}"],
    "shard": lambda i: [str(i + 1)],
    "topic,partition": lambda i: ["AB"[i % 2], str(i // 2)],
    "index,shard": lambda i: [str(i % 2), str(i // 2)],
    "tenant,shard": lambda i: ["xy"[i % 2], str(i // 2)],
    "": lambda i: [],
}
OTHER_HEADINGS = ["job_id", "Name", "key", "c1", "c2", "c3", "c4", "c5", "Thing"]


def as_file(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return io.StringIO(text.getvalue())


@st.composite
def answers(draw):
    """An instance, each job's head, and the table of both with some of its columns."""
    names, ids = draw(MACHINES), draw(st.sampled_from(list(IDS)))
    pair = st.lists(st.sampled_from(names), min_size=2, max_size=2, unique=True)
    jobs = draw(st.lists(st.tuples(st.sampled_from("1235"), pair), min_size=2, max_size=6))
    in_one_cell = draw(st.booleans())
    header = [*filter(None, ids.split(",")), "size"]
    header += ["replicas"] if in_one_cell else ["host1", "host2"]
    rows = [
        [*IDS[ids](i), size, *([";".join(ends)] if in_one_cell else ends)]
        for i, (size, ends) in enumerate(jobs)
    ]
    instance = gbp2w.read(as_file([header, *rows]))
    heads = [draw(st.sampled_from(ends)) for _, ends in jobs]

    kept = draw(st.lists(st.sampled_from(range(len(header))), min_size=1, unique=True))
    other = draw(st.permutations(OTHER_HEADINGS))
    top = [other[at] if draw(st.booleans()) else header[at] for at in kept]
    body = draw(
        st.permutations(
            [[row[at] for at in kept] + [h] for row, h in zip(rows, heads, strict=True)]
        )
    )
    turn = draw(st.integers(0, len(kept)))
    table = [row[turn:] + row[:turn] for row in [[*top, "head"], *body]]
    return instance, heads, table, len(kept) == len(header) and set(top) <= set(header)


def loads_of(instance, heads):
    loads = Counter()
    for (_, weight), head in zip(instance.jobs(), heads, strict=True):
        loads[head] += weight
    return loads


def test_the_verdict_is_the_true_one_or_a_refusal():
    outcomes = Counter()

    @examples(10)
    @given(answers())
    def check(answer):
        instance, heads, table, is_whole = answer
        try:
            verdict = gbp2w.verify(instance, as_file(table))
            start = gbp2w.solve(instance, start=as_file(table), time_limit=0).start_heads
        except gbp2w.InputError:
            assert not is_whole
            outcomes["refused"] += 1
            return
        assert (verdict.ok, verdict.makespan) == (True, max(loads_of(instance, heads).values()))
        assert loads_of(instance, start) == loads_of(instance, heads)
        assert start == heads or not (is_whole and instance.table.id_columns)
        outcomes["matched"] += 1

    check()
    assert outcomes["matched"] > outcomes["refused"] > 0


def read(text):
    return gbp2w.read(io.StringIO(text))


FOUR = "job,size,host1,host2\nw,6,p,q\nx,6,p,q\ny,1,p,q\nz,1,p,q\n"
TOPICS = "topic,partition,size,replicas\nA,0,6,p;q\nA,1,1,p;q\nB,0,6,p;q\nB,1,1,p;q\n"


@pytest.mark.parametrize(
    ("jobs", "solution"),
    [
        (FOUR, "job_id,head\ny,p\nw,q\nz,p\nx,q\n"),
        (FOUR, "head,what\np,y\nq,w\np,z\nq,x\n"),
        (FOUR, {"y": "p", "w": "q", "z": "p", "x": "q"}),
        (FOUR, pd.Series({"y": "p", "w": "q", "z": "p", "x": "q"})),
        (FOUR, pd.DataFrame({"task": list("ywzx"), "head": list("pqpq")})),
        (FOUR, pd.Series(list("qqpp"))),
        (TOPICS, "topic,partition,head\nA,0,q\nA,1,p\nB,1,p\nB,0,q\n"),
        (TOPICS, "t,n,head\nA,0,q\nA,1,p\nB,1,p\nB,0,q\n"),
        (TOPICS, {("A", 0): "q", ("A", 1): "p", ("B", 1): "p", ("B", 0): "q"}),
        (TOPICS, {"A/0": "q", "A/1": "p", "B/1": "p", "B/0": "q"}),
    ],
)
def test_a_shuffled_plan_that_breaks_the_limit_is_rejected(jobs, solution):
    given = io.StringIO(solution) if isinstance(solution, str) else solution
    assert gbp2w.verify(read(jobs), given, max_load=7).message.endswith("'q' has load 12, above 7")


@pytest.mark.parametrize(
    ("jobs", "solution", "cause"),
    [
        (FOUR, "job_id,head\nY-1,p\nW-2,q\nZ-3,p\nX-4,q\n", "none of its jobs"),
        (FOUR, ",head\n2,p\n0,q\n3,p\n1,q\n", "none of its jobs|resemble"),
        (TOPICS, "topic,head\nA,q\nA,p\nB,p\nB,q\n", "could change a load"),
    ],
)
def test_position_never_stands_in_for_what_the_table_says(jobs, solution, cause):
    with pytest.raises(gbp2w.InputError, match=cause):
        gbp2w.verify(read(jobs), io.StringIO(solution))


def test_swapped_weights_are_rejected_under_any_heading_for_the_ids():
    table = "what,size,head\ny,6,p\nw,1,q\nz,1,q\nx,6,q\n"
    assert (
        "'y' of size 6, but the instance has row 3"
        in gbp2w.verify(read(FOUR), io.StringIO(table)).message
    )


def test_an_edited_note_does_not_unmatch_a_row():
    jobs = read("job,size,host1,host2,team\nx,6,p,q,red\ny,1,p,q,blue\n")
    assert gbp2w.verify(jobs, io.StringIO("job,team,head\ny,green,p\nx,red,q\n")).makespan == 6


@pytest.mark.parametrize(("size", "is_right"), [("4000", True), ("4", False)])
def test_a_solutions_weights_are_in_the_unit_of_its_own_heading(size, is_right):
    jobs = read("job,size (GB),host1,host2\nx,4,p,q\n")
    assert gbp2w.verify(jobs, io.StringIO(f"job,size (MB),head\nx,{size},p\n")).ok == is_right


@pytest.mark.parametrize("solution", ["job,head\nx,7.0\n", '["7.0"]', "[7.0]", '{"x": 7.0}'])
def test_a_head_that_pandas_made_a_float(solution):
    assert gbp2w.verify(read("job,host1,host2\nx,7,8\n"), io.StringIO(solution)).makespan == 1


def test_a_start_is_matched_by_its_whole_id_and_its_moves_are_called_by_it(cli, file):
    copies = "".join(f"{index},0,3,{node}\n" for index in "abcd" for node in ("p", "q"))
    start = file("index,shard,current\nd,0,q\nb,0,p\nc,0,p\na,0,p\n", "start.csv")
    jobs = file("index,shard,size,node\n" + copies)
    assert gbp2w.solve(gbp2w.read(jobs), start=start).start_heads == ["p", "p", "p", "q"]
    assert "/0 (3) from p to q" in cli("solve", jobs, "--start", start).out


def test_drifted_weights_without_ids_are_taken_in_order_only_if_the_rows_are():
    jobs = read("u,v,weight\np,q,7\np,q,2\nq,r,4\n")
    solution = gbp2w.solve(jobs, start=io.StringIO("u,v,weight,head\np,q,6,p\np,q,1,q\nq,r,4,r\n"))
    assert solution.start_heads == ["p", "q", "r"]
    assert "in the instance's order" in solution.warnings[0]
    with pytest.raises(gbp2w.InputError, match="could change a load"):
        gbp2w.solve(jobs, start=io.StringIO("u,v,weight,head\nq,r,4,r\np,q,6,p\np,q,1,q\n"))


def test_a_name_that_looks_like_a_formula_survives_solving_an_answer_again(cli, file, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    cli("solve", file("job,size,host1,host2\n=x,5,-p,q\ny,5,-p,q\n"), "-o", first)
    assert gbp2w.read(first).vertices == ["-p", "q"]
    cli("solve", first, "-o", second)
    assert second.read_text() == first.read_text()
