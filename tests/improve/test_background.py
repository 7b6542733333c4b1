"""A run that has no time to compile leaves a full cache to the next."""

import os
import subprocess
import sys

import numba
import pytest

from gbp2w.improve.background import compile_in_background
from tests.support.runs import ROOT

FIRST_RUN = """
import gbp2w
from gbp2w.core import compiling
from gbp2w.improve.background import compile_in_background
from tests.improve.searches import generated

def progress(now):
    if compile_in_background.cache_info().currsize:
        raise KeyboardInterrupt

compiling.COMPILE_SECONDS = 1000
try:
    gbp2w.solve(generated(1000, heavy=1000, every_weight=True), time_limit=100, progress=progress)
except KeyboardInterrupt:
    raise SystemExit(compile_in_background().wait())
raise SystemExit("nothing was started")
"""
SECOND_RUN = """
import gbp2w, sys
from gbp2w.core import compiling
from tests.improve.searches import generated

compiling.on_compile.append(lambda: sys.exit("a loop was not in the cache"))
gbp2w.solve(generated(400, light=1, heavy=1000, every_weight=True))
gbp2w.solve(generated(1000, seed=1, light=7, heavy=31, heavy_share=0.2, edges_per_vertex=20))
names = {loop.__name__ for loop in compiling._compiled}
assert names >= {"flip_edges", "ascent_rounds", "sweep", "mend", "propose_flips"}, names
"""


@pytest.mark.slow
def test_the_second_run_finds_every_loop_compiled(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for code in (FIRST_RUN, SECOND_RUN):
        assert (
            subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment).returncode == 0
        )


def test_runs_in_quick_succession_start_one_process(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: "started")
    start = compile_in_background.__wrapped__
    assert (start(), start()) == ("started", None)
    [mark] = tmp_path.rglob("compiling")
    os.utime(mark, (0, 0))
    assert start() == "started"
