import re
from pathlib import Path
from typing import Annotated, Any

import typer

from gbp2w.cli.commands.options import check_csv_name, file_or_standard_output, warn
from gbp2w.core import limits
from gbp2w.errors import InputError, quoted
from gbp2w.write.output_file import check_outputs

ALIASES = {"powerlaw": "power-law", "satisfiability": "sat"}
WEIGHTS = re.compile(r"([1-9]\d{0,17})(?:(,|\.\.)([1-9]\d{0,17}))?")
USED_BY = {
    "--weights": ("random", "power-law", "planted", "grid"),
    "--heavy-share": ("random", "power-law", "grid"),
    "--edges-per-vertex": ("random", "power-law"),
}


def generate(
    family: Annotated[
        str,
        typer.Argument(metavar="FAMILY", help="random, power-law, planted, grid, sat or tight."),
    ],
    edges: Annotated[int, typer.Option(metavar="M", min=0, max=limits.EDGES, help="How many.")],
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same instance.")] = 0,
    weights: Annotated[
        str | None,
        typer.Option(
            metavar="R,S", show_default="2,5", help="Two weights, or a range such as 1..1000."
        ),
    ] = None,
    heavy_share: Annotated[
        float | None,
        typer.Option(
            min=0, max=1, show_default="0.25", help="The share of edges with the larger weight."
        ),
    ] = None,
    edges_per_vertex: Annotated[
        int | None, typer.Option(min=1, show_default="4", help="For random and power-law.")
    ] = None,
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

    family = ALIASES.get(family, family)
    if family not in FAMILIES:
        raise InputError(f"the family {quoted(family)} is not one of {', '.join(FAMILIES)}")
    match = WEIGHTS.fullmatch("2,5" if weights is None else weights.replace(" ", ""))
    if match is None:
        raise InputError(f"--weights {quoted(weights)} is not like 2,5 or 1..1000")
    check_csv_name(output, "the instance")
    check_outputs([output], [])
    light, heavy = sorted((int(match[1]), int(match[3] or match[1])))
    chosen: dict[str, Any] = {"heavy_share": heavy_share, "edges_per_vertex": edges_per_vertex}
    shape = Shape(
        light,
        heavy,
        every_weight=match[2] == "..",
        **{k: v for k, v in chosen.items() if v is not None},
    )
    given = [
        name
        for name, value in zip(USED_BY, (weights, *chosen.values()), strict=True)
        if value is not None
    ]
    warn(_without_effect(family, shape.every_weight, given))
    rng = default_rng(seed)
    rows = with_dedicated_loads(FAMILIES[family](edges, shape, rng), dedicated, rng)
    with file_or_standard_output(output) as file:
        write_rows(rows, file)


def _without_effect(family: str, is_range: bool, given: list[str]) -> list[str]:
    doubts = [f"{name} has no effect on {family}" for name in given if family not in USED_BY[name]]
    if is_range and family == "planted":
        doubts.append("planted has only the two ends of the range as its weights")
    if is_range and "--heavy-share" in given and family in USED_BY["--heavy-share"]:
        doubts.append("--heavy-share has no effect on a range of weights")
    return doubts
