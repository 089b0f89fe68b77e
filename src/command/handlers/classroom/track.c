#include "command/handlers/classroom/track.h"

#include "render/picture/colours.h"
#include "render/picture/figures.h"
#include "summary/exhibit/figures.h"

void track_free(struct track *track)
{
    json_decref(track->held);
    json_decref(track->step);
    VEC_FREE(&track->colours);
}

/* A sketch that cannot recover its edges at this point is shown with none. */
static weir_status edges_by_forest(struct summary *summary, const edge_list **edges,
                                   id_list *forest)
{
    static const edge_list NONE;
    const weir_status status = view_edges(summary, NEED_ALL, edges);

    if (status == WEIR_UNDECIDED) *edges = &NONE;
    if (status != WEIR_UNDECIDED) TRY(status);

    if (summary_promise(summary).forests <= 1)
        return VEC_EXTEND(summary->env, forest, (*edges)->count);
    return forest_numbers(summary->env, *edges, summary->vertices, forest);
}

/* Each key names a kept edge, its forest, its weight and which copy it is. */
static weir_status keys_of(struct summary *summary, json_t *keys)
{
    SCOPED_VEC(id_list, forest);
    const edge_list *edges;
    TRY(edges_by_forest(summary, &edges, &forest));

    for (size_t i = 0; i < edges->count; i++) {
        const struct edge edge = edges->at[i];
        char key[96];
        const int length = snprintf(key, sizeof key, "%u %u %u %s 0", MIN(edge.u, edge.v),
                                    MAX(edge.u, edge.v), forest.at[i], EXACT(edge.weight));

        /* The value of copy 0 counts the copies so far. */
        json_t *copies = json_object_get(keys, key);
        if (copies) {
            const json_int_t copy = json_integer_value(copies);
            json_integer_set(copies, copy + 1);
            snprintf(key + length - 1, sizeof key - (size_t)length, "%lld", copy);
        }
        put(keys, key, json_integer(1));
    }
    return WEIR_OK;
}

static json_t *keys_missing_from(json_t *keys, const json_t *others)
{
    json_t *list = json_array(), *value;
    const char *key;

    json_object_foreach (keys, key, value)
        if (!json_object_get(others, key)) json_array_append_new(list, json_string(key));
    return list;
}

static bool counts_triangles(const struct track *track)
{
    return algorithm_answer(track->live->algorithm, "triangles");
}

/* For a counter of triangles, the ways that matter are all those of two edges. */
static weir_status find_triangles(struct track *track, struct edge update)
{
    struct summary *summary = track->live->summary;
    SCOPED(bool *, is_beside_u);
    const edge_list *edges;

    TRY(view_edges(summary, NEED_ALL, &edges));
    TRY(ALLOC(summary->env, is_beside_u, summary->vertices));
    EACH (edge, edges) {
        is_beside_u[edge->v] |= edge->u == update.u;
        is_beside_u[edge->u] |= edge->v == update.u;
    }

    put(track->step, "ways", json_array());
    EACH (edge, edges) {
        const uint32_t corner = edge->u == update.v ? edge->v : edge->u;
        if ((edge->u != update.v && edge->v != update.v) || !is_beside_u[corner]) continue;

        TRY(append_value(json_object_get(track->step, "ways"),
                         json_pack("[iii]", (int)update.u, (int)corner, (int)update.v)));
    }
    return WEIR_OK;
}

/* The reason for most decisions is a way between the update's ends by the edges kept before it: the
 * spanner's detour, or the cycle that a forest avoids. There is one in each forest that has one. */
weir_status track_find_ways(struct track *track, struct session *session, struct edge update)
{
    enum { MOST_WAYS = 6 };
    struct summary *summary = track->live->summary;
    const struct promise promise = summary_promise(summary);
    SCOPED_VEC(id_list, forest);
    SCOPED_VEC(edge_list, part);
    const edge_list *edges;

    if (update.u == update.v || is_stale(session, track->live)) return WEIR_OK;
    if (MAX(update.u, update.v) >= summary->vertices) return WEIR_OK;
    if (counts_triangles(track)) return find_triangles(track, update);

    if (!promise.components || promise.whole || track->live->algorithm->linear) return WEIR_OK;
    if (is_deletion(update)) return WEIR_OK;

    TRY(edges_by_forest(summary, &edges, &forest));
    put(track->step, "ways", json_array());

    for (uint32_t number = 0; number < MOST_WAYS; number++) {
        OWNED(graph_free) struct graph graph = { 0 };
        SCOPED_VEC(id_list, way);
        double length;

        part.count = 0;
        for (size_t i = 0; i < edges->count; i++)
            if (forest.at[i] == number) TRY(VEC_PUSH(session->env, &part, edges->at[i]));

        TRY(graph_build(session->env, &graph, summary->vertices, &part));
        TRY(search_path(&session->search, &graph, update.u, update.v, &length, &way));
        if (!way.count) break;
        TRY(append_value(json_object_get(track->step, "ways"), ids_value(&way)));
    }
    return WEIR_OK;
}

static weir_status shoot_state(struct track *track, const struct focus *focus)
{
    struct env *env = track->live->summary->env;
    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = env };

    const weir_status status = summary_inspect(track->live->summary, focus, &exhibit);
    if (status == WEIR_UNDECIDED) return WEIR_OK;
    TRY(status);

    put(track->step, "figures", figures_value(&exhibit));
    if (!exhibit.groups_are) return WEIR_OK;

    TRY(colours_follow(env, &exhibit.groups, &track->colours));
    PUT_TEXT(track->step, "groups", exhibit.groups_are);
    put(track->step, "colours", ids_value(&track->colours));
    return WEIR_OK;
}

weir_status track_shoot(struct track *track, const struct session *session,
                        const struct focus *focus)
{
    OWNED(json_release) json_t *keys = json_object();
    json_t *step = track->step;

    /* The summary's descriptor is the variant that its options call for, and the live's is not. */
    if (!track->held)
        put(track->value, "pseudocode",
            pseudocode_value(track->live->summary->algorithm->pseudocode));

    TRY(allocated(keys));
    TRY(keys_of(track->live->summary, keys));
    put(step, "in", keys_missing_from(keys, track->held));
    put(step, "out", keys_missing_from(track->held, keys));
    SWAP(track->held, keys);

    const struct promise promise = summary_promise(track->live->summary);
    PUT_NUMBER(step, "bound", promise.edge_bound);
    if (track->live->algorithm->linear) PUT_TEXT(step, "origin", promise.origin);
    PUT_TEXT(track->value, "bound", promise.bound);
    PUT_TEXT(track->value, "terms", promise.terms);
    PUT_FLAG(track->value, "reweighs", promise.cuts && !promise.whole);
    PUT_FLAG(track->value, "triangles", counts_triangles(track));
    PUT_FLAG(track->value, "detours", promise.stretch > 0);
    if (!is_stale(session, track->live)) TRY(shoot_state(track, focus));

    track->step = json_object();
    TRY(append_value(json_object_get(track->value, "steps"), step));
    return allocated(track->step);
}
