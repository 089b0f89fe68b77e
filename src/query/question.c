/* Reading a question's arguments. */
#include "query/query.h"

#define QUERY_NAMES                                                                            \
    "components component connected bipartite kconnected dist cut mincut strength mst sample " \
    "estimate"

static weir_status parse_count(struct env *env, const char *what, const char *text, uint32_t most,
                               uint32_t *count)
{
    uint64_t value;
    if (!parse_whole(text, strlen(text), &value) || !value || value > most)
        return fail(env, "`%.60s` will not do: %s must be a whole number from 1 to %s", text, what,
                    COUNT(most));
    *count = (uint32_t)value;
    return WEIR_OK;
}

static bool takes(enum query query, size_t count)
{
    switch (query) {
    case QUERY_COMPONENT:
    case QUERY_KCONNECTED:
    case QUERY_ESTIMATE_COMPONENTS: return count == 1;
    case QUERY_CONNECTED:
    case QUERY_DIST:
    case QUERY_STRENGTH: return count == 2;
    case QUERY_CUT: return count >= 1;
    case QUERY_MINCUT: return count == 0 || count == 2;
    case QUERY_SAMPLE: return count <= 1;
    default: return count == 0;
    }
}

weir_status question_parse(const struct session *session, const char *name,
                           const char *const *arguments, size_t count, struct question *question)
{
    struct env *env = session->env;
    const int query = word_index(QUERY_NAMES, name, strlen(name));
    if (query < 0) return fail(env, "`%.60s` is no query; there are: " QUERY_NAMES, name);
    *question = (struct question){ .query = (enum query)query, .number = 1, .eps = 0.1 };
    if (!takes(question->query, count))
        return fail(env, "%s does not take %zu argument%s; see `help %s`", name, count,
                    PLURAL(count), name);
    if (query == QUERY_KCONNECTED)
        return parse_count(env, "K", arguments[0], 1000000000, &question->number);
    if (query == QUERY_SAMPLE)
        return count ? parse_count(env, "N", arguments[0], 100000, &question->number) : WEIR_OK;
    if (query == QUERY_ESTIMATE_COMPONENTS) {
        const int what = word_index("components mst", arguments[0], strlen(arguments[0]));
        if (what < 0)
            return fail(env, "there is no estimate of `%.60s`; ask for components or mst",
                        arguments[0]);
        question->query = what ? QUERY_ESTIMATE_MST : QUERY_ESTIMATE_COMPONENTS;
        return WEIR_OK;
    }
    TRY(VEC_EXTEND(env, &question->vertices, count));
    for (size_t i = 0; i < count; i++)
        TRY(session_vertex(session, arguments[i], &question->vertices.at[i]));
    if ((query == QUERY_MINCUT || query == QUERY_STRENGTH) && count &&
        question->vertices.at[0] == question->vertices.at[1])
        return fail(env, "%s needs two different vertices", name);
    if (query == QUERY_MINCUT && session->cursor.vertices < 2)
        return fail(env, "there is no cut: the graph has %s, and a cut needs two; add some edges",
                    session->cursor.vertices ? "one vertex" : "no vertices");
    return WEIR_OK;
}

void answer_free(struct answer *answer)
{
    VEC_FREE(&answer->vertices);
    VEC_FREE(&answer->edges);
}

const char *guarantee_name(weir_guarantee guarantee)
{
    static const char *const names[] = { "exact", "bounded", "whp", "empirical", "unchecked" };
    return names[guarantee];
}
