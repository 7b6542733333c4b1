"""What the commands share: the options for reading an instance, and for output."""

import inspect
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer

from gbp2w.errors import InputError, printable
from gbp2w.model.instance import Instance
from gbp2w.reading.messages import AS_FLAGS
from gbp2w.reading.options import FORMATS, ReadOptions
from gbp2w.write.output_file import check_outputs, whole_file

if TYPE_CHECKING:
    from gbp2w.assignment.start import Start

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the answer: .json, .csv, .xlsx, .graphml or .dot.",
    ),
]
TimeLimit = Annotated[
    str | None,
    typer.Option(
        metavar="SECONDS", help="Spend at most this long. A longer limit searches harder."
    ),
]
SpreadBy = Annotated[
    str | None,
    typer.Option(
        "--spread",
        metavar="A[,B...]",
        help="These columns name a job's group. No machine gets more than its share of one.",
    ),
]
EvenCounts = Annotated[
    bool,
    typer.Option(
        "--even-counts", help="No machine gets more than its share of all jobs, by number."
    ),
]
Capacities = Annotated[
    str | None,
    typer.Option(
        "--capacities",
        metavar="FILE",
        help="A table of machine and capacity. The makespan is then load over capacity.",
    ),
]
# The paper's commands take these three only to say why they refuse them.
NoSpread = Annotated[str | None, typer.Option("--spread", hidden=True)]
NoEvenCounts = Annotated[bool, typer.Option("--even-counts", hidden=True)]
NoCapacities = Annotated[str | None, typer.Option("--capacities", hidden=True)]


def _text(name: str, metavar: str, help: str) -> tuple[Any, None]:
    return Annotated[str | None, typer.Option(name, metavar=metavar, help=help)], None


def _flag(name: str, help: str) -> tuple[Any, bool | None]:
    option = typer.Option(name, help=help, show_default=False)
    return (
        (Annotated[bool | None, option], None) if "/" in name else (Annotated[bool, option], False)
    )


READ_OPTIONS = {
    "id": _text(
        "--id", "A[,B...]", "The columns that name a job. Rows with the same id are its copies."
    ),
    "machines": _text(
        "--machines", "A[,B...]", "The columns with a job's machines. A cell may hold a list."
    ),
    "split": _text(
        "--split", "MARK", "What stands between a cell's machines: a mark, space or none."
    ),
    "current": _text(
        "--current",
        "A[=VALUE]",
        "The column with each job's machine today, or the copy whose row has that value. "
        "The file is then its own start.",
    ),
    "exclude": (
        Annotated[
            list[str] | None,
            typer.Option(
                "--exclude", metavar="MACHINE", help="Give this machine no job. It can be repeated."
            ),
        ],
        None,
    ),
    "where": (
        Annotated[
            list[str] | None,
            typer.Option(
                "--where",
                metavar="A=VALUE",
                help="Read only these rows, or with A!=VALUE all others. It can be repeated.",
            ),
        ],
        None,
    ),
    "ticks": _flag("--ticks", "The headings are the machines, and each cell says yes or no."),
    "transpose": _flag("--transpose", "The table's jobs run across, and not down."),
    "records": _text("--records", "A[.B...]", "The path to the records in JSON; . is the top."),
    "format": _text("--format", "NAME", f"Overrule the detected format: {', '.join(FORMATS)}."),
    "loads": _text("--loads", "FILE", "Dedicated loads: a table of machine and load."),
    "weight_map": _text("--weight-map", "MAP", 'Turn kinds into sizes: "small=2,large=5".'),
    "columns": _text(
        "--columns", "U,V,WEIGHT", "An edge list's columns, by name or number from 1."
    ),
    "weight": _text(
        "--weight", "NAME", "The column with the sizes, or the edge attribute with weights."
    ),
    "load": _text("--load", "NAME", "The attribute or column with loads, if not 'load'."),
    "name": _text("--name", "ATTRIBUTE", "The node attribute that names the vertices."),
    "unweighted": _flag("--unweighted", "Count every job as 1."),
    "merge_directions": _flag("--merge-directions", "Count u,v and v,u as one edge."),
    "header": _flag("--header/--no-header", "Say whether a table's first row names its columns."),
    "comments": _flag("--comments/--no-comments", "Say whether # and % start comment lines."),
    "decimal": _text("--decimal", ".|,", "The decimal mark."),
    "encoding": _text("--encoding", "NAME", "The text encoding, such as cp1250."),
    "sheet": _text("--sheet", "NAME", "The sheet of an xlsx file."),
}


@dataclass(frozen=True)
class Source:
    """An instance that has been named, but not yet read."""

    path: str
    options: ReadOptions

    def read(
        self, outputs: Iterable[Path | None] = (), other_inputs: Iterable[str | None] = ()
    ) -> Instance:
        from gbp2w.reading.stages import read_file

        inputs = [self.path, self.options.loads, *other_inputs]
        if inputs.count("-") > 1:
            raise InputError("standard input can stand for only one file")
        check_outputs(outputs, inputs)
        return read_file(self.path, self.options, AS_FLAGS)

    def with_groups(self, spread: str | None) -> "Source":
        return Source(self.path, replace(self.options, spread=spread))

    def read_start(self, instance: Instance, path: str | None) -> "Start":
        """Read `--start`. The instance's own file is read with its options, any other without."""
        from gbp2w.assignment.start import read_start

        own_options = None
        with suppress(OSError):  # Reading the file will say what is wrong with it.
            if path is not None and os.path.samefile(path, self.path):
                own_options = self.options
        start = read_start(instance, path, own_options)
        told = f"{shown_name(path)} ({start.description or 'its own'})" if path else ""
        return start._replace(description=told)


def reads_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command whose first parameter is a `Source` the instance argument and its options."""
    named = inspect.Parameter.KEYWORD_ONLY
    argument = typer.Argument(
        metavar="INSTANCE", help="The file with the jobs or the graph, or - for standard input."
    )
    _, *own = inspect.signature(command).parameters.values()
    parameters = [
        inspect.Parameter("instance", named, annotation=Annotated[str, argument]),
        *(parameter.replace(kind=named) for parameter in own),
        *(
            inspect.Parameter(name, named, annotation=annotation, default=default)
            for name, (annotation, default) in READ_OPTIONS.items()
        ),
    ]

    @wraps(command)
    def with_source(instance: str, **given: Any) -> None:
        options = ReadOptions(**{name: given.pop(name) for name in READ_OPTIONS})
        command(Source(instance, options), **given)

    with_source.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_source.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_source


def shown_name(path: str) -> str:
    return "standard input" if path == "-" else printable(path)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)


def check_csv_name(output: Path | None, what: str) -> None:
    if output and output.suffix.lower() not in ("", ".csv", ".txt"):
        raise InputError(f"{printable(output)}: {what} is a CSV, so its name must end in .csv")


def file_or_standard_output(path: Path | None) -> AbstractContextManager[TextIO]:
    """Open a file for data, which is UTF-8 whatever the terminal's encoding is."""
    if path:
        return whole_file(path)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    return nullcontext(sys.stdout)
