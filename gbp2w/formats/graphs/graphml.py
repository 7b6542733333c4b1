"""GraphML. networkx's reader would reorder the edges, and turn exact decimals into floats."""

from xml.parsers import expat

from gbp2w.core import limits
from gbp2w.errors import InputError, quoted
from gbp2w.formats.graphs.attributed import Attributed
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.instance import Instance


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    notes.facts.insert(0, "GraphML")
    return _Parser().parse(text).to_instance(options, notes)


class _Parser:
    def __init__(self) -> None:
        self._graph = Attributed()
        self._expat = expat.ParserCreate("utf-8")
        self._open: list[tuple[str, dict[str, str]]] = []  # tags, with their XML attributes
        self._owners: list[dict[str, str]] = []  # the values of the open nodes and edges
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._text: list[str] = []
        self._graphs = 0

    def parse(self, text: str) -> Attributed:
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.EntityDeclHandler = self._refuse_entity
        blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
        try:
            self._expat.Parse(text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            raise InputError(
                f"line {error.lineno + blank_lines}: the XML is damaged or cut off "
                f"({expat.ErrorString(error.code)})"
            ) from None
        if not self._graphs:
            raise InputError("it is XML, but has no GraphML <graph>")
        return self._graph

    @property
    def _place(self) -> str:
        return f"line {self._expat.CurrentLineNumber}"

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError(f"{self._place}: XML entity declarations are refused")

    def _required(self, tag: str, given: dict[str, str], name: str) -> str:
        if name not in given:
            raise InputError(f"{self._place}: <{tag}> lacks its {quoted(name)}")
        return given[name]

    def _start(self, full_tag: str, given: dict[str, str]) -> None:
        tag = full_tag.rpartition(":")[2]
        if len(self._open) >= limits.NESTING:
            raise InputError(f"{self._place}: it is nested past the limit of {limits.NESTING}")
        if not self._open and tag != "graphml":
            raise InputError(
                f"{self._place}: it is XML, but not GraphML: it opens with {quoted(tag)}"
            )
        if self._open and self._open[-1][0] in ("data", "foreign"):
            tag = "foreign"  # a drawing program's own markup
        self._open.append((tag, given))
        self._text.clear()
        if tag == "key":
            key = self._required(tag, given, "id")
            self._key_names[key] = given.get("attr.name", key)
        elif tag == "graph" and len(self._open) == 2:
            self._graphs += 1
            if self._graphs > 1:
                raise InputError(f"{self._place}: a second graph begins; a file may hold one")
        elif tag == "hyperedge":
            raise InputError(f"{self._place}: a hyperedge, but every edge must have two ends")
        elif tag == "node":
            self._owners.append(dict(self._defaults[tag]))
            self._graph.add_vertex(self._required(tag, given, "id"), self._owners[-1], self._place)
        elif tag == "edge":
            own = {name: given[name] for name in ("id", "weight") if name in given}
            self._owners.append(self._defaults[tag] | own)
            u, v = self._required(tag, given, "source"), self._required(tag, given, "target")
            self._graph.add_edge(u, v, self._owners[-1], self._expat.CurrentLineNumber)

    def _end(self, _: str) -> None:
        tag, given = self._open.pop()
        parent, of_parent = self._open[-1] if self._open else ("", {})
        value = "".join(self._text).strip()
        self._text.clear()
        if tag in ("node", "edge"):
            self._owners.pop()
        elif tag == "data" and parent in ("node", "edge") and value:
            key = self._required(tag, given, "key")
            self._owners[-1][self._key_names.get(key, key)] = value
        elif tag == "default" and parent == "key":
            for kind, defaults in self._defaults.items():
                if of_parent.get("for", "all") in (kind, "all"):
                    defaults[self._key_names[of_parent["id"]]] = value
