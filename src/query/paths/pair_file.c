#include "query/paths/pair_file.h"

#include "stream/read/feed.h"

/* The reader adds every label that it meets, so it gets a vertex table of its own. */
struct pair_reader {
    struct sink sink;
    struct vertices labels;
    id_list vertex_of_label;
    const struct session *session;
    edge_list *pairs;
    bool has_failed; /* the error is of a pair, and not of the text */
};

static void pair_reader_free(struct pair_reader *reader)
{
    vertices_free(&reader->labels);
    VEC_FREE(&reader->vertex_of_label);
}

static weir_status look_up(struct pair_reader *reader, uint32_t label, uint32_t *vertex)
{
    id_list *known = &reader->vertex_of_label;
    while (known->count <= label) TRY(VEC_PUSH(reader->session->env, known, NO_VERTEX));

    if (known->at[label] == NO_VERTEX)
        TRY(session_vertex(reader->session, LABEL(&reader->labels, label), &known->at[label]));
    *vertex = known->at[label];
    return WEIR_OK;
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct pair_reader *reader = (struct pair_reader *)sink;
    struct env *env = reader->session->env;

    reader->has_failed = true;
    for (size_t i = 0; i < count; i++) {
        struct edge pair = { 0 };
        sink->culprit = i;
        if (is_deletion(updates[i]))
            return fail(env, "this is a deletion, and pairs= takes only two vertices a line");
        if (reader->pairs->count == UINT32_MAX)
            return fail(env, "these are too many pairs for one question; split the file");

        TRY(look_up(reader, updates[i].u, &pair.u));
        TRY(look_up(reader, updates[i].v, &pair.v));
        TRY(VEC_PUSH(env, reader->pairs, pair));
    }
    sink->culprit = NO_CULPRIT;
    reader->has_failed = false;
    return WEIR_OK;
}

/* The reader's errors end in advice, after a semicolon. Where that names options of `feed`, which
 * `distances` lacks, it gives way to advice that can be followed. */
static weir_status replace_advice(struct env *env, const struct file_input *file)
{
    const char *error = env->error, *name = file->input.name;
    const char *cause = starts_with(error, name) ? error + strlen(name) : error;
    const char *advice = strstr(cause, "; ");
    if (!advice || !strchr(advice, '=')) return WEIR_INVALID;

    return fail(env, "%.*s; pairs= takes two vertices a line, in one file of UTF-8 text or CSV",
                (int)(advice - error), error);
}

/* How much the reader may guess. */
enum leeway { NO_GUESS, GUESS_HEADER, GUESS_COLUMNS };

static weir_status read_table(const struct session *session, struct file_input *file,
                              enum leeway leeway, edge_list *pairs)
{
    struct env *env = session->env;
    struct options options;
    options_init(&options, feed_options);
    TRY(options_set(env, &options, "feed", "weight", "off"));
    TRY(options_set(env, &options, "feed", "time", "off"));
    if (leeway == NO_GUESS) TRY(options_set(env, &options, "feed", "header", "off"));

    /* Either says that a row is one pair. format= also says that it starts with the two ends. */
    TRY(leeway == GUESS_COLUMNS ? options_set(env, &options, "feed", "bipartite", "off")
                                : options_set(env, &options, "feed", "format", "edgelist"));

    OWNED(pair_reader_free)
    struct pair_reader reader = { .labels = { env }, .session = session, .pairs = pairs };
    reader.sink = (struct sink){ &reader.labels, take, .culprit = NO_CULPRIT };

    /* The reader's warnings are about a graph, such as that its edges come in both directions. */
    struct feed_report report = { 0 };
    MUTED(env, MUTE_WARNINGS);
    const weir_status status = feed_read(file, &options, &reader.sink, &report);
    return status == WEIR_INVALID && !reader.has_failed ? replace_advice(env, file) : status;
}

/* A first row of two vertices is a pair, however much it looks like a header. */
weir_status read_pair_file(const struct session *session, const char *path, edge_list *pairs)
{
    OWNED(file_close) struct file_input file = { 0 };
    TRY(file_open(session->env, &file, path));
    if (!S_ISREG(file.status.st_mode) || !strcmp(path, "-"))
        return read_table(session, &file, GUESS_HEADER, pairs);

    const weir_status status = read_table(session, &file, NO_GUESS, pairs);
    if (status != WEIR_INVALID || pairs->count) return status;

    OWNED(file_close) struct file_input again = { 0 };
    TRY(file_open(session->env, &again, path));
    return read_table(session, &again, GUESS_COLUMNS, pairs);
}
