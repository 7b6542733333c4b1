"""A solution's table is matched to the instance by what its rows say, and not by their order."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w

JOBS = "job,u,v,weight\nbig,a,b,9\nsmall,a,b,1\nown,a,a,8\n"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("job,u,v,weight,head\nsmall,a,b,1,b\nbig,a,b,9,a\nown,a,a,8,a\n", "load 17"),
        ("job,head\nown,a\nsmall,a\nbig,b\n", "makespan 9"),
        ("head;size;to;from\na;8;a;a\na;1,0;a;b\nb;9;b;a\n", "makespan 9"),
        ("job,weight,head\nbig,9,b\nsmall,1,a\nown,8,a\nTotal,18\n", "makespan 9"),
        ("head\nb\na\na\n", "makespan 9"),
        ("job,u,v,weight,head\nbig,a,b,1,a\nsmall,a,b,9,b\nown,a,a,8,a\n", "'big' of size 1"),
        ("u,v,weight,head\na,b,8,b\na,b,1,a\na,a,8,a\n", "size 8 for 'a' or 'b', but"),
        ("job,head\nbig,b\nbig,b\nown,a\n", "line 3"),
        ("job,head\nbig,b\nown,a\n", "none for row 2"),
        ("job,head\nbig,c\nsmall,a\nown,a\n", "neither of its machines"),
    ],
)
def test_a_table_is_judged_by_what_it_says(table, message, file):
    verdict = gbp2w.verify(gbp2w.read(file(JOBS)), file(table, "answer.csv"), max_load=9)
    assert message in verdict.message
    assert (verdict.ok, verdict.warnings) == (message == "makespan 9", ())


def test_rows_that_cannot_be_told_apart_are_refused_if_that_could_change_a_load(file):
    jobs = gbp2w.read(file(JOBS))
    with pytest.raises(gbp2w.InputError, match="could change a load"):
        gbp2w.verify(jobs, file("u,v,head\na,a,a\na,b,b\na,b,a\n", "s"))
    assert gbp2w.verify(jobs, file("u,v,head\na,b,b\na,a,a\na,b,b\n", "s")).makespan == 10


def test_a_weight_that_is_written_out_longer_than_an_input_may_be_is_matched(cli, file, tmp_path):
    jobs, answer = file("u,v,weight\na,b,1e200\na,b,1\n"), tmp_path / "answer.csv"
    assert cli("solve", jobs, "-o", answer).status == 0
    assert gbp2w.verify(gbp2w.read(jobs), answer).makespan == 10**200


END = st.sampled_from("abc")


@given(st.lists(st.tuples(END, END, st.integers(0, 3), st.booleans()), min_size=1), st.randoms())
def test_the_order_of_the_rows_changes_nothing(tmp_path_factory, rows, random):
    jobs, heads = [row[:3] for row in rows], [row[row[3]] for row in rows]
    lines = [f"{u},{v},{w},{head}\n" for (u, v, w), head in zip(jobs, heads, strict=True)]
    random.shuffle(lines)
    path = tmp_path_factory.getbasetemp() / "shuffled.csv"
    path.write_text("u,v,weight,head\n" + "".join(lines))
    assert gbp2w.verify(jobs, path).makespan == gbp2w.verify(jobs, heads).makespan
