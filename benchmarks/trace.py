"""python -m benchmarks.trace SOLVER FILE SECONDS: print each new makespan and bound, timed.

The last line is the answer, as JSON.
"""

import json
import sys
import time

from benchmarks import peers


def note(makespan: object, bound: object) -> None:
    print(time.time(), makespan, bound)


def auto(path: str, seconds: str) -> dict[str, object]:
    deadline = time.monotonic() + float(seconds)
    import gbp2w

    instance = gbp2w.read(path)
    left = max(deadline - time.monotonic(), 0)
    solution = gbp2w.solve(instance, time_limit=left, progress=lambda now: note(*now[1:]))
    return {"makespan": solution.makespan, "lower_bound": solution.lower_bound}


if __name__ == "__main__":
    solver, path, seconds = sys.argv[1:]
    answer = auto(path, seconds) if solver == "auto" else peers.main(solver, path, seconds, note)
    print(json.dumps(answer))
