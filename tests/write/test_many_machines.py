"""Jobs with three or more machines, from every shape of table to the answer's files and back."""

import pytest

import gbp2w
from gbp2w.core import limits

JOBS = [(("a", "b", "c"), 5), (("b", "c"), 4), (("a", "c", "d", "b"), 3), (("d",), 2)]
RECORDS = [{"job": f"j{i}", "size": w, "machines": list(own)} for i, (own, w) in enumerate(JOBS)]
SHAPES = {
    "columns": "job,size,host1,host2,host3,host4\nw,5,a,b,c,\nx,4,b,c,,\ny,3,a,c,d,b\nz,2,d,,,\n",
    "lists": "job,size,replicas\nw,5,a;b;c\nx,4,b;c\ny,3,a;c;d;b\nz,2,d\n",
    "copies": "shard,host,size\n"
    + "".join(f"s{i},{host},{w}\n" for i, (own, w) in enumerate(JOBS) for host in own),
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("shape", SHAPES)
def test_an_answer_verifies_and_is_a_start_that_moves_nothing(shape, suffix, cli, file, tmp_path):
    path, answer = file(SHAPES[shape]), tmp_path / f"answer.{suffix}"
    instance = gbp2w.read(path)
    assert (list(instance.jobs()), instance.origin.warnings) == (JOBS, ())
    assert cli("solve", path, "-o", answer).status == 0
    assert gbp2w.verify(instance, answer).makespan == 5
    assert gbp2w.solve(instance, start=answer).moved == []
    if suffix != "json":
        assert list(gbp2w.read(answer).jobs()) == JOBS


@pytest.mark.parametrize("suffix", ["graphml", "dot"])
def test_a_graph_file_is_refused_before_the_search(suffix, cli, file, tmp_path, monkeypatch):
    monkeypatch.setattr("gbp2w.run.solve.scale", None)
    result = cli("solve", file(SHAPES["lists"]), "-o", tmp_path / f"answer.{suffix}")
    assert (result.status, "3 machines" in result.err) == (2, True)
    assert not (tmp_path / f"answer.{suffix}").exists()


def test_what_only_a_graph_can_hold_is_refused_with_the_cause():
    solution = gbp2w.solve(RECORDS)
    assert list(solution.instance.jobs()) == JOBS
    for as_graph in (solution.to_networkx, lambda: list(solution.instance.rows())):
        with pytest.raises(gbp2w.InputError, match="3 machines"):
            as_graph()


def test_a_job_may_have_as_many_machines_as_the_limit_and_no_more(monkeypatch):
    monkeypatch.setattr(limits, "MACHINES_PER_JOB", 4)
    assert gbp2w.solve(RECORDS).makespan == 5
    monkeypatch.setattr(limits, "MACHINES_PER_JOB", 3)
    with pytest.raises(gbp2w.InputError, match="row 3: the job has 4 machines"):
        gbp2w.solve(RECORDS)
