// lemon_peer FILE: the exact minimum cut of an edge list, by LEMON.
#include <cstdio>

#include <lemon/nagamochi_ibaraki.h>
#include <lemon/smart_graph.h>

int main(int count, char **argument)
{
    lemon::SmartGraph graph;
    FILE *file = count == 2 ? fopen(argument[1], "r") : nullptr;
    if (!file) return 1;
    for (int u, v; fscanf(file, "%d %d", &u, &v) == 2;) {
        while (graph.maxNodeId() < std::max(u, v)) graph.addNode();
        graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v));
    }
    lemon::SmartGraph::EdgeMap<int> capacity(graph, 1);
    lemon::NagamochiIbaraki<lemon::SmartGraph> cut(graph, capacity);
    cut.run();
    printf("%d\n", cut.minCutValue());
}
