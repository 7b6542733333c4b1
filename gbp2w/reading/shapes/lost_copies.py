"""Follows up `--where` in a table of copies, whose jobs may have lost some of their rows.

A job that has lost all of them is named. One that has lost today's copy must move, so that row
comes back: it says where the job is, but its machine is then taken out of the job's list.
"""

from dataclasses import replace

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.column import combined_codes
from gbp2w.errors import counted, listed, quoted
from gbp2w.model.instance import ID_JOINT
from gbp2w.model.names import canonical_column
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import MOST_LISTED, Notes
from gbp2w.reading.shapes.current import is_marked


def with_todays_copies(table: Table, notes: Notes) -> tuple[Table, Mask]:
    """Return the table with those rows back, and for each row whether it is one of them."""
    if (body := table.body.unfiltered) is None:
        return table, np.zeros(len(table.body), bool)
    whole, is_kept = replace(table, body=body), np.isin(body.rows, table.body.rows)
    ids = [whole.columns[at].texts for at in table.roles.ids]
    jobs = combined_codes([part.codes for part in ids])
    first_rows = np.sort(np.unique(jobs, return_index=True)[1])
    has_copy = np.isin(jobs, jobs[is_kept])
    lost = [ID_JOINT.join(part[row] for part in ids) for row in first_rows[~has_copy[first_rows]]]
    if lost:
        names = listed([quoted(name) for name in lost], most=MOST_LISTED)
        notes.warn(f"the conditions leave no copy of {counted(len(lost), 'job')}: {names}")
    is_today = _is_todays_copy(whole, first_rows)
    # After a failover, a dead copy may still call itself the leader beside the new one.
    rows = np.flatnonzero(is_today & has_copy & ~np.isin(jobs, jobs[is_today & is_kept]))
    is_back = np.zeros(len(body), bool)
    is_back[rows[np.unique(jobs[rows], return_index=True)[1]]] = True
    return replace(table, body=body.only(is_kept | is_back)), is_back[is_kept | is_back]


def _is_todays_copy(table: Table, first_rows: Ints) -> Mask:
    if table.roles.current is None:
        return np.zeros(len(table.body), bool)
    column, value = table.roles.current
    if value is not None:
        return is_marked(table, table.body.column(column), value)
    if column in table.roles.machines:
        return np.isin(np.arange(len(table.body)), first_rows)
    pairs = canonical_column(table.body.column(table.roles.machines[0], column)).codes
    return np.asarray(pairs[::2] == pairs[1::2])
