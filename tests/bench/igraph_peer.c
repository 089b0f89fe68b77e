/* igraph_peer components|spanner FILE: the same jobs through igraph's C interface. */
#include <igraph.h>
#include <string.h>

int main(int count, char **argument)
{
    igraph_t graph;
    igraph_integer_t answer;
    igraph_vector_int_t kept;
    FILE *file = count == 3 ? fopen(argument[2], "r") : NULL;
    if (!file) return EXIT_FAILURE;
    igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED);
    igraph_rng_seed(igraph_rng_default(), 1);
    igraph_vector_int_init(&kept, 0);
    if (!strcmp(argument[1], "components")) {
        igraph_connected_components(&graph, NULL, NULL, &answer, IGRAPH_WEAK);
    } else {
        igraph_spanner(&graph, &kept, 3, NULL);
        answer = igraph_vector_int_size(&kept);
    }
    printf("%lld\n", (long long)answer);
    return fclose(file) != 0;
}
