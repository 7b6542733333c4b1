"""Runs python-mip on one model, as a script in a process that may hang, print or crash.

Usage: python mip_child.py MODEL.json ANSWER.json SECONDS
"""

import json
import os
import sys
import threading
from pathlib import Path


def _die_with_parent() -> None:
    os.read(0, 1)  # the parent writes nothing, so this returns when it is gone
    os._exit(1)


def main(model_path: str, answer_path: str, seconds: str) -> None:
    threading.Thread(target=_die_with_parent, daemon=True).start()
    import mip

    given = json.loads(Path(model_path).read_text())
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    x = [model.add_var(var_type=mip.INTEGER, ub=upper) for upper in given["upper"]]
    for terms, limit in given["rows"]:
        if terms:
            model.add_constr(mip.xsum(factor * x[i] for i, factor in terms) <= limit)
    model.objective = mip.minimize(x[-1])
    model.start = list(zip(x, given["start"], strict=True))
    status = model.optimize(max_seconds=float(seconds))
    values = [round(variable.x) for variable in x] if model.num_solutions else None
    answer = {"finished": status == mip.OptimizationStatus.OPTIMAL, "values": values}
    Path(answer_path).write_text(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
