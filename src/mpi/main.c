/* weir-mpi: each rank summarises a share of the input, and the summaries merge up a binary tree.
 *
 *     0 <- 1    2 <- 3        a rank merges the other's session
 *     0 <------ 2             while that is still being sent
 */
#include <mpi.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "command/handlers/catalog.h"
#include "command/output.h"
#include "command/typed.h"
#include "mpi/job.h"
#include "mpi/link.h"
#include "session/merge.h"
#include "session/snapshot.h"

enum { EXIT_USAGE = 2 };

/* Ranks that share a file have the same things to say of it. So each keeps its warnings, and rank 0
 * says every one once. They are strings, one after another, and an empty one ends them. */
struct warnings {
    char text[1 << 14];
};

static struct warnings kept;

static void keep_warning(void *bench, const char *text)
{
    char *end = kept.text;
    while (*end) end += strlen(end) + 1;

    const size_t size = strlen(text) + 1;
    if (size < (size_t)(kept.text + sizeof kept.text - end))
        memcpy(end, text, size);
    else
        output_warning(bench, text);
}

/* `said` has a key for each warning that has been given. */
static void say_warnings(struct job *job, const struct warnings *warnings, json_t *said)
{
    for (const char *text = warnings->text; *text; text += strlen(text) + 1) {
        if (json_object_get(said, text)) continue;
        json_object_set_new_nocheck(said, text, json_true());
        output_warning(&job->bench, text);
    }
}

static weir_status gather_warnings(struct job *job)
{
    SCOPED(struct warnings *, all);
    OWNED(json_release) json_t *said = json_object();
    const int heard = job->rank ? 0 : job->ranks;

    TRY(ALLOC(&job->bench.env, all, (size_t)heard));
    MPI_Gather(&kept, sizeof kept, MPI_BYTE, all, sizeof kept, MPI_BYTE, 0, MPI_COMM_WORLD);
    for (int rank = 0; rank < heard; rank++) say_warnings(job, &all[rank], said);

    kept = (struct warnings){ 0 };
    job->bench.env.on_warning = output_warning;
    return WEIR_OK;
}

/* The defaults suit a process that has the machine to itself. */
static void share_machine(struct env *env)
{
    MPI_Comm machine;
    int neighbours;

    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);

    /* A rank that is bound to its own cores has been given its share of them already. */
    const long cores = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    if (cores < env->threads) env->threads = (unsigned)MAX(cores, 1);
    env->max_memory /= (size_t)neighbours;
}

static weir_status run_words(struct job *job, const word_list *words)
{
    OWNED(lines_free) struct lines lines = { &job->bench, .silent = true };
    return lines_run_words(&lines, words);
}

/* `part` is I/N, or NULL for the whole file. */
static weir_status feed_file(struct job *job, const struct input_file *file, const char *part,
                             struct appended *appended)
{
    struct env *env = &job->bench.env;
    OWNED(words_free) word_list words = { 0 };
    struct options options;
    char buffer[PATH_MAX];

    EACH (word, &job->feed) TRY(words_add(env, &words, word->key, word->text));
    for (size_t i = 0; i < file->option_count; i++)
        TRY(add_file_option(env, &words, file->options[i]));
    if (part) TRY(words_add(env, &words, "part", part));

    options_init(&options, feed_options);
    EACH (word, &words) {
        if (!word->key) return fail(env, "--feed takes key=value words, and not `%s`", word->text);
        if (!strcmp(word->key, "preview")) return fail(env, "preview= is for `feed` in weir");
        TRY(options_set(env, &options, "feed", word->key, word->text));
    }

    const char *path = resolve_path(&job->bench, file->path, true, buffer);
    return session_feed(job->bench.current->session, &path, 1, &options, appended);
}

static bool has_warned_of(const char *words)
{
    for (const char *text = kept.text; *text; text += strlen(text) + 1)
        if (strstr(text, words)) return true;
    return false;
}

/* Where a file is shared by bytes, no rank sees both directions of an edge. Together they do. */
static weir_status check_mirrors(struct job *job, size_t file, const struct feed_report *report)
{
    SCOPED(struct mirrors *, all);
    char message[MESSAGE_SIZE];
    MPI_Comm sharers;
    int place, count;

    MPI_Comm_split(MPI_COMM_WORLD, (int)file, job->rank, &sharers);
    MPI_Comm_rank(sharers, &place);
    MPI_Comm_size(sharers, &count);
    TRY(ALLOC(&job->bench.env, all, place ? 0 : (size_t)count));
    MPI_Gather(&report->mirrors, sizeof *all, MPI_BYTE, all, sizeof *all, MPI_BYTE, 0, sharers);
    MPI_Comm_free(&sharers);
    if (place || report->duplicates || has_warned_of("dedupe=")) return WEIR_OK;

    for (int i = 1; i < count; i++) mirrors_merge(&all[0], &all[i]);
    if (mirrors_warning(&all[0], report->time_kind != TIME_NONE, message))
        warn(&job->bench.env, "%s: %s", job->files.at[file].path, message);
    return WEIR_OK;
}

/* Shares are in order, so the merged stream is the files one after another. */
static weir_status feed_share(struct job *job)
{
    const size_t files = job->files.count;
    const size_t rank = (size_t)job->rank;
    const size_t ranks = (size_t)job->ranks;
    const size_t first = rank * files / ranks;
    struct appended appended;

    if (files >= ranks) {
        for (size_t i = first; i < (rank + 1) * files / ranks; i++)
            TRY(feed_file(job, &job->files.at[i], NULL, &appended));
        return WEIR_OK;
    }

    char part[2 * NUMBER_SIZE];
    const size_t first_rank = (first * ranks + files - 1) / files;
    const size_t next_rank = ((first + 1) * ranks + files - 1) / files;
    snprintf(part, sizeof part, "%zu/%zu", rank - first_rank + 1, next_rank - first_rank);
    TRY(feed_file(job, &job->files.at[first], part, &appended));
    return check_mirrors(job, first, &appended.report);
}

static weir_status merge_up(struct job *job, struct session *session)
{
    for (int span = 1; span < job->ranks; span *= 2) {
        const bool sends = job->rank & span;
        const int peer = sends ? job->rank - span : job->rank + span;
        if (peer >= job->ranks) continue;

        OWNED(link_close) struct link link = link_to(session->env, peer);
        TRY(sends ? session_send(session, &link.channel)
                  : session_merge_sent(session, &link.channel));
        job->sent = link.sent;
        if (sends) break;
    }
    return WEIR_OK;
}

static void report(struct job *job, const struct session *session)
{
    OWNED(json_release)
    json_t *result = json_pack("{sbsss[]}", "ok", true, "command", "weir-mpi", "bytes_sent");
    SHEET(sheet, &job->bench, stdout);
    uint64_t most = 0;
    for (int rank = 0; rank < job->ranks; rank++) {
        json_array_append_new(json_object_get(result, "bytes_sent"),
                              number_value((double)job->sent_by[rank]));
        most = MAX(most, job->sent_by[rank]);
    }
    PUT_TEXT(result, "file", job->save);
    PUT_NUMBER(result, "ranks", job->ranks);
    PUT_NUMBER(result, "updates", session->tape.length);
    PUT_NUMBER(result, "max-memory", job->bench.env.max_memory);
    put_graph_size(result, session);
    put(result, "warnings", json_incref(job->bench.warnings));

    if (job->bench.settings.json) {
        text_add_json(&sheet.page.text, result, false);
    } else {
        say_graph_size(&sheet.page, result);
        say(&sheet.page, " from %d rank%s, saved to %s; the most that a rank sent is %s",
            job->ranks, PLURAL(job->ranks), job->save, BYTES(most));
    }
    say_line(&sheet.page);
}

/* A refusal to write the snapshot must come before the work, and not after it. */
static weir_status try_saving(struct job *job)
{
    OWNED(replacement_end) struct replacement trial = { 0 };
    return replacement_begin_as(&job->bench.env, &trial, job->save, FILE_SNAPSHOT);
}

static weir_status work(struct job *job)
{
    TRY(ALLOC(&job->bench.env, job->sent_by, (size_t)job->ranks));
    TRY(workbench_open(&job->bench));
    if (!job->rank) TRY(try_saving(job));
    MPI_Barrier(MPI_COMM_WORLD);

    struct session *session = job->bench.current->session;
    session->settings.tapeless = job->tapeless;
    session->settings.shard = job->ranks > 1;
    job->bench.env.on_warning = keep_warning;
    TRY(run_words(job, &job->run));
    TRY(feed_share(job));
    TRY(merge_up(job, session));

    TRY(gather_warnings(job));
    MPI_Gather(&job->sent, 1, MPI_UINT64_T, job->sent_by, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    return WEIR_OK;
}

static void *save(void *context)
{
    struct job *job = context;
    struct session *session = job->bench.current->session;

    session->settings.shard = false;
    job->saving = snapshot_save(session, job->save);
    if (job->saving == WEIR_OK)
        report(job, session);
    else
        output_error(&job->bench, env_error(&job->bench.env, job->saving));
    return NULL;
}

/* Leaving MPI is mostly waiting, so rank 0 saves meanwhile. Returns its exit status. */
static int save_and_leave(struct job *job)
{
    pthread_t saver;
    const bool is_beside = pthread_create(&saver, NULL, save, job) == 0;

    if (!is_beside) save(job);
    MPI_Finalize();
    if (is_beside) pthread_join(saver, NULL);
    return job->saving == WEIR_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int count, char **arguments)
{
    static struct job job;
    int granted;

    MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &job.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &job.ranks);
    (void)signal(SIGXFSZ, SIG_IGN);
    workbench_init(&job.bench);
    share_machine(&job.bench.env);

    const bool understood = job_read(&job, arguments + 1) == WEIR_OK;
    if (!understood && !job.rank) output_error(&job.bench, job.bench.env.error);
    if (job.help && !job.rank) fputs(job.help, stdout);

    const bool works = understood && !job.help;
    const weir_status status = works ? work(&job) : WEIR_OK;
    if (status != WEIR_OK) {
        say_warnings(&job, &kept, NULL);
        output_error(&job.bench, env_error(&job.bench.env, status));
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }

    if (works && !job.rank) return save_and_leave(&job);
    MPI_Finalize();
    return understood ? EXIT_SUCCESS : EXIT_USAGE;
}
