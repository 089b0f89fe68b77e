/* The algorithms that work by passes, against igraph and brute force. Each graph is hidden in a
 * stream with loops and deletions, and read under a memory cap that ranges from none to no room. */
#include "support.h"

#include "graph/search.h"
#include "passes/census.h"
#include "passes/cuts/cuts.h"
#include "passes/forests.h"
#include "passes/paths/diameter.h"
#include "passes/paths/pairs.h"
#include "passes/paths/paths.h"
#include "passes/triangles.h"

static struct env env;

#define NO_CAP (SIZE_MAX / 2)
#define CHECK(condition) REQUIRE(condition, "seed %d: %s\n", (int)t.seed, #condition)

struct trial {
    uint64_t seed;
    struct random random;
    struct specimen s;
    edge_list updates;
    struct edge_source source;
    double truth;   /* for the bounds to be held to */
    bool is_roomy;  /* there is no cap */
    uint64_t reads; /* of the stream */
};

static void trial_free(struct trial *t)
{
    source_free(&t->source);
    specimen_free(&t->s);
    mem_free(t->updates.at);
    env.max_memory = NO_CAP;
}

static weir_status read_updates(void *owner, uint64_t from, const char *task, edge_visitor visit,
                                void *context)
{
    struct trial *t = owner;
    assert_true(!strncmp(task, "pass ", 5));
    t->reads++;
    while (from < t->updates.count) {
        const size_t most = 1 + random_below(&t->random, 100);
        const size_t count = MIN(most, t->updates.count - from);
        TRY(visit(context, t->updates.at + from, count));
        from += count;
    }
    return WEIR_OK;
}

static weir_status refuse(void *owner, struct edge deletion)
{
    (void)owner;
    return fail_as(&env, WEIR_INVALID, "%u-%u %g", deletion.u, deletion.v, deletion.weight);
}

static struct stream stream_of(struct trial *t)
{
    struct stream stream = { &env, t, read_updates, refuse, t->updates.count, .vertices = t->s.n };
    EACH (update, &t->updates) {
        const bool deletes = update->u != update->v && is_deletion(*update);
        if (deletes && !stream.deletions) stream.first_deletion = (size_t)(update - t->updates.at);
        stream.deletions += deletes;
        stream.loops += update->u == update->v;
        stream.weighted |= fabs(update->weight) != 1;
    }
    return stream;
}

/* Between the edges come others that are deleted later, and loops. */
static void add_noise(struct trial *t)
{
    SCOPED_VEC(edge_list, doomed);
    const uint64_t chance = random_below(&t->random, 3);
    EACH (edge, &t->s.edges) {
        OK(VEC_PUSH(&env, &t->updates, *edge));
        if (random_below(&t->random, 3) >= chance) continue;

        const struct edge extra = { (uint32_t)random_below(&t->random, t->s.n), edge->v,
                                    edge->weight };
        OK(VEC_PUSH(&env, &t->updates, extra));
        OK(VEC_PUSH(&env, &doomed, (struct edge){ extra.v, extra.u, -extra.weight }));
        if (random_below(&t->random, 2)) OK(VEC_PUSH(&env, &t->updates, doomed.at[--doomed.count]));
    }
    OK(VEC_APPEND(&env, &t->updates, doomed.at, doomed.count));
}

static weir_status hold_bounds(void *listener, const struct bounds *bounds)
{
    const struct trial t = *(struct trial *)listener;
    CHECK(bounds->low <= t.truth * (1 + 1e-9) && bounds->high >= t.truth * (1 - 1e-9));
    return WEIR_OK;
}

/* Leaves `room` bytes beside what a reading is thought to need. */
static void leave_room(size_t room)
{
    env.max_memory = (env.used + room + READING_EXTRA) / (READING_SHARE - 1) * READING_SHARE;
}

static void open_source(struct trial *t)
{
    add_noise(t);
    t->is_roomy = random_below(&t->random, 5) == 0;
    if (!t->is_roomy) leave_room(random_below(&t->random, 400) * t->s.n);

    const struct stream stream = stream_of(t);
    if (random_below(&t->random, 8) == 0)
        source_of_list(&t->source, &env, t->s.n, &t->s.edges);
    else
        OK(source_of_stream(&t->source, &stream));
    if (random_below(&t->random, 3)) t->source.budget = 1 + random_below(&t->random, t->s.n);
    t->source.frugal = random_below(&t->random, 2);
    t->source.bounds.after_pass = hold_bounds;
    t->source.bounds.listener = t;
}

/* Long and thin, unlike a random specimen: each edge joins two vertices that are near on a ring. */
static struct specimen band_specimen(uint64_t seed, uint32_t most_vertices)
{
    struct random random = { mix(~seed) };
    struct specimen s = { .n = 8 + (uint32_t)random_below(&random, most_vertices) };
    const uint64_t width = 1 + random_below(&random, 7);
    for (uint64_t draws = s.n * (1 + random_below(&random, 12)); draws; draws--) {
        const uint32_t u = (uint32_t)random_below(&random, s.n);
        const uint32_t v = (uint32_t)((u + 1 + random_below(&random, width)) % s.n);
        const double weight = random_weight(&random, seed % WEIGHINGS);
        OK(VEC_PUSH(&env, &s.edges, (struct edge){ u, v, weight }));
    }
    specimen_finish(&s);
    return s;
}

#define TRIAL(t, seed_, most_vertices)                                           \
    OWNED(trial_free)                                                            \
    struct trial t = { seed_,                                                    \
                       { seed_ },                                                \
                       (seed_) % 3 ? random_specimen(&env, seed_, most_vertices) \
                                   : band_specimen(seed_, most_vertices) };      \
    open_source(&t)

static uint32_t any_vertex(struct trial *t)
{
    return (uint32_t)random_below(&t->random, t->s.n);
}

static weir_status append(void *context, const struct edge *edges, size_t count)
{
    assert_true(count > 0);
    return VEC_APPEND(&env, (edge_list *)context, edges, count);
}

static bool same_edge(struct edge a, struct edge b)
{
    return pair_key(a.u, a.v) == pair_key(b.u, b.v) && fabs(a.weight) == fabs(b.weight);
}

/* By the definition: each deletion strikes out the oldest equal insertion. */
static edge_list net_edges(const edge_list *updates)
{
    edge_list net = { 0 };
    EACH (update, updates)
        if (update->u != update->v && !is_deletion(*update)) OK(VEC_PUSH(&env, &net, *update));

    EACH (update, updates) {
        if (update->u == update->v || !is_deletion(*update)) continue;
        size_t oldest = 0;
        while (oldest < net.count && !same_edge(net.at[oldest], *update)) oldest++;
        if (oldest == net.count) continue;
        net.count--;
        memmove(net.at + oldest, net.at + oldest + 1, (net.count - oldest) * sizeof *net.at);
    }
    return net;
}

TEST(netting_keeps_the_newest_copies_in_order)
{
    uint64_t most_passes = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        TRIAL(t, seed, 100);
        if (t.source.list) continue;
        most_passes = MAX(most_passes, t.source.passes);
        env.max_memory = NO_CAP;
        if (seed % 2) source_expect_rereading(&t.source, 0);

        const edge_list net = net_edges(&t.updates);
        CHECK(t.source.edges == net.count);
        for (int reading = 0; reading < 2; reading++) {
            SCOPED_VEC(edge_list, shown);
            OK(source_read(&t.source, append, &shown));
            CHECK(shown.count == net.count);
            CHECK(!net.count || !memcmp(shown.at, net.at, net.count * sizeof *net.at));
        }
        CHECK(t.source.passes == t.reads || !t.updates.count);
        mem_free(net.at);
    }
    assert_true(most_passes >= 6); /* so there were three shares */
}

/* The stream is asked at one length after another, mostly rising, and is not always read. */
TEST(netting_goes_on_from_where_it_was)
{
    uint64_t spared = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        TRIAL(t, seed, 60);
        OWNED(netted_forget) struct netted netted = { 0 };
        const size_t whole = t.updates.count;

        for (size_t step = 0; step < 12; step++) {
            const size_t eighths = random_below(&t.random, 4) ? MIN(step, 8) : step / 2;
            source_free(&t.source);
            t.updates.count = whole * eighths / 8;
            struct stream stream = stream_of(&t);
            stream.netted = &netted;

            const bool is_known = netted.length == stream.length && stream.deletions;
            leave_room(random_below(&t.random, 400) * t.s.n);
            OK(source_of_stream(&t.source, &stream));
            env.max_memory = NO_CAP;
            CHECK(!is_known || !t.source.passes);
            spared += is_known;
            if (!random_below(&t.random, 4)) continue;

            SCOPED_VEC(edge_list, shown);
            const edge_list net = net_edges(&t.updates);
            OK(source_read(&t.source, append, &shown));
            CHECK(shown.count == net.count && t.source.edges == net.count);
            CHECK(!net.count || !memcmp(shown.at, net.at, net.count * sizeof *net.at));
            mem_free(net.at);
        }
        source_free(&t.source);
    }
    assert_true(spared > 10);
}

TEST(a_deletion_that_cancels_nothing_is_named_or_ignored)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        TRIAL(t, seed, 60);
        SCOPED_VEC(edge_list, shown);
        source_free(&t.source);
        OK(VEC_PUSH(&env, &t.updates, (struct edge){ 1, 0, -77 }));

        struct stream stream = stream_of(&t);
        if (seed % 2) stream.refuse = NULL;
        weir_status status = source_of_stream(&t.source, &stream);
        env.max_memory = NO_CAP;
        if (status == WEIR_OK) status = source_read(&t.source, append, &shown);

        if (seed % 2)
            CHECK(status == WEIR_OK && shown.count == t.s.edges.count);
        else
            CHECK(status == WEIR_INVALID && !strcmp(env.error, "0-1 -77"));
        CHECK(!shown.count || shown.count <= t.source.edges);
    }
}

static double lightest_between(const struct specimen *s, uint32_t u, uint32_t v)
{
    double lightest = INFINITY;
    EACH (edge, &s->edges)
        if (pair_key(edge->u, edge->v) == pair_key(u, v)) lightest = fmin(lightest, edge->weight);
    return lightest;
}

static double length_of(const struct specimen *s, const id_list *path)
{
    double length = path->count ? 0 : INFINITY;
    for (size_t i = 1; i < path->count; i++) {
        length += lightest_between(s, path->at[i - 1], path->at[i]);
        for (size_t j = 0; j < i; j++) assert_int_not_equal(path->at[j], path->at[i]);
    }
    return length;
}

TEST(paths_agree_with_igraph)
{
    uint32_t by_rounds = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        TRIAL(t, seed, 120);
        SCOPED_VEC(id_list, path);
        const uint32_t u = any_vertex(&t), v = any_vertex(&t);
        const edge_list known = { t.s.edges.at, t.s.edges.count / 4, 0 };
        const uint64_t netting = t.source.passes;
        double distance;
        t.truth = oracle_distance(&t.s, u, v);
        t.source.bounds.most_passes = seed % 7 == 0;
        OK(shortest_path(&t.source, u, v, seed % 4 ? NULL : &known, &distance, &path));

        CHECK(!path.count || (path.at[0] == u && path.at[path.count - 1] == v));
        CHECK(distance == t.source.bounds.high && length_of(&t.s, &path) <= distance * (1 + 1e-9));
        if (t.source.bounds.most_passes) continue;
        CHECK(close_to(distance, t.truth) && t.source.bounds.low == distance);
        CHECK(!t.is_roomy || t.source.frugal || t.source.passes <= netting + 1);
        by_rounds += t.source.passes > netting + 2;
    }
    assert_true(by_rounds > 200);
}

static igraph_matrix_t all_distances(const struct specimen *s, bool weighted)
{
    igraph_matrix_t matrix;
    igraph_matrix_init(&matrix, 0, 0);
    igraph_distances_dijkstra(&s->graph, &matrix, igraph_vss_all(), igraph_vss_all(),
                              weighted ? &s->weights : NULL, IGRAPH_ALL);
    return matrix;
}

/* A ladder whose edges come in no order, with room for about a quarter of them. */
TEST(a_long_path_takes_few_passes_if_there_may_be_a_file)
{
    enum { VERTICES = 4000, FEW = 30 };
    const uint64_t max_cache = env.max_cache;

    for (uint64_t seed = 0; seed <= WEIGHINGS; seed++) {
        OWNED(trial_free) struct trial t = { seed, { seed }, .s.n = VERTICES };
        edge_list *edges = &t.s.edges;
        for (uint32_t i = 0; i < 2 * (VERTICES - 2); i++) {
            const double weight = random_weight(&t.random, seed % WEIGHINGS);
            OK(VEC_PUSH(&env, edges, (struct edge){ i / 2, i / 2 + 1 + i % 2, weight }));
            const size_t other = random_below(&t.random, edges->count);
            SWAP(edges->at[i], edges->at[other]);
        }
        specimen_finish(&t.s);
        OK(VEC_APPEND(&env, &t.updates, edges->at, edges->count));

        SCOPED_VEC(id_list, path);
        const struct stream stream = stream_of(&t);
        double distance;
        env.max_cache = seed < WEIGHINGS ? max_cache : 0;
        leave_room(30 * (size_t)VERTICES);
        OK(source_of_stream(&t.source, &stream));
        OK(shortest_path(&t.source, 0, VERTICES - 1, NULL, &distance, &path));

        CHECK(close_to(distance, oracle_distance(&t.s, 0, VERTICES - 1)));
        CHECK(close_to(distance, length_of(&t.s, &path)));
        CHECK((t.source.passes <= FEW) == (env.max_cache > 0));
    }
    env.max_cache = max_cache;
}

TEST(distances_from_one_vertex_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        TRIAL(t, seed, 80);
        OWNED(igraph_matrix_destroy) igraph_matrix_t truth = all_distances(&t.s, true);
        OWNED(searcher_free) struct searcher searcher = { &t.source };
        OK(searcher_store(&searcher, 0));

        for (int search = 0; search < 2; search++) {
            uint32_t root = any_vertex(&t);
            OK(search_from(&searcher, &(id_list){ &root, 1, 1 }));
            const double *distance = searcher.labels.distance;
            for (uint32_t x = 0; x < t.s.n; x++) {
                const uint32_t via = searcher.labels.via[x];
                CHECK(close_to(distance[x], MATRIX(truth, root, x)));
                if (x != root && isfinite(distance[x]))
                    CHECK(distance[x] == distance[via] + lightest_between(&t.s, via, x));
            }
        }
    }
}

TEST(pairs_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        SCOPED_VEC(edge_list, pairs);
        OK(VEC_EXTEND(&env, &pairs, mix(seed) % 200));
        TRIAL(t, seed, 120);
        OWNED(igraph_matrix_destroy) igraph_matrix_t truth = all_distances(&t.s, seed % 2);
        if (seed % 2 == 0) source_count_hops(&t.source);

        const uint32_t starts = seed % 4 == 1 ? 2 : t.s.n;
        EACH (pair, &pairs) *pair = (struct edge){ any_vertex(&t) % starts, any_vertex(&t), 0 };
        OK(pair_distances(&t.source, &pairs));
        EACH (pair, &pairs) CHECK(close_to(pair->weight, MATRIX(truth, pair->u, pair->v)));
    }
}

/* There is room for the labels and a quarter of the edges, and each pair has a start of its own. */
TEST(many_pairs_take_few_passes_if_there_may_be_a_file)
{
    enum { VERTICES = 1000, EDGES = 12 * VERTICES, PAIRS = 40, FEW = 16 };
    const uint64_t max_cache = env.max_cache;

    for (uint64_t seed = 0; seed < 3; seed++) {
        OWNED(trial_free) struct trial t = { seed, { seed }, .s.n = VERTICES };
        SCOPED_VEC(edge_list, pairs);
        for (uint32_t i = 0; i < EDGES; i++) {
            const struct edge edge = { any_vertex(&t), 1 + i % (VERTICES - 1),
                                       random_weight(&t.random, REAL) };
            if (edge.u && edge.u != edge.v) OK(VEC_PUSH(&env, &t.s.edges, edge));
        }
        for (uint32_t i = 0; i < PAIRS; i++)
            OK(VEC_PUSH(&env, &pairs, (struct edge){ i, any_vertex(&t) }));
        specimen_finish(&t.s);
        OK(VEC_APPEND(&env, &t.updates, t.s.edges.at, t.s.edges.count));

        const struct stream stream = stream_of(&t);
        env.max_cache = seed ? max_cache : 0;
        leave_room((seed == 1 ? 45 : 90) * (size_t)VERTICES);
        OK(source_of_stream(&t.source, &stream));
        OK(pair_distances(&t.source, &pairs));

        EACH (pair, &pairs) CHECK(close_to(pair->weight, oracle_distance(&t.s, pair->u, pair->v)));
        CHECK((t.source.passes <= FEW) == (env.max_cache > 0));
    }
    env.max_cache = max_cache;
}

/* One ring or two, of odd or even length. Every other seed adds short cuts and spurs. */
static struct specimen ring_specimen(uint64_t seed)
{
    struct random random = { mix(seed) };
    struct specimen s = { 0 };

    for (uint64_t rings = 1 + seed % 3 / 2; rings; rings--) {
        const uint32_t first = s.n;
        const uint32_t length = 210 + (uint32_t)random_below(&random, 30);
        s.n += length;

        for (uint32_t i = 0; i < length + seed % 2 * 20; i++) {
            const uint32_t step = i < length ? 1 : 2 + (uint32_t)random_below(&random, 4);
            const uint32_t u = i < length ? i : (uint32_t)random_below(&random, length);
            const uint32_t v = step == 2 ? s.n++ : first + (u + step) % length;
            const double weight = random_weight(&random, seed % WEIGHINGS);
            OK(VEC_PUSH(&env, &s.edges, (struct edge){ first + u, v, weight }));
        }
    }
    specimen_finish(&s);
    return s;
}

TEST(the_diameter_of_a_ring_takes_few_searches)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        OWNED(trial_free) struct trial t = { seed, { seed }, ring_specimen(seed) };
        igraph_diameter_dijkstra(&t.s.graph, &t.s.weights, &t.truth, NULL, NULL, NULL, NULL,
                                 IGRAPH_UNDIRECTED, true);
        source_of_list(&t.source, &env, t.s.n, &t.s.edges);

        struct diameter found = { 0 };
        OK(find_diameter(&t.source, &found));
        CHECK(close_to(found.low, t.truth) && found.low == found.high);
        CHECK(close_to(found.low, oracle_distance(&t.s, found.ends[0], found.ends[1])));
        CHECK(seed % 2 || found.searches <= 40);
    }
}

TEST(diameters_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        TRIAL(t, seed, seed % 10 ? 50 : 250);
        OWNED(igraph_matrix_destroy) igraph_matrix_t truth = all_distances(&t.s, seed % 4 == 1);
        if (seed % 4 != 1) source_count_hops(&t.source);
        for (uint32_t i = 0; i < t.s.n * t.s.n; i++)
            if (isfinite(VECTOR(truth.data)[i])) t.truth = fmax(t.truth, VECTOR(truth.data)[i]);

        struct diameter found = { .most_searches = seed % 7 ? 0 : 1 + seed % 11 };
        OK(find_diameter(&t.source, &found));
        CHECK(t.s.edges.count ? close_to(found.low, MATRIX(truth, found.ends[0], found.ends[1]))
                              : found.ends[0] == NO_VERTEX);
        if (found.most_searches)
            CHECK(found.searches <= found.most_searches);
        else
            CHECK(close_to(found.low, t.truth) && found.low == found.high);
    }
}

TEST(cuts_agree_with_igraph)
{
    uint32_t refused = 0, shrunk = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        TRIAL(t, seed, 120);
        OWNED(cut_free) struct cut cut = { 0 };
        const uint32_t first = any_vertex(&t);
        const uint32_t pair[] = { first, (first + 1 + any_vertex(&t) % (t.s.n - 1)) % t.s.n };
        const uint32_t *ends = seed % 2 ? pair : NULL;
        uint32_t some[] = { 0, any_vertex(&t), any_vertex(&t) };
        const uint64_t netting = t.source.passes;
        t.truth = ends ? oracle_flow(&t.s, pair[0], pair[1]) : oracle_mincut(&t.s, true);

        const weir_status status =
            lightest_cut(&t.source, ends, &(id_list){ some, seed % 4, 0 }, &cut);
        if (status != WEIR_OK) {
            CHECK(!t.is_roomy && status == WEIR_INVALID && strstr(env.error, "sparsifier"));
            refused++;
            continue;
        }
        shrunk += !t.is_roomy && t.source.passes > netting + 1;

        SCOPED(bool *, inside);
        OK(flags_of(&env, &cut.side, t.s.n, &inside));
        CHECK(close_to(cut.value, t.truth));
        CHECK(close_to(cut.value, crossing_weight(t.s.edges.at, t.s.edges.count, inside)));
        CHECK(ends ? inside[ends[0]] && !inside[ends[1]]
                   : cut.side.count >= 1 && 2 * cut.side.count <= t.s.n);
    }
    assert_true(refused > 0 && shrunk > 2 * refused);
}

static void add_update(struct trial *t, uint32_t u, uint32_t v)
{
    if (u != v) OK(VEC_PUSH(&env, &t->updates, (struct edge){ u, v, 1 }));
}

/* Finds a cut with 3 bytes of room for each edge, and holds it to that of the stored graph. */
static void check_cut_in_little_room(struct trial *trial, const uint32_t *ends, uint64_t passes)
{
    OWNED(graph_free) struct graph graph = { 0 };
    OWNED(cut_free) struct cut truth = { 0 };
    specimen_finish(&trial->s);
    OK(graph_build(&env, &graph, trial->s.n, &trial->updates));
    OK(ends ? minimum_cut_between(&env, &graph, ends[0], ends[1], &truth)
            : minimum_cut(&env, &graph, &truth));

    OWNED(cut_free) struct cut cut = { 0 };
    const struct stream stream = stream_of(trial);
    leave_room(3 * trial->updates.count);
    OK(source_of_stream(&trial->source, &stream));
    const weir_status status = lightest_cut(&trial->source, ends, NULL, &cut);
    REQUIRE(status == WEIR_OK, "seed %d: %s\n", (int)trial->seed, env.error);

    const struct trial t = *trial;
    CHECK(cut.value == truth.value && t.source.passes <= passes);
}

/* Every vertex is far heavier than the cut. */
TEST(a_light_cut_between_dense_halves_needs_little_room)
{
    enum { HALF = 150 };
    OWNED(trial_free) struct trial t = { .s.n = 2 * HALF };
    for (uint32_t i = 0; i < 60000; i++) {
        const uint32_t u = any_vertex(&t) % HALF, v = any_vertex(&t) % HALF;
        add_update(&t, u + i % 2 * HALF, v + i % 2 * HALF);
        if (i % 20000 == 7) add_update(&t, u, v + HALF);
    }
    check_cut_in_little_room(&t, NULL, 5);
}

/* Dense blocks in a ring. The cut round a block is a little lighter or heavier than any vertex, and
 * a block of two vertices is the hardest to notice. */
TEST(a_heavy_cut_needs_little_room)
{
    enum { VERTICES = 240, EDGES = 24000, DEGREE = 2 * EDGES / VERTICES };
    for (uint64_t seed = 0; seed < 18; seed++) {
        OWNED(trial_free)
        struct trial t = { seed, { seed }, .s.n = VERTICES + 2 * (seed % 3 == 0) };
        const uint32_t blocks = 1 + seed % 3, size = VERTICES / blocks;
        for (uint32_t i = 0; i < EDGES; i++)
            add_update(&t, i % VERTICES, i % VERTICES / size * size + any_vertex(&t) % size);

        const uint32_t between = DEGREE / 4 + 2 * (uint32_t)seed;
        for (uint32_t i = 0; blocks > 1 && i < between * blocks; i++) {
            const uint32_t u = i % blocks * size + any_vertex(&t) % size;
            add_update(&t, u, ((i + 1) % blocks * size + any_vertex(&t) % size));
        }
        for (uint32_t i = 0; blocks == 1 && i < 2 * between; i++) {
            add_update(&t, VERTICES, VERTICES + 1);
            add_update(&t, VERTICES + i % 2, any_vertex(&t) % VERTICES);
        }

        EACH (edge, &t.updates)
            if (seed % 2) edge->weight = random_weight(&t.random, SMALL_WHOLE) / 4;
        check_cut_in_little_room(&t, NULL, 40);
    }
}

/* The low vertices are hubs. The last few hang on vertex 90 alone, so they carry no flow from it.
 */
TEST(cuts_of_a_graph_with_hubs_need_little_room)
{
    enum { INNER = 4000, LEAVES = 20, EDGES_PER_LEAF = 6 };
    for (uint64_t seed = 0; seed < 4; seed++) {
        OWNED(trial_free) struct trial t = { seed, { seed }, .s.n = INNER + LEAVES };
        for (uint32_t i = 0; i < 200000; i++)
            add_update(&t, (uint32_t)(INNER * pow(random_unit(&t.random), 3)), i % INNER);
        for (uint32_t i = 0; i < LEAVES * EDGES_PER_LEAF; i++)
            add_update(&t, 90, INNER + i % LEAVES);
        check_cut_in_little_room(&t, seed % 2 ? (uint32_t[]){ 50, 90 } : NULL, 8);
    }
}

/* igraph rounds such weights away, so the oracles are the stored routines, which
 * wide_weights_test.c holds to brute force. */
TEST(weights_may_lie_far_apart)
{
    OWNED(search_free) struct search search = { &env };
    for (uint64_t seed = 0; seed < 900; seed++) {
        OWNED(trial_free) struct trial t = { seed, { seed }, random_specimen(&env, seed, 60) };
        const double span = seed % 2 ? 610 : 5;
        EACH (edge, &t.s.edges) edge->weight = pow(10, span * random_unit(&t.random) - 310);

        OWNED(graph_free) struct graph graph = { 0 };
        OWNED(cut_free) struct cut cut = { 0 };
        SCOPED_VEC(id_list, path);
        const uint32_t ends[] = { 0, t.s.n - 1 };
        OK(graph_build(&env, &graph, t.s.n, &t.s.edges));
        if (seed % 3 == 0) OK(search_path(&search, &graph, ends[0], ends[1], &cut.value, &path));
        if (seed % 3 == 1) OK(minimum_cut_between(&env, &graph, ends[0], ends[1], &cut));
        if (seed % 3 == 2) OK(minimum_cut(&env, &graph, &cut));
        t.truth = cut.value;

        open_source(&t);
        const weir_status status =
            seed % 3 == 0 ? shortest_path(&t.source, ends[0], ends[1], NULL, &cut.value, &path)
                          : lightest_cut(&t.source, seed % 3 == 1 ? ends : NULL, NULL, &cut);
        if (status == WEIR_OK)
            CHECK(close_to(cut.value, t.truth));
        else
            CHECK(seed % 3 && !t.is_roomy && strstr(env.error, "sparsifier"));
    }
}

static weir_status ask_one_of_each(struct trial *t, unsigned question)
{
    OWNED(cut_free) struct cut cut = { 0 };
    OWNED(bridges_free) struct bridges bridges = { 0 };
    OWNED(triangles_free) struct triangles triangles = { .examples_wanted = 2 };
    OWNED(diameter_free) struct diameter diameter = { .wants_path = true };
    SCOPED_VEC(edge_list, edges);
    const struct stream stream = stream_of(t);
    TRY(source_of_stream(&t->source, &stream));
    t->source.budget = t->s.n;

    switch (question) {
    case 0: return shortest_path(&t->source, 0, 9, NULL, &cut.value, &cut.side);
    case 1: return lightest_cut(&t->source, NULL, NULL, &cut);
    case 2: return lightest_cut(&t->source, (uint32_t[]){ 0, 9 }, NULL, &cut);
    case 3: return find_bridges(&t->source, &bridges);
    case 4: return count_triangles(&t->source, &triangles);
    case 5: return find_diameter(&t->source, &diameter);
    case 6: return spanning_forest(&t->source, true, &edges);
    default:
        TRY(VEC_PUSH(&env, &edges, (struct edge){ 0, 9, 0 }));
        return pair_distances(&t->source, &edges);
    }
}

TEST(any_allocation_may_fail)
{
    for (unsigned round = 0; round < 32; round++) {
        const uint64_t seed = round / 8 % 2 ? 5 : 6; /* without weights, or with */
        OWNED(trial_free) struct trial t = { seed, { 3 }, band_specimen(seed, 20) };
        CHECK(t.s.n > 9);
        add_noise(&t);
        const size_t used = env.used;
        if (round >= 16) leave_room(100 * (size_t)t.s.n);

        bool reached = true;
        for (long n = 1; reached; n++) {
            env.failing_allocation = n;
            const weir_status status = ask_one_of_each(&t, round % 8);
            reached = !env.failing_allocation;
            env.failing_allocation = 0;

            source_free(&t.source);
            CHECK((status == WEIR_OK || (reached && status == WEIR_NO_MEMORY)) && env.used == used);
        }
    }
}

TEST(spanning_forests_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 1000; seed++) {
        TRIAL(t, seed, 80);
        const bool heaviest = seed % 2;
        OWNED(igraph_vector_int_destroy) igraph_vector_int_t chosen;
        igraph_vector_int_init(&chosen, 0);
        if (heaviest) igraph_vector_scale(&t.s.weights, -1);
        igraph_minimum_spanning_tree(&t.s.graph, &chosen, &t.s.weights);
        for (igraph_integer_t i = 0; i < igraph_vector_int_size(&chosen); i++)
            t.truth += t.s.edges.at[VECTOR(chosen)[i]].weight;

        SCOPED_VEC(edge_list, forest);
        OWNED(sets_free) struct union_find sets = { 0 };
        OK(spanning_forest(&t.source, heaviest, &forest));
        OK(sets_grow(&env, &sets, t.s.n));
        CHECK(forest.count == (size_t)igraph_vector_int_size(&chosen));
        CHECK(close_to(edges_weight(&forest), t.truth));
        EACH (edge, &forest) sets_unite(&sets, edge->u, edge->v);
        CHECK(sets.sets == t.s.n - forest.count);
    }
}

/* The size of the smaller side if edge number `absent` is a bridge, and otherwise 0. */
static uint32_t separated_by(const struct specimen *s, size_t absent)
{
    OWNED(sets_free) struct union_find sets = { 0 };
    OK(sets_grow(&env, &sets, s->n));
    for (size_t i = 0; i < s->edges.count; i++)
        if (i != absent) sets_unite(&sets, s->edges.at[i].u, s->edges.at[i].v);

    const uint32_t u = sets_find(&sets, s->edges.at[absent].u);
    const uint32_t v = sets_find(&sets, s->edges.at[absent].v);
    return u == v ? 0 : MIN(sets_size(&sets, u), sets_size(&sets, v));
}

TEST(bridges_agree_with_igraph)
{
    size_t seen = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        TRIAL(t, seed, 60);
        OWNED(bridges_free) struct bridges found = { 0 };
        OWNED(igraph_vector_int_destroy) igraph_vector_int_t truth;
        igraph_vector_int_init(&truth, 0);
        igraph_bridges(&t.s.graph, &truth);
        OK(find_bridges(&t.source, &found));

        CHECK(found.edges.count == (size_t)igraph_vector_int_size(&truth));
        for (size_t i = 0; i < found.edges.count; i++) {
            const size_t bridge = (size_t)VECTOR(truth)[i];
            size_t place = 0;
            while (place < found.edges.count &&
                   !same_edge(found.edges.at[place], t.s.edges.at[bridge]))
                place++;
            CHECK(place < found.edges.count);
            CHECK(found.separates.at[place] == separated_by(&t.s, bridge));
            CHECK(!i || found.separates.at[i] <= found.separates.at[i - 1]);
        }
        seen += found.edges.count;
    }
    assert_true(seen > 1000);
}

TEST(triangles_agree_with_brute_force)
{
    enum { MOST = 40 };
    for (uint64_t seed = 0; seed < 600; seed++) {
        TRIAL(t, seed, MOST);
        bool joined[MOST + 8][MOST + 8] = { 0 };
        EACH (edge, &t.s.edges) joined[edge->u][edge->v] = joined[edge->v][edge->u] = true;
        uint64_t truth = 0;
        for (uint32_t u = 0; u < t.s.n; u++)
            for (uint32_t v = 0; v < u; v++)
                for (uint32_t w = 0; joined[u][v] && w < v; w++)
                    truth += joined[u][w] && joined[v][w];

        OWNED(triangles_free) struct triangles found = { .examples_wanted = 5 };
        OK(count_triangles(&t.source, &found));
        CHECK(found.count == truth && found.examples.count == 3 * MIN(truth, 5));
        for (size_t i = 0; i < found.examples.count; i++)
            CHECK(joined[found.examples.at[i]][found.examples.at[i / 3 * 3 + (i + 1) % 3]]);
    }
}

TEST(degrees_and_neighbours_agree_with_exact_sums)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        TRIAL(t, seed, 40);
        OWNED(census_free) struct census census = { 0 };
        OWNED(neighbourhood_free) struct neighbourhood around = { 0 };
        const uint32_t centre = any_vertex(&t);
        OK(census_take(&census, &t.source, COUNT_EDGES | COUNT_WEIGHT, NULL, NULL));
        OK(neighbourhood_of(&t.source, centre, &around));

        bool inside[48] = { 0 };
        inside[centre] = true;
        CHECK(census.weight[centre] == crossing_weight(t.s.edges.at, t.s.edges.count, inside));

        double edges = 0;
        for (size_t i = 0; i < around.vertices.count; i++) {
            SCOPED_VEC(edge_list, between);
            EACH (edge, &t.s.edges)
                if (pair_key(edge->u, edge->v) == pair_key(centre, around.vertices.at[i]))
                    OK(VEC_PUSH(&env, &between, *edge));
            CHECK(between.count && around.edges.at[i] == (double)between.count);
            CHECK(around.weight.at[i] == edges_weight(&between));
            edges += around.edges.at[i];
        }
        CHECK(edges == census.degree[centre]);
    }
}

TEST(nothing_is_left_allocated)
{
    assert_int_equal(env.used, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(netting_keeps_the_newest_copies_in_order),
        cmocka_unit_test(netting_goes_on_from_where_it_was),
        cmocka_unit_test(a_deletion_that_cancels_nothing_is_named_or_ignored),
        cmocka_unit_test(paths_agree_with_igraph),
        cmocka_unit_test(a_long_path_takes_few_passes_if_there_may_be_a_file),
        cmocka_unit_test(distances_from_one_vertex_agree_with_igraph),
        cmocka_unit_test(pairs_agree_with_igraph),
        cmocka_unit_test(many_pairs_take_few_passes_if_there_may_be_a_file),
        cmocka_unit_test(the_diameter_of_a_ring_takes_few_searches),
        cmocka_unit_test(diameters_agree_with_igraph),
        cmocka_unit_test(cuts_agree_with_igraph),
        cmocka_unit_test(a_light_cut_between_dense_halves_needs_little_room),
        cmocka_unit_test(a_heavy_cut_needs_little_room),
        cmocka_unit_test(cuts_of_a_graph_with_hubs_need_little_room),
        cmocka_unit_test(weights_may_lie_far_apart),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(spanning_forests_agree_with_igraph),
        cmocka_unit_test(bridges_agree_with_igraph),
        cmocka_unit_test(triangles_agree_with_brute_force),
        cmocka_unit_test(degrees_and_neighbours_agree_with_exact_sums),
        cmocka_unit_test(nothing_is_left_allocated),
    };
    env_init(&env);
    env.max_memory = NO_CAP;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
