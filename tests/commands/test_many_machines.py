"""What the commands say about jobs with more than two machines."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings

import gbp2w
from tests.support.many import instance_of, job_lists, random_jobs

CASES = Path(__file__).parents[1] / "stored/cases/three-machines.csv"
JOBS = "job,size,machines\np,4,a;b;c\nq,4,c;b;a\nr,4,a;c;b\ns,4,b;a;c\nt,1,d;e\nu,2,e\n"


def test_the_summary_speaks_of_jobs_and_machines(cli, file, tmp_path):
    out = cli("solve", file(JOBS), "--plot", tmp_path / "loads.svg").out
    assert "6, each with up to 3 of the 5 machines, 1 with only one" in out
    assert "p, q, r and s, of total size 16, can go only to a, b or c; " in out
    by_the_paper = cli("solve", file(JOBS), "--method", "paper").out
    assert "2 times the lower bound (more than two machines a job)" in by_the_paper
    assert "lower bound = 8" in (tmp_path / "loads.svg").read_text()


def test_the_bottleneck_has_the_machines_in_the_middle_of_a_list():
    assert gbp2w.solve(instance_of([([0, 1, 2], 1)] * 4 + [([3], 1)])).bottleneck == [0, 1, 2]


def test_a_long_list_of_machines_is_cut_short(cli, file):
    out = cli("solve", file("size,machines\n1,a;b;c;d;e;f;g\n")).out
    assert "takes {a, b, c, d, e, 2 more} (1)" in out


def test_cases_on_many_machines_are_format_3_and_prices_format_1(cli):
    for method, version in (("auto", "1"), ("branch", "3")):
        document = json.loads(cli("solve", CASES, "--method", method, "--json").out)
        assert (document["format"], document["guarantee"]) == (f"gbp2w-solution/{version}", "2")
        assert gbp2w.verify(gbp2w.read(CASES), document)


def test_cases_on_many_machines_are_told():
    text = " ".join(str(gbp2w.explain(gbp2w.read(CASES), method="branch")).split())
    assert "the proof tries each machine of some jobs" in text
    assert "elsewhere a load would be at least" in text


@settings(max_examples=30)
@given(job_lists())
def test_explain_tells_parts_that_add_up_and_draws_no_graph(jobs):
    for method in ("paper", "branch"):
        explanation = gbp2w.explain(instance_of(jobs), method=method)
        page = explanation.to_html()
        assert "cannot show that, so there is none" in page
        assert "<h3>Graph" not in page
        assert "<h3>The final loads" in page
        for record in json.loads(json.dumps(explanation.to_dict()))["records"]:
            if "parts" in record:
                placed = sum(weight for ends, weight in jobs if len(ends) > 1)
                assert sum(part["weight"] for part in record["parts"]) == placed


@pytest.mark.parametrize("method", ["paper", "auto"])
def test_explain_tells_totals_of_many_jobs_on_many_machines(method):
    told = gbp2w.explain(instance_of(random_jobs(0, 10, 80, (3, 7))), method=method)
    assert f"so OPT > {told.solution.lower_bound - 1}." in str(told)
    assert "totals are told" in told.to_html()
