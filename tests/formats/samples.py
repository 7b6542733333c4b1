"""One small graph in every format, with the quirks that real files have."""

ROWS = [("1", "2", 3), ("1", "3", 5), ("2", "3", 3), ("3", "4", 5)]
GRAPHML_EDGES = "".join(
    f'<edge source="{u}" target="{v}"><data key="d0">{w}</data></edge>\n' for u, v, w in ROWS
)
GML_EDGES = "".join(f"  edge [ source {u} target {v} weight {w} ]\n" for u, v, w in ROWS)
LINKS = ", ".join(f'{{"source": {u}, "target": {v}, "weight": {w}}}' for u, v, w in ROWS)

SAMPLES = {
    "plain.csv": "u,v,weight\n1,2,3\n1,3,5\n2,3,3\n3,4,5\n",
    "plain.tsv": "source\ttarget\tweight\n1\t2\t3\n1\t3\t5\n2\t3\t3\n3\t4\t5\n",
    "snap.txt": "# Nodes: 4 Edges: 4\r\n# FromNodeId\tToNodeId\tWeight\r\n"
    "1\t2\t3\r\n1\t3\t5\r\n2\t3\t3\r\n3\t4\t5\r\n",
    "out.konect": "% asym posweighted\n% 4 4 4\n1 2 3 1001\n1 3 5 1002\n2 3 3 1003\n3 4 5 1004\n",
    "dicts.edgelist": "1 2 {'weight': 3}\n1 3 {'weight': np.int64(5)}\n"
    "2 3 {'weight': 3.0, 'a': 'b c'}\n3 4 {'weight': 5}\n",
    "symmetric.mtx": "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 4\n"
    "1 2 3.0\n1 3 5e0\n2 3 3\n3 4 5\n",
    "weighted.graph": "% note\n5 4 001\n2 3 3 5\n1 3 3 3\n1 5 2 3 4 5\n3 5\n\n",
    "weighted.col": "c note\nc\np edge 4 4\ne 1 2 3\ne 1 3 5\ne 2 3 3\ne 3 4 5\n",
    "plain.graphml": '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    '<key id="d0" for="edge" attr.name="weight" attr.type="long"/>\n<graph>\n'
    f"{GRAPHML_EDGES}</graph></graphml>\n",
    "plain.gml": 'Creator "a [tool]"\ngraph [\n  directed 1\n'
    + "".join(f"  node [ id {v} graphics [ x 1 ] ]\n" for v in "1234")
    + f"{GML_EDGES}]\n",
    "links.json": f'{{"nodes": [{{"id": 1}}], "links": [{LINKS}]}}',
    "edges.json": f'{{"edges": [{LINKS}]}}',
}
