"""Scenes as one HTML file that needs nothing else. Without scripts, all scenes show in a row."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from html import escape
from importlib.resources import files
from itertools import takewhile
from string import Template

from gbp2w.explanation.narration.steps import times_t
from gbp2w.explanation.pictures import graph, loads, matching, network
from gbp2w.explanation.pictures.layout import Layout
from gbp2w.explanation.pictures.svg import element
from gbp2w.explanation.scene import Drawing, Scene, Table
from gbp2w.explanation.story.story import Story

WIDE = 440  # A picture of more pixels than this is too small to read on a phone.
PHONE_CHARACTERS = 36  # A phone shows this many characters across a table.
SHORT_WORD = 3  # A word of up to this many characters is not worth keeping together.
SYMBOLS = {" <= ": " ≤ ", " >= ": " ≥ ", " * ": " \u00d7 ", "beta_v": "βᵥ"}


def as_page(story: Story, scenes: list[Scene], name: str) -> str:
    is_gb2w = story.method == "paper" and story.problem.is_graph
    title = f"GB2W on {name}" if is_gb2w else f"The answer for {name}"
    figures = _Figures(story)
    template = Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.substitute(
        title=element("title", title),
        heading=element("h1", title),
        options="".join(element("option", f"{i}. {s.title}") for i, s in enumerate(scenes, 1)),
        scenes="\n".join(_section(scene, "".join(figures.of(scene))) for scene in scenes),
    )


class _Figures:
    def __init__(self, story: Story) -> None:
        self._story, self._layout = story, cache(Layout)

    @cached_property
    def _answer(self) -> str:
        return _figure(
            "The final loads", loads.plot_solution(self._story.solution, self._story.say)
        )

    def of(self, scene: Scene) -> Iterator[str]:
        drawing, certificate = scene.drawing, scene.certificate
        shows_answer = scene.shows_answer and bool(self._story.solution.loads)
        if shows_answer and not self._story.detailed:
            yield self._answer
            return
        if drawing is None or not drawing.dedicated:
            if certificate:
                yield _figure("The shortfall", loads.draw_shortfall(certificate))
            return
        if not self._story.problem.is_graph:  # Only the bars can show such jobs.
            if shows_answer:
                yield self._answer
            elif certificate:
                yield from self._beside_graph(drawing, scene)
            return
        say = self._story.say
        title = "Graph" if len(drawing.edges) == self._story.problem.m else "The proof's edges"
        svg = graph.draw_graph(drawing, self._layout(drawing), scene)
        yield _figure(say(title), svg, say(graph.legend(drawing, scene)))
        if shows_answer:
            yield self._answer
        else:
            yield from self._beside_graph(drawing, scene)

    def _beside_graph(self, drawing: Drawing, scene: Scene) -> Iterator[str]:
        if scene.target is None:
            return
        if scene.flow:
            yield _figure("Network", network.draw_network(drawing, scene.flow), network.LEGEND)
        elif scene.matching:
            svg = matching.draw_matching(drawing, scene.matching)
            yield _figure("The matching", svg, matching.LEGEND)
        elif scene.certificate:
            svg = loads.draw_best_sets(drawing, scene.certificate, scene.target)
            yield _figure(drawing.say("What each vertex can hold"), svg)
        elif scene.at_u or scene.focus:
            marks = [("T", scene.target)]
            if self._story.method == "paper":
                ratio = self._story.problem.guarantee
                marks.append((times_t(ratio), ratio * scene.target))
            yield _figure("Loads", loads.draw_scene_loads(drawing, scene, marks))


def _figure(title: str, svg: str, legend: str = "") -> str:
    """Frame a picture. On a phone a wide one scrolls, unless it is asked for whole."""
    width = int(svg.split('viewBox="0 0 ', 1)[1].split()[0])
    parts = [element("h3", title)]
    if width > WIDE:
        parts.append(
            element("label", inner='<input type="checkbox"> Show it whole, without scrolling')
        )
    parts.append(element("div", inner=svg))
    if legend:
        parts.append(element("figcaption", legend))
    return element("figure", inner="".join(parts), style=f"--width:{width}px")


def _section(scene: Scene, figures: str) -> str:
    """Lay a scene out. The pictures come after the opening words, and before the first table."""
    opening = len(list(takewhile(lambda block: isinstance(block, str), scene.blocks)))
    blocks = [_paragraph(b) if isinstance(b, str) else _table(b) for b in scene.blocks]
    parts = [
        element("h2", scene.title),
        element("article", inner="".join(blocks[:opening])),
        element("div", inner=figures),
        element("aside", inner="".join(blocks[opening:])),
    ]
    return element("section", inner="".join(parts))


def _paragraph(text: str) -> str:
    """Make a paragraph in which no line breaks inside a short equation, such as "r = 3"."""
    markup = element("p", _typeset(text))
    return re.sub(r"\b(\w) = ", r"\1&nbsp;=&nbsp;", markup)


def _table(rows: Table) -> str:
    cells = (
        "".join(
            element("td", inner=_unbroken(cell)) if i else element("th", _typeset(cell))
            for cell in row
        )
        for i, row in enumerate(rows)
    )
    longest_words = (max(map(len, " ".join(c).split()), default=0) for c in zip(*rows, strict=True))
    long = "" if sum(longest_words) > PHONE_CHARACTERS else None
    return element(
        "table", inner="".join(element("tr", inner=row) for row in cells), data_long=long
    )


def _unbroken(text: str) -> str:
    """Keep each word on one line: a browser would break a name at its hyphens."""
    return " ".join(
        element("span", word, data_long="" if len(word) > PHONE_CHARACTERS else None)
        if len(word) > SHORT_WORD
        else escape(word)
        for word in _typeset(text).split(" ")
    )


def _typeset(text: str) -> str:
    for plain, symbol in SYMBOLS.items():
        text = text.replace(plain, symbol)
    return text
