"""HiGHS on the fewest moves within a limit, for a file from `clusters`.

As a script: python plan_peer.py FILE LIMIT SECONDS. Its last word is the moves, or "none".
"""

import sys
from pathlib import Path

import numpy as np
from scipy import optimize, sparse


def fewest_moves(path: str, limit: str, seconds: str) -> int | str:
    rows = [line.split(",") for line in Path(path).read_text().splitlines()[1:]]
    copies = [
        (job, int(name.removeprefix("m")), int(size), place > 0)
        for job, (size, names) in enumerate(rows)
        for place, name in enumerate(names.split(";"))
    ]
    job, machine, size, is_move = np.array(copies).T
    x = np.arange(len(job))
    result = optimize.milp(
        is_move,
        integrality=np.ones(len(x), dtype=int),
        bounds=optimize.Bounds(0, 1),
        constraints=[
            optimize.LinearConstraint(sparse.csr_array((np.ones(len(x)), (job, x))), 1, 1),
            optimize.LinearConstraint(sparse.csr_array((size, (machine, x))), ub=int(limit)),
        ],
        options={"time_limit": float(seconds)},
    )
    return "none" if result.x is None else int(is_move @ np.rint(result.x))


if __name__ == "__main__":
    print(f"\n{fewest_moves(*sys.argv[1:])}")
