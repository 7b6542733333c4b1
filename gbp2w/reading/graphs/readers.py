"""Hands a graph's content to the reader of its format, which is imported only then."""

from importlib import import_module

from gbp2w.reading.content import Content
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable

MODULES = {
    "mtx": "matrix_market",
    "metis": "metis",
    "dimacs": "dimacs",
    "pajek": "pajek",
    "graphml": "graphml",
    "gexf": "gexf",
    "gml": "gml",
    "json": "node_link",
    "networkx": "networkx_lines",
}


def read_graph(content: Content, options: ReadOptions, notes: Notes) -> JobTable:
    reader = import_module(f"gbp2w.reading.graphs.{MODULES[content.format]}")
    jobs: JobTable = reader.read(content.body, options, notes)
    return jobs
