import io
import sys
from pathlib import Path
from typing import Annotated

import typer

import gbp2w
from gbp2w.cli.commands.options import Source, reads_instance, warn
from gbp2w.errors import InputError, counted, printable
from gbp2w.model.written_names import check_names_differ
from gbp2w.reading.values.names import canonical
from gbp2w.write.output_file import whole_file
from gbp2w.write.plain import plain_name, plain_rows, write_plain

ONLY_LEAN = "gbp2w-check takes this file, but give `gbp2w verify` the original"


@reads_instance
def convert(
    source: Source,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the CSV here.")
    ] = None,
) -> None:
    """Write an instance as a plain CSV.

    The header is u,v,weight, or machines,weight if a job has more than two. The rows keep their
    order, so gbp2w-check, the checker in Lean, can check the instance's solutions against it.
    """
    if output and output.suffix.lower() not in ("", ".csv", ".txt"):
        raise InputError(
            f"{printable(output)}: the plain form is a CSV, so its name must end in .csv"
        )
    instance = source.read([output])
    check_names_differ(instance.vertices, lambda name: canonical([plain_name(name)])[0])
    rows, text = plain_rows(instance), io.StringIO()
    write_plain(rows, len(instance), text)
    if output:
        with whole_file(output) as file:
            file.write(text.getvalue())
    else:
        sys.stdout.write(text.getvalue())
    warn(instance.origin.warnings)
    if added := len(rows) - len(instance):
        warn([f"{counted(added, 'row')} added for dedicated loads: {ONLY_LEAN}"])
    elif _machines_read_from(text) != [canonical(ends) for ends, _ in rows]:
        warn([f"gbp2w itself would misread a name in the plain form: {ONLY_LEAN}"])


def _machines_read_from(text: io.StringIO) -> list[list[str]] | None:
    """Read it back as any table, in which a name such as "none" may mean something else."""
    text.seek(0)
    try:
        return [canonical(ends) for ends, _ in gbp2w.read(text).jobs()]
    except InputError:
        return None
