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

/* The labels that were taken out. They wait in a spool, as a second table might not fit the cap. */
struct newcomers {
    struct spool labels;
    uint64_t *starts; /* of each, and of what would follow the last */
};

static void newcomers_free(struct newcomers *newcomers)
{
    spool_free(&newcomers->labels);
    mem_free(newcomers->starts);
}

static weir_status take_out(struct newcomers *newcomers, struct vertices *table, uint32_t first)
{
    const uint32_t count = vertices_count(table) - first;
    TRY(ALLOC(table->env, newcomers->starts, (size_t)count + 1));

    for (uint32_t i = 0; i < count; i++) {
        const char *label = LABEL(table, first + i);
        TRY(spool_append(&newcomers->labels, label, strlen(label)));
        newcomers->starts[i + 1] = spool_size(&newcomers->labels);
    }

    vertices_truncate(table, first);
    return WEIR_OK;
}

static weir_status put_back(const void *owner, uint32_t index, struct vertices *table, uint32_t *id)
{
    const struct newcomers *newcomers = owner;
    const size_t length = newcomers->starts[index + 1] - newcomers->starts[index];
    char label[MAX_LABEL + 1];
    assert(length <= MAX_LABEL);

    TRY(spool_read(&newcomers->labels, newcomers->starts[index], label, length));
    label[length] = '\0';
    return vertices_add(table, label, length, id);
}

weir_status sorting_send(struct sorting *sorting)
{
    struct intake *intake = sorting->intake;
    struct vertices *table = intake->sink.vertices;
    OWNED(newcomers_free) struct newcomers newcomers = { .labels.env = table->env };
    OWNED(renaming_free) struct renaming renaming = { 0 };

    const uint32_t settled = sorting->settled, all = vertices_count(table);
    TRY(sorter_finish(&sorting->sorter));
    TRY(take_out(&newcomers, table, settled));

    TRY(intake_open(intake, SEGMENT_SPOOL, NULL, NULL));
    TRY(sink_declare(&intake->sink));

    const struct other_names names = { settled, all - settled, put_back, &newcomers };
    TRY(renaming_begin(&renaming, names, &intake->sink, sorting->kind));
    TRY(sorter_drain(&sorting->sorter, renaming_send, &renaming));
    TRY(renaming_flush(&renaming));

    /* Those of rows that were left out are vertices all the same. */
    for (uint32_t x = settled; x < all; x++) TRY(renaming_add(&renaming, x));
    return intake_close(intake);
}

void sorting_free(struct sorting *sorting)
{
    sorter_free(&sorting->sorter);
}
