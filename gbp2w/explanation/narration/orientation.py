"""An orientation as a table that can be added up."""

from collections.abc import Mapping

from gbp2w.explanation.scene import Drawing, Table, short


def loads_table(drawing: Drawing, heads: Mapping[int, str]) -> Table:
    rows = [["vertex", "load", "from"]]
    for vertex, dedicated in drawing.dedicated.items():
        taken = {row: drawing.edges[row].weight for row, head in heads.items() if head == vertex}
        parts = [f"{drawing.jobs.get(row, f'e{row}')} ({short(w)})" for row, w in taken.items()]
        if dedicated:
            parts.append(f"dedicated ({short(dedicated)})")
        load = dedicated + sum(taken.values())
        rows.append([drawing.names[vertex], short(load), ", ".join(parts)])
    return rows
