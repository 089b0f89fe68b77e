/* Building the values that commands return. */
#include "command/command.h"

/* Jansson allocates on its own account, so a long list is checked against the cap beforehand. */
enum { BYTES_PER_LABEL = 90, BYTES_PER_EDGE = 330 };

static weir_status start_list(const struct call *call, const char *key, size_t *count,
                              double bytes_each, json_t **list)
{
    if (!call->whole_lists) *count = MIN(*count, call->bench->settings.items + 1);

    if (!mem_would_fit(call->env, (double)*count * bytes_each))
        return fail(call->env,
                    "the list of %s %s would pass the memory cap of %s; `export` writes edges to a "
                    "file instead, or raise --max-memory",
                    COUNT(*count), key, BYTES(call->env->max_memory));

    *list = json_array();
    TRY(allocated(*list));
    return json_object_set_new(call->result, key, *list) ? WEIR_NO_MEMORY : WEIR_OK;
}

weir_status put_labels(const struct call *call, const char *key, const struct vertices *names,
                       const id_list *vertices)
{
    size_t count = vertices->count;
    json_t *list;

    TRY(start_list(call, key, &count, BYTES_PER_LABEL, &list));
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(call->env));
        if (json_array_append_new(list, json_string(LABEL(names, vertices->at[i]))))
            return WEIR_NO_MEMORY;
    }
    return WEIR_OK;
}

weir_status put_edge_list(const struct call *call, const char *key, const struct vertices *names,
                          const edge_list *edges)
{
    size_t count = edges->count;
    json_t *list;

    TRY(start_list(call, key, &count, BYTES_PER_EDGE, &list));
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(call->env));
        if (json_array_append_new(list, edge_value(names, edges->at[i]))) return WEIR_NO_MEMORY;
    }
    return WEIR_OK;
}

void put_graph_size(json_t *object, const struct session *session)
{
    PUT_NUMBER(object, "vertices", session->cursor.vertices);
    PUT_NUMBER(object, "edges", cursor_edges(&session->cursor));
}

static json_t *summary_value(const struct session *session, const struct live *live)
{
    json_t *row = json_object();
    OWNED(text_free) struct text chosen = { .env = session->env };
    options_describe(&live->options, false, &chosen);

    PUT_TEXT(row, "name", live->name);
    PUT_TEXT(row, "algorithm", live->algorithm->name);
    put(row, "options", options_value(&live->options));
    PUT_TEXT(row, "chosen", text_string(&chosen));
    PUT_NUMBER(row, "edges", live->summary ? summary_edges(live->summary) : 0);
    PUT_NUMBER(row, "bytes", live->summary ? summary_bytes(live->summary) : 0);
    PUT_FLAG(row, "stale", is_stale(session, live));
    if (!live->summary) return row;

    const struct promise promise = summary_promise(live->summary);
    PUT_FLAG(row, "linear", live->algorithm->linear);
    PUT_TEXT(row, "bound", promise.bound);
    if (promise.edge_bound > 0) PUT_NUMBER(row, "edge_bound", promise.edge_bound);
    if (promise.note[0]) PUT_TEXT(row, "note", promise.note);
    return row;
}

weir_status put_summaries(const struct call *call, struct live *const *lives, size_t count)
{
    json_t *list = json_array();
    put(call->result, "summaries", json_incref(list));

    weir_status status = WEIR_OK;
    for (size_t i = 0; i < count && status == WEIR_OK; i++) {
        if (lives[i]->summary) status = summary_settle(lives[i]->summary);
        json_array_append_new(list, summary_value(call->session, lives[i]));
    }

    json_decref(list);
    return status;
}
