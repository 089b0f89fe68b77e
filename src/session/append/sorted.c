/* The vertices that exist at a position are those with an id below some bound, so ids must be given
 * in the order of the stream. The reader has given them in the order of the file. So the new
 * vertices are taken out of the table, and each is put back when the sorted updates first name it.
 */
#include "session/append/sorted.h"

#include "stream/renaming.h"

static weir_status collect(struct sink *sink, struct edge *updates, size_t count)
{
    struct sorting *sorting = (struct sorting *)sink;
    if (!sink->times)
        return fail(sink->vertices->env,
                    "%s has no times that order=time could sort by; name their column with time=",
                    sorting->name);

    sorting->kind = MAX(sorting->kind, sink->time_kind);
    return sorter_add(&sorting->sorter, updates, sink->times, count);
}

static weir_status declare(struct sink *sink)
{
    ((struct sorting *)sink)->settled = vertices_count(sink->vertices);
    return WEIR_OK;
}

void sorting_begin(struct sorting *sorting, struct intake *intake)
{
    struct session *session = intake->session;
    *sorting = (struct sorting){ .sink = { .vertices = &session->vertices,
                                           .take = collect,
                                           .declare = declare,
                                           .culprit = NO_CULPRIT,
                                           .stream_time_kind = session->tape.clock.kind,
                                           .latest_time = session->tape.clock.latest },
                                 .intake = intake,
                                 .sorter.runs.env = session->env,
                                 .settled = vertices_count(&session->vertices) };
}

weir_status sorting_read(struct sorting *sorting, struct file_input *file,
                         const struct options *options, struct feed_report *report)
{
    sorting->name = file->input.name;
    sorting->sink.times = NULL;
    return feed_read(file, options, &sorting->sink, report);
}

weir_status sorting_send(struct sorting *sorting)
{
    OWNED(vertices_free) struct vertices newcomers = { .env = sorting->sorter.runs.env };
    OWNED(renaming_free) struct renaming renaming = { 0 };
    struct intake *intake = sorting->intake;
    struct vertices *table = intake->sink.vertices;

    for (uint32_t x = sorting->settled; x < vertices_count(table); x++) {
        uint32_t id;
        const char *label = LABEL(table, x);
        TRY(vertices_add(&newcomers, label, strlen(label), &id));
    }
    vertices_truncate(table, sorting->settled);

    TRY(intake_open(intake, SEGMENT_SPOOL, NULL, NULL));
    TRY(sink_declare(&intake->sink));
    TRY(renaming_begin(&renaming, &newcomers, sorting->settled, &intake->sink, sorting->kind));
    TRY(sorter_drain(&sorting->sorter, renaming_send, &renaming));
    TRY(renaming_flush(&renaming));

    /* Those of rows that were left out are vertices all the same. */
    for (uint32_t x = 0; x < vertices_count(&newcomers); x++)
        TRY(renaming_add(&renaming, sorting->settled + x));
    return intake_close(intake);
}

void sorting_free(struct sorting *sorting)
{
    sorter_free(&sorting->sorter);
}
