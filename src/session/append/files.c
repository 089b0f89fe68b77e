/* Appending files and pipes. */
#include <stdlib.h>

#include "session/append/intake.h"
#include "session/append/sorted.h"

struct files {
    const char *const *paths;
    size_t count;
    const struct options *options;
};

/* A file that is being read. */
struct source {
    struct file_input input;
    char path[PATH_MAX]; /* absolute; empty unless it is an ordinary file */
    bool rereadable;
};

static void source_close(struct source *source)
{
    file_close(&source->input);
}

static weir_status source_open(struct env *env, struct source *source, const char *path)
{
    const bool standard = !strcmp(path, "-") || !strcmp(path, "/dev/stdin");
    TRY(file_open(env, &source->input, path));

    const bool ordinary = S_ISREG(source->input.status.st_mode) &&
                          realpath(standard ? "/dev/stdin" : path, source->path);
    if (!ordinary) source->path[0] = '\0';
    source->rereadable = ordinary && !standard;
    return WEIR_OK;
}

static weir_status warn_if_fed_before(const struct session *session, const struct source *source,
                                      struct fed_file *earlier)
{
    bool same = false;
    if (earlier->print.size) TRY(print_check(&source->input, &earlier->print, &same));
    if (!same) return WEIR_OK;

    const bool grown = (uint64_t)source->input.status.st_size > earlier->print.size;
    warn(session->env, "%s was fed before, so %s now there twice; %s", source->input.input.name,
         grown ? "the edges that it had then are" : "its edges are",
         session->settings.tapeless
             ? "start a `new` session to have them once"
             : "`undo` takes this feed back, and `undo` again the command before it");
    return WEIR_OK;
}

/* It is noted before it is read, as without a tape a part of it may stay after a fault. */
static weir_status note_fed(struct session *session, const struct source *source,
                            const struct options *options, struct fed_file **noted)
{
    fed_list *fed = &session->tape.fed;
    const uint64_t share = fed_share(options);

    *noted = fed_find(fed, source->path, share);
    if (*noted) TRY(warn_if_fed_before(session, source, *noted));

    /* With nothing to undo, one entry will do however often a script rewrites the file. */
    if (*noted && session->settings.tapeless) return WEIR_OK;
    TRY(fed_add(session->env, fed, (struct fed_file){ (char *)source->path, share }));
    *noted = &fed->at[fed->count - 1];
    return WEIR_OK;
}

/* With no summary to see the updates now, the first question is sure to read them again. */
static bool will_be_read_again(const struct intake *intake, const struct source *source)
{
    enum { WORTH_CACHING_BYTES = 1 << 20 };
    return (intake->waits || !intake->session->lives.count) &&
           source->input.status.st_size >= WORTH_CACHING_BYTES;
}

static weir_status read_in_order(struct intake *intake, struct source *source,
                                 const struct options *options)
{
    struct feed_report *report = &intake->appended->report;
    TRY(intake_open(intake, source->rereadable ? SEGMENT_FILE : SEGMENT_SPOOL,
                    source->rereadable ? source->path : NULL, options));

    const bool referenced = tape_last(&intake->session->tape)->kind == SEGMENT_FILE;
    intake->caches = referenced && will_be_read_again(intake, source);
    intake->times_are_guessed = !options->value[FEED_TIME].text[0];
    TRY(feed_read(&source->input, options, &intake->sink, report));

    if (referenced) {
        struct segment *segment = tape_last(&intake->session->tape);
        segment->print = report->print;
        *segment->reading = report->reading;
    }
    return intake_close(intake);
}

/* With `sorting` the updates go there, and not yet to the intake. */
static weir_status read_file(struct intake *intake, const char *path, const struct options *options,
                             struct sorting *sorting)
{
    OWNED(source_close) struct source source = { 0 };
    struct session *session = intake->session;
    struct feed_report *report = &intake->appended->report;
    struct fed_file *noted = NULL;

    TRY(source_open(session->env, &source, path));
    if (*source.path) TRY(note_fed(session, &source, options, &noted));

    TRY(sorting ? sorting_read(sorting, &source.input, options, report)
                : read_in_order(intake, &source, options));
    if (!noted) return WEIR_OK;

    noted->print = report->print;
    noted->referenced = !sorting && tape_last(&session->tape)->kind == SEGMENT_FILE;
    return WEIR_OK;
}

static weir_status send_files(struct intake *intake, void *context)
{
    OWNED(sorting_free) struct sorting sorting = { 0 };
    const struct files *files = context;
    struct session *session = intake->session;

    const bool sorts = files->options->value[FEED_ORDER].choice == ORDER_TIME;
    if (sorts) sorting_begin(&sorting, intake);
    if (sorts || files->count > 1) session->change_size = batch_size(session->env);

    for (size_t i = 0; i < files->count; i++)
        TRY(read_file(intake, files->paths[i], files->options, sorts ? &sorting : NULL));
    return sorts ? sorting_send(&sorting) : WEIR_OK;
}

weir_status session_feed(struct session *session, const char *const *paths, size_t count,
                         const struct options *options, struct appended *appended)
{
    struct files files = { paths, count, options };
    return intake_run(session, "feed", send_files, &files,
                      option_on(options, FEED_PAUSED) ? PAUSED : AT_ONCE, appended);
}
