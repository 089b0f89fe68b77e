"""For documents_test.lua: loads what weir exported in NetworkX and igraph, and writes it as they do."""
import csv
import gzip
import json

import igraph
import networkx as nx


def canonical(edges):
    return sorted((min(u, v), max(u, v), float(weight)) for u, v, weight in edges)


with open("w.csv", encoding="utf-8") as table:
    truth = canonical(list(csv.reader(table))[1:])
with open("w.json", encoding="utf-8") as text:
    graph = nx.node_link_graph(json.load(text))

for loaded in (graph, nx.read_graphml("w.graphml.gz"), nx.read_gexf("w.gexf")):
    assert canonical(loaded.edges(data="weight")) == truth
    assert "lone" in loaded

with gzip.open("w.graphml.gz") as packed, open("w.graphml", "wb") as plain:
    plain.write(packed.read())
other = igraph.Graph.Read_GraphML("w.graphml")
other.vs["name"] = [name.replace("&#38;", "&") for name in other.vs["id"]]
assert canonical((e.source_vertex["name"], e.target_vertex["name"], e["weight"]) for e in other.es) == truth
assert igraph.Graph.Read_Ncol("w.txt").es["weight"] == [2, 0.5]

nx.write_graphml(graph, "nx.graphml")
nx.write_gexf(graph, "nx.gexf")
nx.write_gml(graph, "nx.gml")
nx.write_pajek(graph, "nx.net")
for path, data in (("nx.json", nx.node_link_data(graph)), ("nx.cyjs", nx.cytoscape_data(graph))):
    with open(path, "w", encoding="utf-8") as text:
        json.dump(data, text)

other.vs["id"] = other.vs["name"]
other.write_pajek("ig.net")
del other.vs["id"]
other.write_graphml("ig.graphml")
other.write_gml("ig.gml")
