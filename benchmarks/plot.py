"""Each method's makespan over the proven bound, by family."""

from pathlib import Path

from benchmarks.processes import Run
from gbp2w.explanation.pictures.svg import BLUE, GREY, INK, PALE, element, label, line, picture

LEFT, RIGHT, TOP, ROW, GAP = 150, 420, 26, 15, 12
WIDEST = 2  # bars stop at this ratio


def plot_peers(results: dict[str, dict[str, Run]], path: Path) -> None:
    """Two columns of panels. A bar is the excess over the bound, so no bar is best."""
    height = ROW * len(next(iter(results.values()))) + GAP
    parts = [label(490, 12, "makespan over the proven lower bound: shorter is better", fill=GREY)]
    for i, (family, runs) in enumerate(results.items()):
        shift = f"translate({i % 2 * 490} {TOP + i // 2 * height})"
        parts.append(element("g", inner=_panel(family, runs), transform=shift))
    size = 980, TOP + height * -(-len(results) // 2)
    path.write_text(
        picture(*size, "Makespans by method", parts, xmlns="http://www.w3.org/2000/svg")
    )


def _panel(family: str, runs: dict[str, Run]) -> str:
    parts = [
        label(6, ROW / 2, family, "start", font_weight="bold"),
        line(LEFT, 0, LEFT, ROW * len(runs)),
    ]
    for i, (method, run) in enumerate(runs.items()):
        y, text, width = ROW * (i + 0.5), "no answer", 0.0
        if run.makespan is not None:
            ratio = run.makespan / (runs["auto"].bound or 1)
            width = (RIGHT - LEFT) * (min(ratio, WIDEST) - 1) / (WIDEST - 1)
            text = f"{ratio:.3f}" if ratio <= WIDEST else f"{ratio:.1f} (cut)"
            fill = BLUE if method == "auto" else PALE
            parts.append(
                element(
                    "rect",
                    x=LEFT,
                    y=y - 5,
                    width=width,
                    height=10,
                    fill=fill,
                    stroke=INK,
                    stroke_width=0.5,
                )
            )
        parts += [label(LEFT - 6, y, method, "end"), label(LEFT + width + 5, y, text, "start")]
    return "".join(parts)
