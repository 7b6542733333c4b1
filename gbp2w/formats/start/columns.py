"""The headings of a column that says where the jobs are today."""

from gbp2w.formats.cells import headings
from gbp2w.model.instance import Instance

# In order of precedence: an answer's table has its `head` beside the input's older `current`.
COLUMNS = ("head", "current", *sorted(headings.ASSIGNMENTS - {"head", "current"}))


def own_column(instance: Instance) -> str | None:
    """The column of the instance's table that says where its jobs are today."""
    origin = instance.origin
    others = set(origin.columns) - {*origin.end_columns, origin.weight_column}
    named = {headings.simple(name): name for name in origin.columns if name in others}
    return next((named[name] for name in COLUMNS if name in named), None)
