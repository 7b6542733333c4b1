import json
import os
import re
import subprocess
import sys

import pytest

import gbp2w
from gbp2w.explanation.pictures.loads import plot_solution
from gbp2w.model.vocabulary import as_graph
from tests.support.runs import ROOT

TRIANGLE = "u,v,weight\na,b,5\nb,c,5\na,c,5\na,b,2\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_the_summary(cli, file):
    status, out, err = cli("solve", file(TRIANGLE))
    assert (status, err) == (0, "")
    for part in (
        "3 vertices, 4 edges",
        "2 (1 edge), 5 (3 edges)",
        "1: optimal",
        "(load 7)",
        "takes",
    ):
        assert part in out


def test_solve_then_verify(cli, file, tmp_path):
    jobs, answer = file(TRIANGLE), tmp_path / "s.json"
    printed = cli("solve", jobs, "--json", "-o", answer).out
    assert printed == answer.read_text()
    assert cli("verify", jobs, answer) == (0, "verified: makespan 7 is optimal\n", "")
    assert json.loads(cli("verify", jobs, answer, "--json").out)["lower_bound"] == 7
    assert cli("verify", jobs, answer, "--max-load", 6).status == 1


def test_a_fail_is_status_1_and_its_proof_verifies(cli, file, tmp_path):
    jobs, answer = file(TRIANGLE), tmp_path / "s.json"
    assert cli("decide", jobs, "--target", 7).status == 0
    assert cli("decide", jobs, "--target", 6, "-o", answer).status == 1
    assert "heads" not in json.loads(answer.read_text())
    assert "no orientation has makespan 6 or less" in cli("verify", jobs, answer).out
    assert "not written" in cli("decide", jobs, "--target", 6, "-o", tmp_path / "s.csv").err


@pytest.mark.parametrize(
    ("text", "status", "said"),
    [
        ("head\na\nb\nc\nb\n", 0, "makespan 7"),
        ("U;V;Head\r\nb;a;a\r\nb;c;b\r\na;c;c\r\na;b;a\r\n", 0, "makespan 7"),
        ("head\na\nb\nb\nb\n", 1, "edge 3 ('a', 'c')"),
        ("head\na\n", 1, "another instance"),
        ("u,v,head\na,b,a\nb,x,b\n", 1, "line 3 of the solution"),
    ],
)
def test_an_orientation_that_a_person_made(text, status, said, cli, file):
    result = cli("verify", file(TRIANGLE), file(text, "mine.csv"))
    assert result.status == status
    assert said in result.out


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_names_cannot_steer_the_terminal(command, cli, file):
    out = cli(command, file("u,v\n[red]a,\x1b[2Jb\n")).out
    assert "[red]a" in out
    assert "\x1b" not in out


@pytest.mark.parametrize("family", ["random", "power-law", "planted", "grid", "sat", "tight"])
@pytest.mark.parametrize("edges", [0, 1, 7, 203])
def test_generate_makes_that_many_edges_the_same_way_each_time(family, edges, cli, file):
    made = cli("generate", family, "--edges", edges, "--seed", 3).out
    assert made == cli("generate", family, "--edges", edges, "--seed", 3).out
    instance = gbp2w.read(file(made))
    assert sum(u != v for u, v, _ in instance.rows()) == edges
    if family == "tight" and edges > 4:
        assert [gbp2w.solve(instance, method=m).makespan for m in ("paper", "auto")] == [3, 2]


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, **options
    )


@pytest.mark.parametrize("entry", [["cli.py"], ["-m", "gbp2w"]])
def test_entry_points_read_standard_input(entry):
    assert (
        json.loads(python(*entry, "solve", "-", "--json", input=TRIANGLE).stdout)["makespan"] == 7
    )


def test_a_small_file_imports_nothing_heavy(cli, tmp_path):
    cli("generate", "random", "--edges", 100, "--weights", "7,31", "-o", tmp_path / "a.csv")
    imported = python("-X", "importtime", "cli.py", "solve", tmp_path / "a.csv").stderr
    names = {line.split("|")[-1].strip() for line in imported.splitlines()}
    assert "numpy" in names
    assert not names & {"numba", "networkx", "mip", "rich", "openpyxl", "pandas", "scipy.optimize"}


@posix_only
def test_a_closed_pipe_ends_quietly():
    command = [sys.executable, "cli.py", "generate", "random", "--edges", "200000"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.stdout.close()
        assert run.stderr.read() == b""


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_so_far(cli, tmp_path):
    import pty
    import signal

    jobs, answer = tmp_path / "a.csv", tmp_path / "s.json"
    cli("generate", "random", "--edges", 500, "--weights", "1..1000", "-o", jobs)
    ours, theirs = pty.openpty()
    command = [sys.executable, "cli.py", "solve", jobs, "--time-limit", "100", "-o", answer]
    terminal = os.environ | {"TERM": "xterm", "COLUMNS": "100", "TTY_INTERACTIVE": "1"}
    with subprocess.Popen(
        command, cwd=ROOT, stderr=theirs, stdout=subprocess.DEVNULL, env=terminal
    ) as run:
        os.close(theirs)
        shown = b""
        while b"message passing: makespan" not in shown:
            shown += os.read(ours, 4096)
        run.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert run.returncode == 0
    assert cli("verify", jobs, answer).status == 0


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("sat --heavy-share 0.5", "--heavy-share has no effect on sat"),
        ("tight --weights 3,7", "--weights has no effect on tight"),
        ("grid --edges-per-vertex 9", "--edges-per-vertex has no effect on grid"),
        ("random --weights 1..9 --heavy-share 0.5", "no effect on a range"),
        ("planted --weights 1..9", "only the two ends"),
    ],
)
def test_generate_tells_of_an_option_that_it_cannot_use(arguments, warning, cli):
    result = cli("generate", *arguments.split(), "--edges", 10)
    assert (result.status, warning in result.err) == (0, True)
    assert cli("generate", arguments.split()[0], "--edges", 10).err == ""


def test_a_terminal_gets_whole_words(cli, monkeypatch):
    piped = cli("solve", ROOT / "examples/shards.csv").out
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = cli("solve", ROOT / "examples/shards.csv").out
    assert max(map(len, piped.splitlines())) > 60
    assert shown.split() == piped.split()
    assert all(len(line) <= 60 for line in shown.splitlines()[2:])


def test_the_summary_names_a_column_that_says_where_the_jobs_are(cli, file):
    path = file("db,size,server1,server2,Active on\nx,3,a,b,a\ny,4,a,b,a\n")
    assert "--current 'Active on' plans few moves" in cli("solve", path).out
    assert "the fewest" in cli("solve", path, "--current", "Active on").out


def test_verify_finds_the_optimum_without_python_mip(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "mip", None)
    cli("solve", ROOT / "examples/cases.csv", "-o", tmp_path / "a.json")
    result = cli("verify", ROOT / "examples/cases.csv", tmp_path / "a.json", "--exact")
    assert (result.status, "(proved by cases)" in result.out) == (0, True)


def test_a_solution_shows_its_figures_and_loads_in_a_notebook():
    shown = gbp2w.solve([("<a>", "b", 5), ("<a>", "b", 2)], start=["b", "b"])._repr_html_()
    cells = re.findall(r">([^<>]+)<", shown)
    assert cells[:6] == ["before", "7", "makespan", "5", "lower bound", "5, proved and checked"]
    assert {"&lt;a&gt;", "b", "7"} <= set(cells)
    assert re.findall(r"width: (\d+)px", shown) == ["240", "96"]
    assert "fail" in gbp2w.decide([("a", "b", 5)], 4)._repr_html_()


def test_the_plot_of_many_machines_falls_from_left_to_right():
    light = [(i, i, i % 7) for i in range(100)]
    solution = gbp2w.solve([*light, ("a", "b", 9)])
    outline = re.search(r'<path d="([^"]*)"', plot_solution(solution, as_graph))[1]
    tops = [float(y) for y in re.findall(r"V([\d.]+)H", outline)]
    assert (len(tops), len(solution.bottleneck)) == (102, 2)
    assert tops == sorted(tops)
