/* igraph_peer JOB FILE [U V]: weir's jobs through igraph's C interface. It prints the answer. */
#include <igraph.h>
#include <string.h>

static double components(igraph_t *graph, const igraph_integer_t ends[2])
{
    igraph_integer_t count;
    (void)ends;
    igraph_connected_components(graph, NULL, NULL, &count, IGRAPH_WEAK);
    return (double)count;
}

static double spanner(igraph_t *graph, const igraph_integer_t ends[2])
{
    igraph_vector_int_t kept;
    (void)ends;
    igraph_rng_seed(igraph_rng_default(), 1);
    igraph_vector_int_init(&kept, 0);
    igraph_spanner(graph, &kept, 3, NULL);
    return (double)igraph_vector_int_size(&kept);
}

static double distance(igraph_t *graph, const igraph_integer_t ends[2])
{
    igraph_matrix_t found;
    igraph_matrix_init(&found, 0, 0);
    igraph_distances(graph, &found, igraph_vss_1(ends[0]), igraph_vss_1(ends[1]), IGRAPH_ALL);
    return MATRIX(found, 0, 0);
}

static double bridges(igraph_t *graph, const igraph_integer_t ends[2])
{
    igraph_vector_int_t found;
    (void)ends;
    igraph_vector_int_init(&found, 0);
    igraph_bridges(graph, &found);
    return (double)igraph_vector_int_size(&found);
}

static double triangles(igraph_t *graph, const igraph_integer_t ends[2])
{
    igraph_vector_t at_vertex;
    (void)ends;
    igraph_vector_init(&at_vertex, 0);
    igraph_adjacent_triangles(graph, &at_vertex, igraph_vss_all());
    return igraph_vector_sum(&at_vertex) / 3;
}

static const struct {
    const char *name;
    double (*solve)(igraph_t *graph, const igraph_integer_t ends[2]);
} jobs[] = { { "components", components },
             { "spanner", spanner },
             { "dist", distance },
             { "bridges", bridges },
             { "triangles", triangles } };

int main(int count, char **argument)
{
    igraph_t graph;
    igraph_integer_t ends[2] = { 0 };
    FILE *file = count >= 3 ? fopen(argument[2], "r") : NULL;
    if (!file) return EXIT_FAILURE;

    igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED);
    if (fclose(file)) return EXIT_FAILURE;
    for (int i = 3; i < count && i < 5; i++) ends[i - 3] = strtol(argument[i], NULL, 10);

    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++)
        if (!strcmp(argument[1], jobs[i].name))
            return printf("%.0f\n", jobs[i].solve(&graph, ends)) < 0;
    return EXIT_FAILURE;
}
