"""What `verify` answers."""

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from gbp2w.core.rationals import to_json
from proofs_checks.graph import Number


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if everything that the solution states holds.

    Attributes
    ----------
    ok : bool
        The verdict's truth value.
    message : str
        What is proved, or the first fault.
    status : {"optimal", "bounded", "fail"} or None
        The status that the solution has earned. None if it is rejected, as are the numbers.
    makespan : number or None
        The highest load, recomputed from the heads.
    lower_bound : number or None
        The bound that the solution's certificate proves.
    optimum : number or None
        With `exact`, the least makespan, if it was found in time.
    true_ratio : number or None
        The makespan over `optimum`.
    warnings : tuple of str
        What could not be checked, and doubts about how the solution was read.
    moves : int or None
        With a start, how many jobs the solution moves.
    least_moves : int or None
        With a start, the bound on the moves that the solution proves.

    Examples
    --------
    >>> import gbp2w
    >>> verdict = gbp2w.verify([("a", "b", 5)], ["b"])
    >>> bool(verdict), verdict.makespan, verdict.lower_bound
    (True, 5, None)
    """

    ok: bool
    message: str
    status: str | None = None
    makespan: Number | None = None
    lower_bound: Number | None = None
    optimum: Number | None = None
    true_ratio: Number | None = None
    warnings: tuple[str, ...] = ()
    moves: int | None = None
    least_moves: int | None = None

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        """Return the verdict as `verify --json` prints it.

        Returns
        -------
        dict
            The attributes that have a value, ready for `json.dump`.

        Examples
        --------
        >>> import gbp2w
        >>> gbp2w.verify([("a", "b", 5)], ["b"], max_load=4).to_dict()
        {'ok': False, 'message': "vertex 'b' has load 5, above 4"}
        """
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            key: to_json(value) if isinstance(value, Fraction) else value
            for key, value in (values | {"warnings": list(self.warnings) or None}).items()
            if value is not None
        }
