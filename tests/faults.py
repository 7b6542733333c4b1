"""python -m tests.faults: plant each fault in a copy of the project, and see the suite catch it."""

import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]


class Fault(NamedTuple):
    name: str
    path: str
    right: str
    wrong: str


A, C, B = "gbp2w/algorithm/", "proofs_checks/", "gbp2w/improve/"
FAULTS = [
    Fault(
        "step 2 refuses a weight equal to T",
        A + "gb2w.py",
        "largest_piece(problem) > target",
        "largest_piece(problem) >= target",
    ),
    Fault("2s = T leaves step 3", A + "gb2w.py", "2 * s <= target", "2 * s < target"),
    Fault("2r = T goes to step 4", A + "gb2w.py", "2 * r > target", "2 * r >= target"),
    Fault(
        "the border of lemmas 2 and 3 moves",
        A + "gb2w.py",
        "(k + 1) >= k * target",
        "(k + 1) > k * target",
    ),
    Fault(
        "step 3's capacity is one short",
        A + "step3.py",
        "capacity=target - problem.q",
        "capacity=(target - problem.q - 1).clip(0)",
    ),
    Fault(
        "an open buffer",
        A + "big_small.py",
        "is_open.astype(room.dtype) * units",
        "0 * room + units",
    ),
    Fault(
        "a buffer is shut where s just fits",
        A + "big_small.py",
        "room >= problem.s",
        "room > problem.s",
    ),
    Fault(
        "a vertex's capacity is one too high",
        A + "big_small.py",
        "beside_s + units)",
        "beside_s + units + 1)",
    ),
    Fault(
        "lemma 2 counts k - 1 units", A + "lemma2.py", "target, k, report", "target, k - 1, report"
    ),
    Fault("lemma 3 does not fall back", A + "lemma3.py", "problem.r + problem.s > target", "False"),
    Fault(
        "an edge in halves gets one neighbour",
        A + "big_small.py",
        "2 * at_u <= units",
        "2 * at_u < units",
    ),
    Fault("lemma 4 drops the tree constraints", A + "lemma4.py", "buffers=(stars,)", "buffers=()"),
    Fault(
        "one cycle counts as overfull", A + "big_graph.py", "[problem.u] > 0)", "[problem.u] >= 0)"
    ),
    Fault(
        "rotation gives big edges no priority",
        A + "split_graph.py",
        "for edge in sorted(edges, key=self.is_big):",
        "for edge in sorted(edges, key=self.is_big, reverse=True):",
    ),
    Fault("a leaf takes any edge", A + "rounding.py", "leaf)) <= limit", "leaf)) <= 2 * limit"),
    Fault("rotation moves the greatest weight", A + "rounding.py", "delta = min(", "delta = max("),
    Fault("a tree assignment stops at one edge", A + "rounding.py", "pending.append(head)", "pass"),
    Fault(
        "a large flow's low bits are lost",
        A + "maxflow.py",
        "total(capacity & ((1 << shift) - 1))",
        "0",
    ),
    Fault("sums overflow 64 bits", "gbp2w/arrays.py", "most < 2**60", "most < 2**70"),
    Fault(
        "an edge with one end reached is priced",
        A + "network.py",
        "self.ends[0]] & self.reached",
        "self.ends[0]] | self.reached",
    ),
    Fault(
        "bisection claims one too many", A + "theorem5.py", "Bound(target + 1,", "Bound(target + 2,"
    ),
    Fault(
        "the LP's point is trusted",
        A + "any_weights.py",
        "if not point.is_close:",
        "if False:",
    ),
    Fault(">= in the certificate", C + "certificate.py", "if worth <= held:", "if worth < held:"),
    Fault(
        ">= in the certificate's quick bound",
        C + "certificate.py",
        "if worth > _at_best_rate",
        "if worth >= _at_best_rate",
    ),
    Fault(
        "best(v) forgets the last count",
        C + "certificate.py",
        "room // heavy + 1]",
        "room // heavy or 1]",
    ),
    Fault(
        "best(v) drops the fractional edge",
        C + "certificate.py",
        " + price * (space - weights[whole]) // weight",
        "",
    ),
    Fault("a negative price passes", C + "certificate.py", " or price < 0:", ":"),
    Fault("a head need not be an end", C + "orientation.py", "head != u and head != v", "False"),
    Fault(
        "the stated makespan is believed", C + "claims.py", "claims.makespan != makespan", "False"
    ),
    Fault("conservation is not checked", C + "flow.py", "inflow != outflow", "False"),
    Fault("the cut's value is not checked", C + "flow.py", "capacity != value", "False"),
    Fault(
        "Hall's degree argument is dropped",
        C + "hall.py",
        "    check_degrees(graph, neighbours)\n",
        "",
    ),
    Fault(
        "conditions are not rechecked",
        C + "conditions.py",
        "self._check(touched, subtrees=still_split > 0)",
        "pass",
    ),
    Fault(
        "the final check is dropped",
        "gbp2w/solving.py",
        "check_claims(for_checks(instance), claims)",
        "pass",
    ),
    Fault(
        "a reduction takes an edge too many",
        B + "reductions.py",
        "crowded = excess > 0",
        "crowded = excess > 1",
    ),
    Fault(
        "the model drops a polygon's sides",
        B + "mip_model.py",
        "yield a, b, a * i0 + b * j0",
        "pass",
    ),
]
TESTS = {C: "checks", "gbp2w/solving.py": "checks", B: "improve"}


def catcher(fault):
    """The first test that fails with this fault, or None."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("gbp2w", "proofs_checks", "tests", "examples"):
            shutil.copytree(
                ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "pyproject.toml", folder)
        path = Path(folder, fault.path)
        path.write_text(path.read_text("utf-8").replace(fault.right, fault.wrong), "utf-8")
        tests = next((t for start, t in TESTS.items() if fault.path.startswith(start)), "algorithm")
        command = [sys.executable, "-m", "pytest", "-x", "--tb=no", "--hypothesis-profile=faults"]
        run = subprocess.run(
            [*command, f"tests/{tests}"], cwd=folder, capture_output=True, text=True, timeout=600
        )
    failed = re.search(r"^FAILED \S+::(\w+)", run.stdout, re.MULTILINE)
    return failed and failed[1]


def main():
    chosen = [fault for fault in FAULTS if all(word in fault.name for word in sys.argv[1:])]
    missed = 0
    with ThreadPoolExecutor(cpu_count()) as pool:
        controls = [Fault("none", folder + "__init__.py", "", "") for folder in (A, C, B)]
        if test := next(filter(None, pool.map(catcher, controls)), None):
            return f"{test} fails without any fault"
        for fault, test in zip(chosen, pool.map(catcher, chosen), strict=True):
            print(f"{fault.name:<42} {test or 'NOT CAUGHT'}", flush=True)
            missed += not test
    print(f"{len(chosen) - missed} of {len(chosen)} faults caught")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
