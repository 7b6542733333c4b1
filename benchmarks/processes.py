"""Whole processes, timed from start to exit. This one stays small, as children inherit its peak."""

import os
import re
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: int
    makespan: int | None = None
    bound: int | None = None
    killed: bool = False

    def __str__(self) -> str:
        if self.makespan is None:
            return "killed" if self.killed else "none"
        return str(self.makespan) if self.bound is None else f"{self.makespan} / {self.bound}"


@dataclass(frozen=True)
class Bench:
    folder: Path
    seed: int

    def python(self, *arguments: object, kill_after: float = 3600) -> Run:
        # Bytecode is cached, as it is in an installed package.
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        output, began = self.folder / "output", time.perf_counter()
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

    def instance(self, family: str, edges: int, offset: int = 0) -> Path:
        path = self.folder / "instance.csv"
        self.python("-m", "benchmarks.families", family, edges, self.seed + offset, path)
        return path

    def solve(self, path: Path, *options: object, kill_after: float = 3600) -> Run:
        return self.python("-m", "gbp2w", "solve", path, "--json", *options, kill_after=kill_after)

    def peer(self, name: str, path: Path, seconds: float = 0) -> Run:
        script = ROOT / "benchmarks/peers.py"
        return self.python(script, name, path, seconds, kill_after=2 * seconds + 15)
