"""Whole processes, timed from start to exit. This one stays small, as children inherit its peak."""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from math import inf
from pathlib import Path

ROOT = Path(__file__).parents[1]
OVERRUN_SECONDS = 5  # a peer is killed after twice its limit, and this
BARE_IMPORTS = "import numpy, scipy.sparse.csgraph, typer"
Rows = Iterator[list[object]]  # of a table; the first is the header


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: int
    makespan: int | None = None
    bound: int | None = None
    killed: bool = False

    @property
    def is_optimal(self) -> bool:
        return self.makespan is not None and self.makespan == self.bound

    def beats(self, other: "Run") -> bool:
        return self.makespan is not None and self.makespan < (other.makespan or inf)

    def __str__(self) -> str:
        if self.makespan is None:
            return "killed" if self.killed else "none"
        return str(self.makespan) if self.bound is None else f"{self.makespan} / {self.bound}"


@dataclass(frozen=True)
class Bench:
    folder: Path
    seed: int

    def python(
        self, *arguments: object, kill_after: float = 3600, output_name: str = "output", **more: str
    ) -> Run:
        """`more` is added to the environment."""
        # Bytecode is cached, as it is in an installed package.
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | more
        output, began = self.folder / output_name, time.perf_counter()
        with output.open("w") as file:
            command = [sys.executable, *map(str, arguments)]
            child = subprocess.Popen(command, cwd=ROOT, stdout=file, env=environment)
            timer = threading.Timer(kill_after, child.kill)
            timer.start()
            _, status, usage = os.wait4(child.pid, 0)
            seconds, child.returncode = time.perf_counter() - began, status
            timer.cancel()
        if status and seconds < kill_after:
            raise RuntimeError(f"{command} failed")
        with output.open() as file:
            stated = dict(re.findall(r'"(makespan|lower_bound)": (\d+)', file.read(100_000)))
        makespan, bound = (
            int(stated[k]) if k in stated else None for k in ("makespan", "lower_bound")
        )
        return Run(seconds, usage.ru_maxrss // 1024, makespan, bound, killed=bool(status))

    def over_imports(self, run: Run) -> float:
        """Give a run's time as a multiple of what the bare imports take just after it."""
        return run.seconds / self.python("-c", BARE_IMPORTS).seconds

    def instance(self, family: str, edges: int, offset: int = 0, prefix: str = "") -> Path:
        path = self.folder / f"instance{prefix}.csv"
        self.python("-m", "benchmarks.families", family, edges, self.seed + offset, path, prefix)
        return path

    def cluster(self, machines: int, jobs: int, copies: str, sizes: str, offset: int = 0) -> Path:
        path, seed = self.folder / "cluster.csv", self.seed + offset
        self.python("-m", "benchmarks.clusters", machines, jobs, copies, sizes, seed, path)
        return path

    def solve(self, path: Path, *options: object) -> Run:
        """The document is left in the file `answer`."""
        return self.python("-m", "gbp2w", "solve", path, "--json", *options, output_name="answer")

    def verify(self, path: Path) -> Run:
        """The last answer."""
        return self.python("-m", "gbp2w", "verify", path, self.folder / "answer")

    def peer(self, name: str, path: Path, seconds: float = 0, script: str = "peers.py") -> Run:
        arguments = ROOT / "benchmarks" / script, name, path, seconds
        return self.python(*arguments, kill_after=2 * seconds + OVERRUN_SECONDS, output_name=name)

    def general_solvers(self, path: Path, seconds: float) -> dict[str, Run]:
        """CP-SAT uses both cores. The others use one each, and so run side by side."""
        runs = {"CP-SAT": self.peer("CP-SAT", path, seconds)}
        with ThreadPoolExecutor() as pool:
            started = {
                name: pool.submit(self.peer, name, path, seconds) for name in ("HiGHS", "CBC")
            }
        return runs | {name: run.result() for name, run in started.items()}
