"""The command line. Each command reads, calls and prints, and imports only what it needs."""

import gc
import os
import sys

from gbp2w.cli.process.exit_status import errors_as_statuses
from gbp2w.cli.process.signals import clean_termination
from gbp2w.cli.process.streams import guarded_streams
from gbp2w.core.memory import memory_limit
from gbp2w.errors import InputError

# Neither imports nor millions of rows leave cycles behind. They only make work for the collector.
GC_THRESHOLDS = 500_000, 50, 100
LEAST_MEMORY_MIB = 256  # Loading NumPy and SciPy takes about 220 MiB of address space.


def main() -> None:
    gc.set_threshold(*GC_THRESHOLDS)
    # More threads would only idle, and each would reserve 80 MiB.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with clean_termination(), guarded_streams(), errors_as_statuses():
        try:
            _require_memory()
            from gbp2w.cli.app import make_app  # This loads the libraries, which can fail.

            make_app(*sys.argv[1:2])(prog_name="gbp2w")
        finally:
            sys.stdout.flush()
            gc.freeze()  # This spares the interpreter a last collection on its way out.


def _require_memory() -> None:
    """Refuse to start with too little: OpenBLAS would hang, or end the process with status 1."""
    limit = memory_limit()
    if limit is not None and limit < LEAST_MEMORY_MIB << 20:
        raise InputError(
            f"out of memory: the process is limited to {limit >> 20} MiB, "
            f"and needs {LEAST_MEMORY_MIB} MiB to start"
        )
