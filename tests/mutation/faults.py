"""The faults that mutmut cannot make, each planted in a copy of the project.

It removes no statement, so in the checks and the audit each `raise`, and each call that is a
statement, is removed here in turn. The listed faults change a term, or lie outside its files.
"""

import ast
import os
import re
import resource
import shutil
import signal
import sys
import tempfile
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[2]
SECONDS = 300  # of processor time for one fault: the tests need less than half of that
# Loaded once, before each fault gets a process of its own. The project itself must not be.
LIBRARIES = ("hypothesis", "mip", "networkx", "rich.console", "scipy.sparse.csgraph", "typer")


class Fault(NamedTuple):
    name: str
    path: str
    source: str


A, C, F, G = "gbp2w/algorithm/", "proofs_checks/", "gbp2w/flow/", "gbp2w/guarantees/"
LISTED = {  # the file, what is right, and what is wrong
    "rates are ordered too coarsely": (C + "knapsack.py", "room * room //", "room //"),
    "the fallback drops the fractional edge": (
        C + "knapsack.py",
        " + price * (space - weights[whole]) // weight",
        "",
    ),
    "the quick bound takes the worst rate": (
        C + "certificate.py",
        "per_weight > best",
        "per_weight < best",
    ),
    "the quick bound forgets an end": (
        C + "certificate.py",
        "in ends:\n            worth_at",
        "in ends[:2]:\n            worth_at",
    ),
    "best(v) forgets an end": (
        C + "certificate.py",
        "in ends:\n            numbers_at",
        "in ends[:2]:\n            numbers_at",
    ),
    "a bound is rounded down": (C + "certificate.py", "= ceil(bound", "= int(bound"),
    "a leaf ignores the decisions above it": (
        C + "cases.py",
        "best_by_vertex(edges, self.room,",
        "best_by_vertex(edges, room_below(graph, self.bound),",
    ),
    "the later cases are skipped": (C + "cases.py", "if head != ends[-1]:", "if False:"),
    "the middle cases are skipped": (C + "cases.py", "ends[ends.index(head) + 1]", "ends[-1]"),
    "a new job counts as moved": (C + "moves.py", "(0 <= home != v)", "(home != v)"),
    "a job pays for two of its machines only": (
        C + "moves.py",
        "for v in ends)",
        "for v in ends[:2])",
    ),
    "the highest load is left out": (C + "moves.py", "makespan + 1", "max(makespan, lowest + 1)"),
    "a move's price is scaled once": (C + "moves.py", "graph.scale**2", "graph.scale"),
    "the squares are not paid back": (C + "moves.py", "paid -= square * loads[v] ** 2", "pass"),
    "the load above the peak is not tried": (C + "moves.py", "below + loads.step", "below"),
    "cycles of split jobs stay": (G + "forest.py", "walk.clear_from(node)", "pass"),
    "a split job may go to its parent": (G + "many_machines.py", " if machine != parent", ""),
    "one weight is split": (
        G + "many_machines.py",
        "problem.s if problem.r == problem.s else 1",
        "1",
    ),
    "a job with one machine reached is priced": (
        G + "spread.py",
        "np.logical_and",
        "np.logical_or",
    ),
    "a claim skips the door": (C + "claims.py", '"guarantee", "target"', '"target"'),
    "the final check is dropped": ("gbp2w/run/certify.py", "    check_claims(", "    ("),
    "no buffer is shut": (A + "algorithm3.py", "[problem.q + problem.s <= target]", "[:]"),
    "lemma 2 counts k - 1 units": (A + "lemma2.py", "target, k, ", "target, k - 1, "),
    "rotation moves the greatest weight": (A + "rounding.py", "delta = min(", "delta = max("),
    "the walk keeps a whole edge": (A + "rounding.py", "walk.forget(edge)", "pass"),
    "moves are not reported": (A + "rounding.py", "report(move)", "pass"),
    "the LP's point is trusted": (G + "any_weights.py", "not point.is_close", "0"),
    "a large flow's low bits are lost": (F + "scipy_flow.py", "((1 << shift) - 1)", "0"),
    "an edge with one end reached is priced": (F + "compact.py", "] & reached[", "] | reached["),
    "the figure has no buffers": (
        F + "explicit.py",
        "if network.buffer and network.buffer.edges[edge]:",
        "if False:",
    ),
    "sums overflow 64 bits": ("gbp2w/core/arrays.py", "most < 2**60", "most < 2**70"),
}


def listed():
    for name, (path, right, wrong) in LISTED.items():
        source = (ROOT / path).read_text("utf-8")
        if source.count(right) != 1:
            sys.exit(f"{path} has changed: bring the fault {name!r} in {__file__} up to date")
        yield Fault(name, path, source.replace(right, wrong))


def removals():
    for file in (*sorted((ROOT / C).rglob("*.py")), ROOT / "gbp2w/run/audit.py"):
        path, source = file.relative_to(ROOT).as_posix(), file.read_text("utf-8")
        lines = source.splitlines(keepends=True)
        for node in ast.walk(ast.parse(source)):
            is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
            if is_call or isinstance(node, ast.Raise):
                before, after = lines[: node.lineno - 1], lines[node.end_lineno :]
                changed = "".join([*before, " " * node.col_offset + "pass\n", *after])
                what = "call" if is_call else "raise"
                yield Fault(f"no {what} at {path}:{node.lineno}", path, changed)


def runs_for(path):
    """Arguments for pytest, the quickest first. A fault in a check gets tests/checks alone."""
    folder = "checks" if path.startswith((C, "gbp2w/run/")) else "algorithm"
    if (ROOT / (own := f"tests/{folder}/test_{Path(path).name}")).exists():
        yield [own]
    yield [f"tests/{folder}", "-m", "not slow"]
    yield [f"tests/{folder}", "-m", "slow"]


def catcher(fault):
    """The first test that fails with this fault, or None. It uses up the process that it is in."""
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, resource.RLIM_INFINITY))
    signal.signal(signal.SIGXCPU, lambda *_: pytest.fail("it does not end"))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("gbp2w", "proofs_checks", "tests", "examples"):
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        Path(folder, fault.path).write_text(fault.source, "utf-8")
        os.chdir(folder)
        del sys.modules["tests"]  # so that pytest imports the copy's
        log = Path(folder, "log")
        with log.open("w", encoding="utf-8") as output:
            os.dup2(output.fileno(), sys.stdout.fileno())
            for arguments in runs_for(fault.path):
                status = pytest.main(["-xq", "--tb=no", "--hypothesis-profile=faults", *arguments])
                sys.stdout.flush()
                if status != pytest.ExitCode.OK:
                    return failed_test(log.read_text("utf-8"))
    return None


def failed_test(output):
    if failed := re.search(r"^FAILED \S+::(\w+)", output, re.MULTILINE):
        return failed[1]
    raise RuntimeError(f"pytest stopped, but no test failed:\n{output}")


def run(processes, words=()):
    """Try the faults whose names have all these words. Returns whether all were caught."""
    for library in LIBRARIES:
        import_module(library)
    faults = [f for f in (*removals(), *listed()) if all(word in f.name for word in words)]
    controls = [Fault("none", folder + "control.py", "") for folder in (C, A)]
    missed = 0
    with get_context("fork").Pool(processes, maxtasksperchild=1) as pool:
        if not words and (test := next(filter(None, pool.imap(catcher, controls)), None)):
            sys.exit(f"{test} fails without any fault")
        for fault, test in zip(faults, pool.imap(catcher, faults), strict=True):
            print(f"{fault.name:<55} {test or 'NOT CAUGHT'}", flush=True)
            missed += not test
    print(f"{len(faults) - missed} of {len(faults)} faults caught")
    return not missed
