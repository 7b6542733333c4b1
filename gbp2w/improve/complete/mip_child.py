"""Runs python-mip on one model, as a script in a process that may hang, print or crash.

Usage: python mip_child.py MODEL.json ANSWER.json SECONDS
"""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path


def _die_with_parent(model_path: Path) -> None:
    os.read(0, 1)  # The parent writes nothing, so this returns when it is gone.
    with suppress(OSError):  # It can no longer remove its temporary folder.
        model_path.unlink()
        model_path.parent.rmdir()
    os._exit(1)


def main(model_path: str, answer_path: str, seconds: str) -> None:
    import mip

    given = json.loads(Path(model_path).read_text())
    model = mip.Model(solver_name=mip.CBC)
    # Only now: on Windows, a thread that waits on standard input keeps libraries from loading.
    threading.Thread(target=_die_with_parent, args=[Path(model_path)], daemon=True).start()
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
