"""The judge: checks on plain data, in exact numbers, with the standard library alone.

To trust an answer, read `graph`, `orientation`, `certificate` with `knapsack`, `cases`, `limits`,
`moves` and `claims`. The checks in `steps` follow the algorithm while it runs.
"""

from proofs_checks.certificate import check_certificate
from proofs_checks.claims import Claims, check_claims
from proofs_checks.errors import CheckError
from proofs_checks.graph import Graph
from proofs_checks.orientation import check_orientation

__all__ = [
    "CheckError",
    "Claims",
    "Graph",
    "check_certificate",
    "check_claims",
    "check_orientation",
]
