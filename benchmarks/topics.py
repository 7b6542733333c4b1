"""Plans under a spread, even counts and capacities, beside HiGHS on the plain 0/1 model.

As a script, it is that peer: topics.py JOBS ANSWER LIMIT SECONDS prints its moves.
"""

import csv
import json
import sys
from collections import Counter, defaultdict
from fractions import Fraction
from math import ceil
from random import Random

from benchmarks.processes import Bench, Rows

SIZES = ((6, 200), (12, 500), (30, 2000), (60, 5000))  # Each has its machines and its jobs.
PEER_SECONDS = 10


def topics(bench: Bench) -> Rows:
    yield [
        "machines",
        "jobs",
        "capacities",
        "moves",
        "at least",
        "makespan over bound",
        "seconds",
        "HiGHS: moves",
        "seconds",
    ]
    jobs_file, capacities_file = bench.folder / "topics.csv", bench.folder / "capacities.json"
    for machines, jobs in SIZES:
        for largest in (1, 2):
            capacities = {f"m{v}": largest if v % 4 == 0 else 1 for v in range(machines)}
            capacities_file.write_text(json.dumps(capacities))
            jobs_file.write_text(_cluster(capacities, jobs, Random(bench.seed + jobs)))
            run = bench.solve(
                jobs_file,
                *("--id", "topic,partition", "--machines", "replicas", "--current", "leader"),
                *(
                    "--spread",
                    "topic",
                    "--even-counts",
                    "--capacities",
                    capacities_file,
                    "--gap",
                    "1%",
                ),
            )
            plan = json.loads((bench.folder / "answer").read_text())
            makespan, bound = Fraction(plan["makespan"]), Fraction(plan["lower_bound"])
            limit = max(makespan, bound * Fraction(101, 100))
            peer = bench.python(
                "-m", "benchmarks.topics", jobs_file, bench.folder / "answer", limit, PEER_SECONDS
            )
            yield [
                *(machines, f"{jobs:,}", "alike" if largest == 1 else "1 and 2"),
                *(
                    plan["moves"]["made"],
                    plan["moves"]["least"],
                    f"{float(makespan / bound):.4f}",
                    f"{run.seconds:.1f}",
                ),
                *((bench.folder / "output").read_text().split()[-1], f"{peer.seconds:.1f}"),
            ]


def _cluster(capacities: dict[str, int], jobs: int, random: Random) -> str:
    """Draw topics of very different sizes, with three copies each. The first machine leads none."""
    names, lines = list(capacities), ["topic,partition,size,replicas,leader"]
    while len(lines) <= jobs:
        topic, typical = len(lines), random.lognormvariate(6, 1)
        for partition in range(random.choice([1, 4, 8, 16, 32, 64])):
            own = sorted(names, key=lambda v: random.expovariate(capacities[v]))[:3]
            size, leader = ceil(typical * random.uniform(0.6, 1.4)), own[own[0] == names[0]]
            lines.append(f"t{topic},{partition},{size},{';'.join(own)},{leader}")
    return "\n".join(lines[: jobs + 1]) + "\n"


def _highs(jobs_file: str, answer_file: str, limit: str, seconds: str) -> object:
    """Find few moves within the same limit on the loads, and with the answer's slacks."""
    import numpy as np
    from scipy import optimize, sparse

    with open(jobs_file) as file, open(answer_file) as answer:
        jobs, plan = list(csv.DictReader(file)), json.load(answer)
    capacity, groups = dict(plan["capacities"]), plan["spread"]["groups"]
    choices = [(at, v) for at, job in enumerate(jobs) for v in job["replicas"].split(";")]
    hosts, sizes = defaultdict(set), Counter(groups)
    for at, v in choices:
        hosts[groups[at]].add(v)
    rows: dict[object, tuple[int, float, float]] = {}
    entries = []
    for column, (at, v) in enumerate(choices):
        group = groups[at]
        share = ceil(Fraction(sizes[group] * capacity[v], sum(capacity[x] for x in hosts[group])))
        count = ceil(Fraction(len(jobs) * capacity[v], sum(capacity.values())))
        for key, amount, low, high in (
            (at, 1, 1, 1),
            (v, int(jobs[at]["size"]), 0, Fraction(limit) * capacity[v] // 1),
            ((group, v), 1, 0, share + plan["spread"]["slack"][group]),
            ((v,), 1, 0, count + plan["counts"]["slack"]),
        ):
            entries.append((amount, rows.setdefault(key, (len(rows), low, high))[0], column))
    amounts, *places = np.array(entries).T
    _, lows, highs = np.array(list(rows.values())).T
    result = optimize.milp(
        [v != jobs[at]["leader"] for at, v in choices],
        integrality=np.ones(len(choices), int),
        bounds=optimize.Bounds(0, 1),
        constraints=(sparse.csr_array((amounts, tuple(places))), lows, highs),
        options={"time_limit": float(seconds)},
    )
    return "none" if result.x is None else round(result.fun)


if __name__ == "__main__":
    print(_highs(*sys.argv[1:]))
