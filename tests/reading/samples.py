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
    "graphology.json": '{"nodes": [{"key": "1"}], "edges": ['
    + LINKS.replace('"weight"', '"attributes": {"weight"').replace("}", "}}")
    + "]}",
    "pajek.net": '*Network n\n*Vertices 4\n1 "1" 0.5 0.5\n*Edges\n1 2 3\n1 3 5 c Red\n'
    "*Arcs\n2 3 3\n3 4 5\n",
    "plain.gexf": '<?xml version="1.0"?>\n<gexf><graph><attributes class="edge">'
    '<attribute id="0" title="note" type="long"><default>1</default></attribute></attributes>'
    '<edges><edge source="1" target="2" weight="3"><attvalues><attvalue for="0" value="2"/>'
    "</attvalues></edge>"
    + "".join(f'<edge source="{u}" target="{v}" weight="{w}.0"/>' for u, v, w in ROWS[1:])
    + "</edges></graph></gexf>",
    "pace.gr": "p tw 4 4\n1 2 3\n1 3 5\n2 3 3\n3 4 5\n",
    "counts.txt": "4 4\n1 2 3\n1 3 5\n2 3 3\n3 4 5\n",
    "adjacency.csv": ";1;2;3;4\n1;0;3;5;0\n2;3;0;3,0;\n3;5;3;0;5\n4;0;0;5;0\n",
    "r.txt": '"V1" "V2" "V3"\n"1" 1 2 3\n"2" 1 3 5\n"3" 2 3 3\n"4" 3 4 5\n',
    "copies.csv": "shard,host,size\na,1,3\nb,1,5\na,2,3\nb,3,5\nc,2,3\nc,3,3\nd,3,5\nd,4,\n",
    "lists.csv": 'job,replicas,size\na,1;2,3 GB\nb,"[1, 3]",5000MB\nc,2|3,3 GB\nd,3 4,5 GB\n',
    "totals.csv": "Job,Primary,Backup,Duration\n,,,s\na,1,2,0:00:03\nb,1,3,5s\nc,2,3,PT3S\n"
    "d,3,4,5\nTotal,,,16\n",
}
