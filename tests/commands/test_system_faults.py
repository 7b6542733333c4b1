"""A fault of the system loses no answer, and never looks like the sound "no" of status 1."""

import errno
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

import gbp2w
from gbp2w.cli.process.signals import Terminated, interruptible
from gbp2w.core.budget import Budget
from gbp2w.improve.complete import mip
from tests.commands.test_commands import TRIANGLE
from tests.improve.test_exact import LOOSE
from tests.support.runs import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit -v")
GBP2W = [sys.executable, ROOT / "cli.py"]


@pytest.fixture
def shell(tmp_path, file):
    """Runs a line beside jobs.csv and a valid solution of it, which gets a warning."""
    file(TRIANGLE)
    file('{"heads": ["a", "b", "c", "b"], "author": "me"}', "s.json")

    def run(line, **streams):
        script = f'python=$1 cli=$2; gbp2w() {{ "$python" "$cli" "$@"; }}; {line}'
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        command = ["sh", "-c", script, "sh", *GBP2W]
        return subprocess.run(command, cwd=tmp_path, text=True, timeout=60, **streams)

    return run


@linux_only
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_without_standard_error_the_result_and_status_stand(redirection, shell):
    run = shell(f"gbp2w verify jobs.csv s.json --json {redirection}")
    assert (run.returncode, json.loads(run.stdout)["makespan"]) == (0, 7)
    for mistake in ("missing.csv s.json", "--no-such-option"):
        run = shell(f"gbp2w verify {mistake} {redirection}")
        assert (run.returncode, run.stdout) == (2, "")


@linux_only
def test_a_pipe_that_nobody_reads(shell):
    reader, writer = os.pipe()
    os.close(reader)
    warned = shell("gbp2w verify jobs.csv s.json", stderr=writer)
    helped = shell("gbp2w --help", stdout=writer)
    os.close(writer)
    assert (warned.returncode, warned.stdout[:8]) == (0, "verified")
    assert helped.returncode in (-signal.SIGPIPE, 128 + signal.SIGPIPE)


@linux_only
@pytest.mark.parametrize(
    ("redirection", "status", "said"), [(">&-", 0, "is closed"), (">/dev/full", 2, "no space")]
)
def test_without_standard_output_the_file_is_written(redirection, status, said, shell, tmp_path):
    run = shell(f"gbp2w solve jobs.csv -o out.json {redirection}")
    assert (run.returncode, run.stderr.count("\n")) == (status, 1)
    assert said in run.stderr
    assert json.loads((tmp_path / "out.json").read_text())["makespan"] == 7


@linux_only
@pytest.mark.parametrize("output", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_an_open_stream_is_appended_to(output, shell, file):
    log = file("before\n", "log")
    assert "makespan     7" in shell(f"gbp2w solve jobs.csv 2>&1 -o {output}").stdout
    before, document = log.read_text().splitlines()
    assert (before, json.loads(document)["makespan"]) == ("before", 7)


@linux_only
def test_json_is_printed_although_its_file_cannot_be_written(cli, file):
    status, out, err = cli("solve", file(TRIANGLE), "--json", "-o", "/dev/full")
    assert (status, json.loads(out)["makespan"]) == (2, 7)
    assert "no space" in err


@linux_only
def test_too_little_memory_to_start(shell):
    run = shell("ulimit -v 100000; gbp2w solve jobs.csv")
    assert run.returncode == 2
    assert "out of memory" in run.stderr


@linux_only
def test_numba_is_left_out_where_it_would_take_the_memory_that_the_answer_needs(shell):
    shell("gbp2w generate random --edges 130000 -o large.csv")
    run = shell("ulimit -v 340000; PYTHONPROFILEIMPORTTIME=1 gbp2w solve large.csv")
    assert (run.returncode, "llvmlite" in run.stderr, "numpy" in run.stderr) == (0, False, True)


@linux_only
@pytest.mark.parametrize(
    ("cause", "status", "said"),
    [("failed to map segment from shared object", 2, "out of memory"), ("damaged", 3, "damaged")],
)
def test_a_library_that_cannot_be_loaded(cause, status, said, shell, file):
    file(f"raise ImportError({cause!r})", "numpy.py")
    run = shell("PYTHONPATH=. gbp2w solve jobs.csv")
    assert (run.returncode, run.stderr.count("\n")) == (status, 1)
    assert said in run.stderr


@pytest.mark.parametrize(
    ("error", "status"), [(EOFError, 3), (BrokenPipeError, 2), (KeyboardInterrupt, 130)]
)
def test_errors_that_typer_would_take_for_its_own(error, status, cli, file, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr(gbp2w, "decide", fail)
    assert cli("decide", file(TRIANGLE), "--target", 9).status == status


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@linux_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_signal_during_the_exact_search_leaves_no_folder(name, cli, file, tmp_path):
    """After SIGTERM there is an answer too. This python-mip says when it is asked, and hangs."""
    jobs = file("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in LOOSE))
    asked, answer, temporary = tmp_path / "asked", tmp_path / "out.json", tmp_path / "temporary"
    temporary.mkdir()
    hang = f"open({str(asked)!r}, 'w').close() or time.sleep(60)"
    file(
        f"import time\nCBC = INTEGER = 0\nclass Model(dict): add_var = lambda *_, **__: {hang}",
        "mip.py",
    )
    command = [*GBP2W, "solve", jobs, "--method", "paper", "--exact", "-o", answer]
    places = {"PYTHONPATH": str(tmp_path), "TMPDIR": str(temporary)}
    with subprocess.Popen(command, env=os.environ | places, stdout=subprocess.DEVNULL) as run:
        wait_for(asked.exists)
        run.send_signal(getattr(signal, name))
    wait_for(lambda: not any(temporary.iterdir()))
    if name == "SIGTERM":
        assert (run.returncode, cli("verify", jobs, answer).status) == (0, 0)


@linux_only
def test_sigterm_before_there_is_an_answer_ends_by_that_signal(tmp_path):
    os.mkfifo(jobs := tmp_path / "jobs.csv")
    command = [*GBP2W, "solve", jobs, "-o", tmp_path / "out.json"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as run, jobs.open("w"):
        run.terminate()
        assert (run.wait(), run.stderr.read()) == (-signal.SIGTERM, b"")
    assert list(tmp_path.iterdir()) == [jobs]


def test_an_ignored_ctrl_c_stays_ignored():
    budget, before = Budget(), signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        with interruptible(budget):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)
    assert not budget.interrupted


def test_a_repeated_sigterm_aborts_only_if_it_is_no_echo(monkeypatch):
    budget = Budget()
    with interruptible(budget):
        signal.raise_signal(signal.SIGTERM)
        signal.raise_signal(signal.SIGTERM)
        assert budget.interrupted
        monkeypatch.setattr("gbp2w.cli.process.signals.ECHO_SECONDS", -1)
        with pytest.raises(Terminated):
            signal.raise_signal(signal.SIGTERM)


@pytest.mark.parametrize("place", [(tempfile, "mkdtemp"), (Path, "write_text")])
def test_exact_without_temporary_space_gives_the_answer_and_a_warning(place, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(*place, full)
    solution = gbp2w.solve(LOOSE, method="paper", exact=True)
    assert solution.makespan == 3
    assert "No space left" in solution.warnings[-1]


def test_the_exact_solvers_child_searches_our_sys_path(monkeypatch, file, tmp_path):
    file("STATUS = 42", "only_here.py")
    child = file("import only_here; raise SystemExit(only_here.STATUS)", "child.py")
    monkeypatch.setattr(mip, "CHILD", child)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(".")
    assert "exit status 42" in gbp2w.solve(LOOSE, method="paper", exact=True).warnings[-1]


@pytest.mark.parametrize(
    ("change", "status"),
    [
        *(({key: "9" * 4000 + "e400"}, 2) for key in ("makespan", "lower_bound", "guarantee")),
        ({"lower_bound": f"0.{'0' * 3999}1e-400"}, 2),
        ({"lower_bound": f"1/{'9' * 4000}", "certificate": {"prices": [1]}}, 0),
        ({"lower_bound": "2e400", "certificate": {"prices": [10**4299]}}, 2),
        ({"makespan": "9" * 4000}, 1),
    ],
)
def test_a_solution_with_very_long_numbers(change, status, cli, file):
    solution = file(json.dumps({"heads": ["a"]} | change), "s.json")
    assert cli("verify", file("u,v,weight\na,b,1e400\n"), solution).status == status


def test_an_unknown_key_in_the_certificate_gets_a_warning():
    document = {"heads": ["a"], "certificate": {"prices": [1], "duals": [7]}}
    assert "'duals' in the certificate" in gbp2w.verify([("a", "b", 1)], document).warnings[0]
