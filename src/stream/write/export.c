#include "stream/write/export.h"

#include <unistd.h>

weir_status export_flush(struct export *export)
{
    TRY(export->text.status);
    TRY(output_write(&export->file, export->text.chars.at, export->text.chars.count));
    text_clear(&export->text);
    return check_interrupt(export->env);
}

weir_status cannot_hold(const struct export *export, const char *label, const char *what,
                        const char *remedy)
{
    return fail(export->env, "%s cannot hold the %s in the label `%.80s`; export to %s",
                export->format->name, what, label, remedy);
}

weir_status export_begin(struct export *export, const char *path)
{
    assert(export->time_kind == TIME_NONE || export->format->holds_times);
    export->text.env = export->env;

    TRY(output_begin(export->env, &export->file, path));
    export->on_terminal = isatty(export->file.file.spool.fd);
    TRY(ALLOC(export->env, export->used, export->vertices));
    return export->format->begin(export);
}

weir_status export_write(void *context, const struct edge *edges, const double *times, size_t count)
{
    enum { WORTH_A_WRITE = 1 << 13 };
    struct export *export = context;
    const struct export_format *format = export->format;
    if (format->all) TRY(format->all(export, edges, count));

    for (size_t i = 0; format->edge && i < count; i++) {
        TRY(format->edge(export, edges[i], times ? times[i] : 0));
        export->written++;
        if (export->text.chars.count > WORTH_A_WRITE) TRY(export_flush(export));
    }
    return export_flush(export);
}

weir_status export_commit(struct export *export)
{
    if (export->format->end) TRY(export->format->end(export));
    TRY(export_flush(export));
    return output_commit(&export->file);
}

void export_end(struct export *export)
{
    output_end(&export->file);
    text_free(&export->text);
    map_free(&export->copies);
    mem_free(export->used);
}
