"""Each user is spoken to in their own words, with the answer first and numbers that can be read."""

import os
import re
import subprocess
import sys

import pytest

import gbp2w
from gbp2w.core.units import readable
from tests.support.runs import ROOT

GRAPH_WORDS = re.compile(
    r"(?<!-)\b(vertex|vertices|edges?|loops?|weights?|orientation|e\d+)\b", re.I
)
JOBS = "job,size,host1,host2,now\nx,5,a,b,a\ny,5,a,c,a\nz,2,a,b,a\nw,3,b,c,b\nown,1,c,c,c\n"
BYTES = "job,size,hosts\nx,4476292279 B,a;b\ny,3000000001 B,a;b\n"


def visible(markup):
    """Give the text that a browser shows."""
    return re.sub(r"<(style|script)>.*?</\1>|<[^>]*>", " ", markup, flags=re.S)


def test_a_job_list_never_meets_the_words_of_graphs(cli, file, tmp_path):
    jobs, plot, page = file(JOBS, "a.csv"), tmp_path / "plot.svg", tmp_path / "page.html"
    runs = [
        cli("solve", jobs, "--plot", plot, "-o", tmp_path / "answer.json"),
        cli("solve", jobs, "--current", "now"),
        cli("verify", jobs, tmp_path / "answer.json", "--max-load", "1"),
        cli("explain", jobs, "--method", "branch", "--html", page),
        cli("solve", file(JOBS.replace("5,a,b", "much,a,b"), "b.csv")),
        cli("solve", jobs, "--loads", file("machine,load\nd,1\n", "loads.csv")),
    ]
    texts = [run.out + run.err for run in runs] + [visible(f.read_text()) for f in (plot, page)]
    texts.append(visible(gbp2w.solve(gbp2w.read(jobs))._repr_html_()))
    assert all(texts) and [found for text in texts for found in GRAPH_WORDS.findall(text)] == []


def test_the_papers_method_keeps_the_papers_words(cli, file):
    assert "3 vertices, 4 edges, 1 loop" in cli("solve", file(JOBS), "--method", "paper").out


def test_names_that_are_words_of_graphs_stay_as_they_are(cli, file, tmp_path):
    jobs, answer = file("job,weight,host1,host2\ne1,5,edge,vertex\n"), tmp_path / "answer.json"
    out = cli("solve", jobs, "-o", answer).out
    assert "e1, of size 5, can go only to edge or vertex" in out and "sizes in weight" in out
    assert re.search(
        "machine '(edge|vertex)' has", cli("verify", jobs, answer, "--max-load", "1").out
    )
    assert "j1 (e1)   edge, vertex" in cli("explain", jobs, "--method", "auto").out


def test_a_plan_begins_with_its_answer_and_scripts_find_the_exact_numbers(cli, file):
    out = cli("solve", file(BYTES), "--machines", "hosts", "--current", "hosts").out
    assert out.splitlines()[:4] == [
        "before       7.48 GB",
        "makespan     4476292279 B (4.48 GB)",
        "lower bound  4476292279 B (4.48 GB; proved and checked)",
        "gap          none: this is optimal",
    ]
    assert out.splitlines()[4].startswith("moves        1 move, of size ")


@pytest.mark.parametrize(
    ("amount", "unit", "text"),
    [
        (9999, None, "9999"),
        (4476292279, None, "4,476,292,279"),
        (250_000, "MB", "250 GB"),
        (3 * 2**20, "KiB", "3 GiB"),
        (10**25, "B", "10,000,000 EB"),
        (5400, "s", "1:30:00"),
        (12_345, "ms", "12,345 ms"),
    ],
)
def test_a_large_number_is_written_readably(amount, unit, text):
    assert readable(amount, unit) == text


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
def test_the_help_has_groups_and_ends_with_two_examples_that_run(cli, tmp_path):
    options, examples = cli("solve", "--help").out.split("Examples:")
    assert re.findall(r"^(\w.*):$", options, re.M)[1:-1] == [
        *("What the columns hold", "The plan", "The search", "Output", "Unusual files")
    ]
    assert options.split("Other:")[1].count("--") == 1  # Only --help is in no group.
    commands = [line for line in examples.splitlines() if "gbp2w" in line]
    assert len(commands) == 2
    for command in commands:
        script = f'gbp2w() {{ "{sys.executable}" -m gbp2w "$@"; }}; {command}'
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        run = subprocess.run(script, shell=True, cwd=tmp_path, env=environment, capture_output=True)
        assert (run.returncode, run.stderr) == (0, b"") and b"makespan" in run.stdout


def test_the_highest_load_that_verify_allows_may_have_a_unit(cli, file):
    options = file(BYTES), "--machines", "hosts", "--current", "hosts", "--max-load"
    assert [cli("verify", *options, limit).status for limit in ("7GB", "7.5GB")] == [1, 0]


def test_a_proof_for_other_machines_is_rejected_with_a_hint(cli, file, tmp_path):
    jobs, answer = file(JOBS), tmp_path / "answer.json"
    cli("solve", jobs, "--exclude", "a", "-o", answer)
    result = cli("verify", jobs, answer)
    assert result.status == 1 and "excluded machines" in result.err


def test_capacities_under_unclear_headings_are_not_read_backwards(cli, file):
    result = cli("solve", file(JOBS), "--capacities", file("box,disk\na,1\nb,2\nc,3\n", "c.csv"))
    assert result.status == 2 and "call them 'machine' and 'capacity'" in result.err
