"""Scenes as one HTML file that needs nothing else. Without scripts, all scenes show in a row."""

from importlib.resources import files
from string import Template

from gbp2w.algorithm.ratio import guarantee
from gbp2w.explanation import graph_picture, network_picture
from gbp2w.explanation.graph_layout import Layout
from gbp2w.explanation.loads_picture import draw_scene_loads, plot_solution
from gbp2w.explanation.narration import narrate
from gbp2w.explanation.scene import Drawing, Scene, Table
from gbp2w.explanation.story import Story
from gbp2w.explanation.svg import element

WIDE = 580  # a picture that needs more than one column


def as_page(story: Story, name: str) -> str:
    scenes = narrate(story)
    figures: list[list[str]] = [[] for _ in scenes]
    if story.detailed and story.problem.n:
        drawing = Drawing.of(story.problem)
        layout = Layout(drawing)
        figures = [_figures(story, drawing, layout, scene) for scene in scenes]
    elif story.solution.loads:
        figures[-1].append(_figure("Loads", plot_solution(story.solution)))
    template = Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.substitute(
        title=element("title", f"GB2W on {name}"),
        heading=element("h1", f"GB2W on {name}"),
        options="".join(element("option", f"{i}. {s.title}") for i, s in enumerate(scenes, 1)),
        scenes="\n".join(map(_section, scenes, figures)),
    )


def _figures(story: Story, drawing: Drawing, layout: Layout, scene: Scene) -> list[str]:
    figures = [
        _figure("Graph", graph_picture.draw_graph(drawing, layout, scene), graph_picture.LEGEND)
    ]
    if scene.flow:
        network = network_picture.draw_network(drawing, scene.flow)
        figures.append(_figure("Network", network, network_picture.LEGEND))
    elif scene.target is not None and (
        scene.at_u or max(drawing.dedicated.values()) > scene.target
    ):
        figures.append(_figure("Loads", draw_scene_loads(drawing, scene, guarantee(story.problem))))
    return figures


def _figure(title: str, svg: str, legend: str = "") -> str:
    """A wide picture scrolls on a narrow screen, rather than shrink past reading."""
    width = int(svg.split('viewBox="0 0 ', 1)[1].split()[0])
    sized = element(
        "div", inner=svg, style=f"min-width:{width * 3 // 4}px;max-width:{width * 5 // 4}px"
    )
    caption = element("figcaption", legend) if legend else ""
    inner = element("h3", title) + element("div", inner=sized) + caption
    return element("figure", inner=inner, data_wide="" if width > WIDE else None)


def _section(scene: Scene, figures: list[str]) -> str:
    paragraphs = [element("p", _typeset(block)) for block in scene.blocks if isinstance(block, str)]
    tables = [_table(block) for block in scene.blocks if not isinstance(block, str)]
    words = element("article", inner="".join(paragraphs))
    details = element("aside", inner="".join(tables))
    return element("section", inner=element("h2", scene.title) + words + "".join(figures) + details)


def _table(rows: Table) -> str:
    cells = (
        "".join(element("td" if i else "th", _typeset(cell)) for cell in row)
        for i, row in enumerate(rows)
    )
    return element("table", inner="".join(element("tr", inner=row) for row in cells))


def _typeset(text: str) -> str:
    return text.replace(" <= ", " \u2264 ").replace(" >= ", " \u2265 ")
