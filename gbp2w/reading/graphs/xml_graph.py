"""What GraphML and GEXF share: one pass over the XML, within limits, that fills a graph."""

from abc import ABC, abstractmethod
from xml.parsers import expat

from gbp2w.core import limits
from gbp2w.core.rationals import typed_number
from gbp2w.errors import InputError, quoted
from gbp2w.reading.graphs.attributed import Attributed

NUMERIC_TYPES = ("int", "integer", "long", "float", "double")
Given = dict[str, str]  # These are a tag's XML attributes.


class XmlGraph(ABC):
    format: str

    def __init__(self) -> None:
        self.graph = Attributed()
        self.open: list[tuple[str, Given]] = []
        # These are the values of the open nodes and edges.
        self.owners: list[dict[str, object]] = []
        self.defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._expat = expat.ParserCreate("utf-8")
        self._text: list[str] = []
        self._graphs = 0

    @abstractmethod
    def start(self, tag: str, given: Given) -> None: ...

    @abstractmethod
    def end(self, tag: str, given: Given, text: str) -> None: ...

    def parse(self, text: str) -> Attributed:
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.EntityDeclHandler = self._refuse_entity
        self._expat.buffer_text = True
        blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
        try:
            self._expat.Parse(text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            raise InputError(
                f"line {error.lineno + blank_lines}: the XML is damaged or cut off "
                f"({expat.ErrorString(error.code)})"
            ) from None
        if not self._graphs:
            raise InputError(f"it is XML, but has no {self.format} <graph>")
        return self.graph

    @property
    def place(self) -> str:
        return f"line {self._expat.CurrentLineNumber}"

    def required(self, tag: str, given: Given, name: str) -> str:
        if name not in given:
            raise InputError(f"{self.place}: <{tag}> lacks its {quoted(name)}")
        return given[name]

    def add(self, tag: str, given: Given, own: tuple[str, ...]) -> None:
        """Add a node or an edge. `own` are the XML attributes that count among its values."""
        values = self.defaults[tag] | {name: given[name] for name in own if name in given}
        self.owners.append(values)
        if tag == "node":
            self.graph.add_vertex(self.required(tag, given, "id"), values, self.place)
        else:
            u, v = self.required(tag, given, "source"), self.required(tag, given, "target")
            self.graph.add_edge(u, v, values, self._expat.CurrentLineNumber)

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError(f"{self.place}: XML entity declarations are refused")

    def _start(self, full_tag: str, given: Given) -> None:
        tag = full_tag.rpartition(":")[2]
        if len(self.open) >= limits.NESTING:
            raise InputError(f"{self.place}: it is nested past the limit of {limits.NESTING}")
        if not self.open and tag != self.format.lower():
            raise InputError(
                f"{self.place}: it is XML, but not {self.format}: it opens with {quoted(tag)}"
            )
        if self.open and self.open[-1][0] in ("data", "foreign"):
            tag = "foreign"  # This is a drawing program's own markup.
        if tag == "graph" and len(self.open) == 1:
            self._graphs += 1
            if self._graphs > 1:
                raise InputError(f"{self.place}: a second graph begins; a file may hold one")
        self._text.clear()
        self.start(tag, given)
        self.open.append((tag, given))

    def _end(self, _: str) -> None:
        tag, given = self.open.pop()
        text = "".join(self._text).strip()
        self._text.clear()
        if tag in ("node", "edge"):
            self.owners.pop()
        elif self.open:
            self.end(tag, given, text)


def typed(text: str, type_name: str | None) -> object:
    return typed_number(text) if type_name in NUMERIC_TYPES else text
