"""The second core changes no answer and no verdict, whatever becomes of the child."""

import errno
import os
import signal
import sys
import time

import pytest

import gbp2w
from gbp2w.core import second_core
from gbp2w.core.second_core import ForkedWork, second_core_allowed
from tests.improve.searches import generated

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture(autouse=True)
def children(monkeypatch):
    """Any instance is worth a fork, on two cores. No child may outlive the test."""
    started, fork = [], os.fork
    monkeypatch.setattr(second_core, "WORTH_A_FORK", 1)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    monkeypatch.setattr(os, "fork", lambda: started.append(fork()) or started[-1])
    yield started
    for child in started:
        with pytest.raises(ChildProcessError):
            os.waitpid(child, os.WNOHANG)


def result_of(work, edges=1):
    with second_core_allowed(), ForkedWork(work, edges) as job:
        return job.result()


def csv_of(rows):
    return "u,v,weight\n" + "".join(f"m{u},m{v},{weight}\n" for u, v, weight in rows)


def test_only_the_command_line_forks_and_only_where_it_pays(monkeypatch, children):
    assert result_of(os.getpid) == children.pop()
    assert result_of(os.getpid, edges=0) == os.getpid()
    rows = generated(50)
    assert gbp2w.verify(rows, gbp2w.solve(rows))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0})
    assert result_of(os.getpid) == os.getpid()
    assert not children


@pytest.mark.parametrize("shape", [{}, {"heavy": 1000, "every_weight": True}])
@pytest.mark.parametrize("method", ["auto", "paper"])
def test_one_core_or_two_the_answer_is_the_same(shape, method, cli, file, monkeypatch, children):
    command = "solve", file(csv_of(generated(24, **shape))), "--json", "--method", method
    on_two = cli(*command)
    assert (on_two.status, len(children)) == (0, 1 if method == "auto" else 0)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0})
    assert cli(*command) == on_two


class CutOff:
    def __reduce__(self):
        os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize(
    "fate",
    [lambda: os.kill(os.getpid(), signal.SIGKILL), sys.exit, lambda: [bytes(10**6), CutOff()]],
    ids=["killed", "exits", "killed while it writes"],
)
def test_work_is_done_again_if_the_child_gives_no_result(fate):
    parent = os.getpid()
    assert result_of(lambda: "done" if os.getpid() == parent else fate()) == "done"


def test_an_error_is_raised_in_the_parent():
    with pytest.raises(ZeroDivisionError):
        result_of(lambda: 1 // 0)


@pytest.mark.parametrize("call", ["fork", "pipe"])
def test_work_is_done_here_if_the_system_refuses(call, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EAGAIN, "no")

    monkeypatch.setattr(os, call, refuse)
    assert result_of(os.getpid) == os.getpid()


def test_a_result_arrives_though_ended_children_are_ignored(children):
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert result_of(os.getpid) == children[0]
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_a_signal_at_the_fork_waits_until_the_child_is_known(monkeypatch, children):
    fork, came = os.fork, []

    def signalled_fork():
        signal.raise_signal(signal.SIGUSR1)
        assert not came
        return fork()

    monkeypatch.setattr(os, "fork", signalled_fork)
    before = signal.signal(signal.SIGUSR1, lambda *_: came.append(len(children)))
    try:
        assert result_of(os.getpid) == children[0]
    finally:
        signal.signal(signal.SIGUSR1, before)
    assert came == [1]


def test_work_that_is_not_needed_is_stopped(children):
    with second_core_allowed(), ForkedWork(lambda: time.sleep(3600), 1):
        os.kill(children[0], 0)
    with pytest.raises(ProcessLookupError):
        os.kill(children[0], 0)
