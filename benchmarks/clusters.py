"""Job lists like those of storage clusters, where a job has a copy on several machines.

As a script: python -m benchmarks.clusters MACHINES JOBS COPIES SIZES SEED FILE.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.random import Generator

from gbp2w.core.arrays import Ints
from gbp2w.core.ragged import RaggedArray

UNEVENNESS = 0.2  # the deviation of the logarithm of a machine's popularity


def _sizes(kind: str, jobs: int, rng: Generator) -> Ints:
    if kind == "log-normal":
        return np.asarray(1 + rng.lognormal(6, 0.8, jobs), int)
    return rng.integers(1, 101, jobs) if kind == "1..100" else 3 + 4 * (rng.random(jobs) < 0.3)


def write(machines: int, jobs: int, copies: str, sizes: str, seed: int, path: Path) -> None:
    """`copies` is a number, or a range such as 1..5."""
    rng, (fewest, *_, most) = np.random.default_rng(seed), 2 * copies.split("..")
    popularity = rng.lognormal(0, UNEVENNESS, machines)
    hosts, clashing = np.zeros((jobs, int(most)), int), np.arange(jobs)
    while len(clashing):
        shape = len(clashing), int(most)
        hosts[clashing] = rng.choice(machines, shape, p=popularity / popularity.sum())
        clashing = clashing[(np.diff(np.sort(hosts[clashing])) == 0).any(axis=1)]
    counts = rng.integers(int(fewest), int(most) + 1, jobs)
    lists = RaggedArray.with_sizes(counts, hosts[np.arange(int(most)) < counts[:, np.newaxis]])
    rows = zip(_sizes(sizes, jobs, rng).tolist(), lists.tuples(), strict=True)
    lines = (f"{size},{';'.join(f'm{host}' for host in row)}\n" for size, row in rows)
    path.write_text("size,machines\n" + "".join(lines))


if __name__ == "__main__":
    machines, jobs, copies, sizes, seed, path = sys.argv[1:]
    write(int(machines), int(jobs), copies, sizes, int(seed), Path(path))
