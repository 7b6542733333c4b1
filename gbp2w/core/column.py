"""A long column, kept so that what many rows share is worked on once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from gbp2w.core.arrays import Ints, look_up


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[positions[i]]`."""

    values: Sequence[Any]
    positions: Ints

    @classmethod
    def of(cls, cells: Sequence[Any]) -> Self:
        return cls(cells, np.arange(len(cells)))

    def used_values(self) -> list[Any]:
        return look_up(self.values, np.unique(self.positions))
