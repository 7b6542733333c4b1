"""What `verify` answers."""

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from gbp2w.core.rationals import to_json
from proofs_checks.graph import Number


@dataclass(frozen=True)
class Verdict:
    """True if everything that the solution states holds. The numbers are those now proved."""

    ok: bool
    message: str
    status: str | None = None
    makespan: Number | None = None
    lower_bound: Number | None = None
    optimum: Number | None = None  # with `exact`, if it was found in time
    true_ratio: Number | None = None
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            key: to_json(value) if isinstance(value, Fraction) else value
            for key, value in (values | {"warnings": list(self.warnings) or None}).items()
            if value is not None
        }
