#include "command/handlers/preview.h"

#include "stream/read/glance.h"

/* Enough is read for the warnings about a whole file to mean something, and no more. */
enum { SHOWN_UPDATES = 10, READ_UPDATES = 100000 };

struct glance {
    struct sink sink;
    struct vertices vertices;
    struct edge first[SHOWN_UPDATES];
    double times[SHOWN_UPDATES];
    uint64_t updates, loops, deletions;
};

static void glance_free(struct glance *glance)
{
    vertices_free(&glance->vertices);
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct glance *glance = (struct glance *)sink;

    for (size_t i = 0; i < count; i++, glance->updates++) {
        glance->loops += updates[i].u == updates[i].v;
        glance->deletions += updates[i].u != updates[i].v && is_deletion(updates[i]);
        if (glance->updates >= SHOWN_UPDATES) continue;

        glance->first[glance->updates] = updates[i];
        if (sink->times) glance->times[glance->updates] = sink->times[i];
    }
    return glance->updates < READ_UPDATES ? WEIR_OK : SINK_FULL;
}

static json_t *first_updates(const struct glance *glance, bool timed)
{
    json_t *rows = json_array();

    for (size_t i = 0; i < MIN(glance->updates, SHOWN_UPDATES); i++) {
        const struct edge update = glance->first[i];
        json_t *row = json_object();
        PUT_TEXT(row, "source", LABEL(&glance->vertices, update.u));
        PUT_TEXT(row, "target", LABEL(&glance->vertices, update.v));
        if (update.weight != UNNAMED_WEIGHT) PUT_NUMBER(row, "weight", fabs(update.weight));
        if (timed) PUT_NUMBER(row, "time", glance->times[i]);
        if (is_deletion(update)) PUT_FLAG(row, "deletes", true);
        json_array_append_new(rows, row);
    }
    return rows;
}

weir_status preview_file(struct call *call, const char *path)
{
    OWNED(file_close) struct file_input file = { 0 };
    OWNED(glance_free) struct glance glance = { .vertices = { .env = call->env } };
    struct feed_report report = { 0 };
    glance.sink = (struct sink){ .vertices = &glance.vertices, .take = take };

    TRY(file_open(call->env, &file, path));
    const weir_status status = feed_glance(&file, &call->options, &glance.sink, &report);
    if (status != SINK_FULL) TRY(status);

    json_t *result = call->result;
    PUT_FLAG(result, "preview", true);
    PUT_FLAG(result, "whole", status == WEIR_OK);
    PUT_TEXT(result, "source", file.input.name);
    PUT_TEXT(result, "format", report.format);
    PUT_TEXT(result, "layout", report.layout);
    PUT_FLAG(result, "directed", report.directed);
    PUT_FLAG(result, "dated", report.time_kind == TIME_DATE);

    PUT_NUMBER(result, "updates", glance.updates);
    PUT_NUMBER(result, "vertices", vertices_count(&glance.vertices));
    PUT_NUMBER(result, "edges",
               fmax((double)(glance.updates - glance.loops) - 2 * (double)glance.deletions, 0));
    PUT_NUMBER(result, "duplicates", report.duplicates);
    PUT_NUMBER(result, "missing", report.missing);
    put(result, "rows", first_updates(&glance, report.time_kind != TIME_NONE));
    return WEIR_OK;
}

void show_preview(struct page *page, const json_t *result)
{
    const char *layout = text_at(result, "layout");
    const enum time_kind kind = flag_at(result, "dated") ? TIME_DATE : TIME_NUMBER;
    const double updates = number_at(result, "updates"), vertices = number_at(result, "vertices");

    say(page, "%s would be read as %s", text_at(result, "source"), text_at(result, "format"));
    say(page, *layout ? " (%s)" : "%s", layout);
    say(page, "%s\n", flag_at(result, "directed") ? "; directions ignored" : "");

    size_t index;
    const json_t *row;
    json_array_foreach (json_object_get(result, "rows"), index, row) {
        say(page, "  %s \"%s\" \"%s\"", flag_at(row, "deletes") ? "del" : "add",
            text_at(row, "source"), text_at(row, "target"));
        if (json_object_get(row, "weight")) say(page, " %s", EXACT(number_at(row, "weight")));
        if (json_object_get(row, "time"))
            say(page, " time=%s", TIME_TEXT(number_at(row, "time"), kind));
        say(page, "\n");
    }

    say(page, "%s%s update%s on %s %s; nothing was fed\n",
        flag_at(result, "whole") ? "" : "it starts with ", COUNT(updates), PLURAL(updates),
        COUNT(vertices), vertices == 1 ? "vertex" : "vertices");
}
