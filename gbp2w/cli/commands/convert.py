import io
from pathlib import Path
from typing import Annotated

import typer

import gbp2w
from gbp2w.cli.commands.options import (
    Source,
    check_csv_name,
    file_or_standard_output,
    reads_instance,
    warn,
)
from gbp2w.errors import InputError, counted
from gbp2w.model.names import canonical, check_names_differ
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
    check_csv_name(output, "the plain form")
    instance = source.read([output])
    check_names_differ(instance.vertices, lambda name: canonical([plain_name(name)])[0])
    rows, text = plain_rows(instance), io.StringIO()
    write_plain(rows, len(instance), text)
    with file_or_standard_output(output) as file:
        file.write(text.getvalue())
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
