/* Appending files and pipes. */
#include <stdlib.h>

#include "session/append/intake.h"
#include "session/append/sorted.h"

struct files {
    const char *const *paths;
    size_t count;
    const struct options *options;

    /* Those that had been fed before. */
    size_t repeats;
    const char *first_repeat;
    bool has_grown;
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

static weir_status count_if_repeated(struct files *files, const struct source *source,
                                     struct fed_file *earlier)
{
    bool same = false;
    if (earlier->print.size) TRY(print_check(&source->input, &earlier->print, &same));
    if (!same) return WEIR_OK;

    if (!files->repeats) files->first_repeat = source->input.input.name;
    files->repeats++;
    files->has_grown |= (uint64_t)source->input.status.st_size > earlier->print.size;
    return WEIR_OK;
}

/* After a feed that failed, `undo` would take back the wrong thing, so it is not advised. */
static void warn_of_repeats(const struct session *session, const struct files *files, bool were_fed)
{
    const bool several = files->repeats > 1;
    const char *others = several ? " and other files were" : " was";
    if (!were_fed) {
        warn(session->env, "%s%s fed before", files->first_repeat, others);
        return;
    }

    const char *edges = files->has_grown ? "the edges from then"
                        : several        ? "their edges"
                                         : "its edges";
    warn(session->env, "%s%s fed before, so %s are now there twice; %s", files->first_repeat,
         others, edges,
         session->settings.tapeless
             ? "start a `new` session to have them once"
             : "`undo` takes this feed back, and `undo` again the command before it");
}

/* It is noted before it is read, as without a tape a part of it may stay after a fault. */
static weir_status note_fed(struct session *session, const struct source *source,
                            struct files *files, struct fed_file **noted)
{
    fed_list *fed = &session->tape.fed;
    const struct fed_file file = { (char *)source->path, fed_share(files->options),
                                   .identity = identity_of(source->input.fd) };

    *noted = fed_find(fed, file.path, file.share);
    if (*noted) TRY(count_if_repeated(files, source, *noted));

    /* With nothing to undo, one entry will do however often a script rewrites the file. */
    if (*noted && session->settings.tapeless && !fed_lacks(fed, &file.identity)) return WEIR_OK;
    TRY(fed_add(session->env, fed, file));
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
static weir_status read_file(struct intake *intake, const char *path, struct files *files,
                             struct sorting *sorting)
{
    OWNED(source_close) struct source source = { 0 };
    struct session *session = intake->session;
    struct feed_report *report = &intake->appended->report;
    const struct options *options = files->options;
    struct fed_file *noted = NULL;

    TRY(source_open(session->env, &source, path));
    if (*source.path) TRY(note_fed(session, &source, files, &noted));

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
    struct files *files = context;
    struct session *session = intake->session;

    const bool sorts = files->options->value[FEED_ORDER].choice == ORDER_TIME;
    if (sorts) sorting_begin(&sorting, intake);
    if (sorts || files->count > 1) session->change_size = batch_size(session->env);

    for (size_t i = 0; i < files->count; i++)
        TRY(read_file(intake, files->paths[i], files, sorts ? &sorting : NULL));
    return sorts ? sorting_send(&sorting) : WEIR_OK;
}

weir_status session_feed(struct session *session, const char *const *paths, size_t count,
                         const struct options *options, struct appended *appended)
{
    struct files files = { paths, count, options };
    const enum intake_manner manner = option_on(options, FEED_PAUSED) ? PAUSED : AT_ONCE;

    const weir_status status = intake_run(session, "feed", send_files, &files, manner, appended);
    if (files.repeats) warn_of_repeats(session, &files, status == WEIR_OK);
    return status;
}
