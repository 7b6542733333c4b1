"""A command that has no time to compile leaves a full cache to the next. A library call warns."""

import os
import subprocess
import sys

import numba
import pytest

from gbp2w.improve.warm_up import start_in_background
from tests.support.runs import ROOT

# The child processes record what would be started, and never have the time to compile.
HURRIED = """
import subprocess, sys, gbp2w
from gbp2w.core import compiled
from tests.improve.searches import generated

started = []
subprocess.Popen = lambda command, **_: started.append(command[-1])
compiled.COMPILING_WORK = 10**20
rows = generated(1000, heavy=1000, every_weight=True)
"""
LIBRARY = """
[warning] = gbp2w.solve(rows, time_limit=3).warnings
assert "python -m gbp2w.improve.warm_up" in warning and not started
"""
COMMAND = """
from gbp2w.cli import main

open(sys.argv[1], "w").writelines(f"{u},{v},{w}\\n" for u, v, w in rows)
sys.argv[1:] = "solve", sys.argv[1], "--time-limit", "3"
try:
    main()
finally:
    assert started == ["gbp2w.improve.warm_up"]
"""
LATER_RUN = """
import gbp2w, sys
from gbp2w.core import compiled
from tests.improve.searches import generated

compiled.cache_miss_listeners.append(lambda waits: sys.exit("a loop was not in the cache"))
gbp2w.solve(generated(400, light=1, heavy=1000, every_weight=True))
gbp2w.solve(generated(1000, seed=1, light=7, heavy=31, heavy_share=0.2, edges_per_vertex=20))
names = {loop.__name__ for loop in compiled._compiled}
assert names >= {"flip_jobs", "ascent_rounds", "sweep", "mend", "propose_flips"}, names
"""


def succeeds(cache, *arguments):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("code", [LIBRARY, COMMAND], ids=["library", "command"])
def test_only_the_command_line_starts_the_compiler_in_the_background(code, tmp_path):
    assert succeeds(tmp_path, "-c", HURRIED + code, tmp_path / "jobs.csv")


@pytest.mark.slow
def test_after_the_warm_up_a_run_finds_every_loop_compiled(tmp_path):
    assert succeeds(tmp_path, "-m", "gbp2w.improve.warm_up")
    assert succeeds(tmp_path, "-c", LATER_RUN)


def test_runs_in_quick_succession_start_one_process(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(subprocess, "Popen", lambda command, **_: started.append(command))
    start_in_background()
    start_in_background()
    assert len(started) == 1
    [mark] = tmp_path.rglob("compiling")
    os.utime(mark, (0, 0))
    start_in_background()
    assert len(started) == 2
