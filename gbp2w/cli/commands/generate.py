import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from gbp2w.core import limits
from gbp2w.errors import InputError, printable, quoted
from gbp2w.write.output_file import check_outputs, whole_file

ALIASES = {"powerlaw": "power-law", "satisfiability": "sat"}


def generate(
    family: Annotated[
        str,
        typer.Argument(metavar="FAMILY", help="random, power-law, planted, grid, sat or tight."),
    ],
    edges: Annotated[int, typer.Option(metavar="M", min=0, max=limits.EDGES, help="How many.")],
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same instance.")] = 0,
    weights: Annotated[
        str, typer.Option(metavar="R,S", help="Two weights, or a range such as 1..1000.")
    ] = "2,5",
    heavy_share: Annotated[
        float, typer.Option(min=0, max=1, help="The share of edges with the larger weight.")
    ] = 0.25,
    edges_per_vertex: Annotated[int, typer.Option(min=1, help="For random and power-law.")] = 4,
    dedicated: Annotated[
        int, typer.Option(min=0, max=10**18, help="Give each vertex a load from 0 to this.")
    ] = 0,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the CSV here.")
    ] = None,
) -> None:
    """Make an instance, as CSV.

    planted hides an orientation of makespan S + 2R. sat is the reduction from satisfiability, with
    optimum 2 or 3. On tight, the paper's algorithm ends at 3/2 of the optimum. These two always
    have weights 1 and 2.
    """
    from numpy.random import default_rng

    from gbp2w.generate import FAMILIES, Shape, with_dedicated_loads, write_rows

    make = FAMILIES.get(ALIASES.get(family, family))
    if make is None:
        raise InputError(f"the family {quoted(family)} is not one of {', '.join(FAMILIES)}")
    match = re.fullmatch(r"([1-9]\d{0,17})(?:(,|\.\.)([1-9]\d{0,17}))?", weights.replace(" ", ""))
    if match is None:
        raise InputError(f"--weights {quoted(weights)} is not like 2,5 or 1..1000")
    if output and output.suffix.lower() not in ("", ".csv", ".txt"):
        raise InputError(
            f"{printable(output)}: the instance is a CSV, so its name must end in .csv"
        )
    check_outputs([output], [])
    light, heavy = sorted((int(match[1]), int(match[3] or match[1])))
    shape, rng = (
        Shape(light, heavy, heavy_share, match[2] == "..", edges_per_vertex),
        default_rng(seed),
    )
    rows = with_dedicated_loads(make(edges, shape, rng), dedicated, rng)
    if output:
        with whole_file(output) as file:
            write_rows(rows, file)
    else:
        write_rows(rows, sys.stdout)
