"""One named error for each kind of check. Checks raise, so `python -O` does not remove them."""


class CheckError(Exception):
    """A check did not hold. The message gives the values that broke it.

    Examples
    --------
    >>> from proofs_checks import CheckError, Graph
    >>> try:
    ...     Graph(["a"], u=[], v=[], weights=[], loads=[-1])
    ... except CheckError as error:
    ...     print(error)
    weights and loads must not be negative
    """


class NumberError(CheckError):
    """A value has no exact meaning as a number, or as a position."""


class GraphError(CheckError):
    """The data is not a graph with exact, non-negative weights and loads."""


class OrientationError(CheckError):
    """The heads are not an orientation of this graph."""


class LoadError(CheckError):
    """A vertex carries more than it may."""


class LimitError(CheckError):
    """A limit on a machine's jobs is broken, or is not stated or priced as it must be.

    `group` is the number of the group whose limit it is. It is None for the limit on all jobs, and
    for a fault that lies with no one group.
    """

    def __init__(self, message: str, group: int | None = None) -> None:
        super().__init__(message)
        self.group = group


class CertificateError(CheckError):
    """The prices do not prove the bound."""


class CasesError(CheckError):
    """The cases do not form a tree that covers every orientation."""


class MovesError(CheckError):
    """The moves are not as many as stated, or their prices do not prove their bound."""


class ClaimError(CheckError):
    """A solution states a number or a status that its own content does not bear out."""


class FlowError(CheckError):
    """The flow breaks a capacity or conservation, or is not what it is said to be."""


class HallError(CheckError):
    """Hall's inequalities, or the matching that they promise, do not hold."""


class CycleError(CheckError):
    """The big edges were not oriented away from their cycles, or not removed."""


class ForestError(CheckError):
    """The split jobs do not form a forest, or their rounding gives a machine two of them."""


class ConditionError(CheckError):
    """One of conditions 1 to 4 does not hold, or a rounding move is impossible."""
