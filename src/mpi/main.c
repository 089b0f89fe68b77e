/* weir-mpi: each rank summarises a share of the input, and the summaries merge up a binary tree.
 *
 *     0 <- 1    2 <- 3        what travels is a snapshot, and
 *     0 <------ 2             what combines two is `merge`
 */
#include <mpi.h>
#include <signal.h>
#include <stdlib.h>

#include "command/lines.h"
#include "command/output.h"
#include "session/snapshot.h"

enum { EXIT_USAGE = 2, CHUNK = 1 << 22 };

static const char USAGE[] =
    "Usage: mpirun -n N weir-mpi --run 'ALGO [options]...' --save FILE [OPTION]... FILE...\n"
    "Summarises graph files on N ranks, into a snapshot that `weir FILE` opens.\n\n"
    "  --run 'ALGO ...'     what `run` takes; repeatable\n"
    "  --save FILE          the snapshot, which rank 0 writes\n"
    "  --feed 'key=value'   options of `feed`\n"
    "  --tape off           keep no reference to the files, for pipes\n"
    "  --json               report in one line of JSON\n"
    "  --seed N, --threads N, --max-memory SIZE   for each rank, as in weir\n";

struct job {
    struct workbench bench;
    int rank, ranks;
    word_list run, feed;
    VEC(const char *) files;
    const char *save;
    bool tapeless, helps;
    uint64_t sent;
};

static weir_status read_words(struct env *env, const char *text, word_list *words)
{
    TRY(words_read(env, &text, words));
    return *text ? fail(env, "--run and --feed take one command's words, without `;`") : WEIR_OK;
}

static weir_status read_option(struct job *job, const char *key, const char *value)
{
    struct env *env = &job->bench.env;
    if (word_index("run feed save tape seed threads max-memory", key, strlen(key)) < 0)
        return fail(env, "there is no option --%s; see --help", key);
    if (!value) return fail(env, "--%s needs a value after it", key);
    if (!strcmp(key, "run") || !strcmp(key, "feed"))
        return read_words(env, value, *key == 'r' ? &job->run : &job->feed);
    if (!strcmp(key, "save")) {
        job->save = value;
        return WEIR_OK;
    }
    if (strcmp(key, "tape") != 0) return apply_setting(&job->bench, key, value);
    const int choice = word_index("on off yes no", value, strlen(value));
    job->tapeless = choice % 2;
    return choice < 0 ? fail(env, "--tape takes on or off") : WEIR_OK;
}

static weir_status read_arguments(struct job *job, char **at)
{
    struct env *env = &job->bench.env;
    TRY(words_add(env, &job->run, NULL, "run"));
    TRY(words_add(env, &job->feed, NULL, "feed"));
    for (; *at; at++) {
        char *equals = strchr(*at, '=');
        const char *key = starts_with(*at, "--") ? *at + 2 : NULL;
        job->helps = key && !strcmp(key, "help");
        if (job->helps) return WEIR_OK;
        if (key && equals) *equals = '\0';
        if (!key)
            TRY(VEC_PUSH(env, &job->files, *at));
        else if (!strcmp(key, "json"))
            job->bench.settings.json = true;
        else
            TRY(read_option(job, key, equals ? equals + 1 : *++at));
    }
    return job->run.count > 1 && job->save && job->files.count
               ? WEIR_OK
               : fail(env, "give --run, --save and at least one file; see --help");
}

static weir_status run_words(struct job *job, const word_list *words)
{
    OWNED(lines_free) struct lines lines = { &job->bench, .silent = true };
    return lines_run_words(&lines, words);
}

/* Shares are in order, so the merged stream is the files one after another. */
static weir_status feed_share(struct job *job)
{
    struct env *env = &job->bench.env;
    const size_t files = job->files.count, rank = (size_t)job->rank, ranks = (size_t)job->ranks;
    char part[2 * NUMBER_SIZE];
    const size_t first = rank * files / ranks;
    if (files < ranks) {
        const size_t first_rank = (first * ranks + files - 1) / files,
                     next_rank = ((first + 1) * ranks + files - 1) / files;
        snprintf(part, sizeof part, "%zu/%zu", rank - first_rank + 1, next_rank - first_rank);
        TRY(words_add(env, &job->feed, "part", part));
    }
    for (size_t i = first; i == first || i < (rank + 1) * files / ranks; i++)
        TRY(words_add(env, &job->feed, NULL, job->files.at[i]));
    return run_words(job, &job->feed);
}

static weir_status send_session(struct job *job, struct session *session, char *chunk, int to)
{
    OWNED(spool_free) struct spool spool = { .env = session->env };
    TRY(snapshot_write(session, &spool));
    /* A chunk that is not full is the last. */
    for (size_t size = CHUNK; size == CHUNK; job->sent += size) {
        size = MIN(CHUNK, spool_size(&spool) - job->sent);
        TRY(spool_read(&spool, job->sent, chunk, size));
        MPI_Send(chunk, (int)size, MPI_BYTE, to, 0, MPI_COMM_WORLD);
    }
    return WEIR_OK;
}

static weir_status merge_from(struct session *session, char *chunk, int from)
{
    OWNED(spool_free) struct spool spool = { .env = session->env };
    OWNED(session_free) struct session *other = NULL;
    for (int size = CHUNK; size == CHUNK;) {
        MPI_Status message;
        MPI_Recv(chunk, CHUNK, MPI_BYTE, from, 0, MPI_COMM_WORLD, &message);
        MPI_Get_count(&message, MPI_BYTE, &size);
        TRY(spool_append(&spool, chunk, (size_t)size));
    }
    TRY(snapshot_read(&spool, &other));
    return session_merge(session, other);
}

static weir_status merge_up(struct job *job, struct session *session)
{
    SCOPED(char *, chunk);
    TRY(ALLOC(session->env, chunk, CHUNK));
    for (int span = 1; span < job->ranks; span *= 2) {
        if (job->rank & span) return send_session(job, session, chunk, job->rank - span);
        if (job->rank + span < job->ranks) TRY(merge_from(session, chunk, job->rank + span));
    }
    return WEIR_OK;
}

static void report(struct job *job, const struct session *session, const uint64_t *sent)
{
    OWNED(json_release)
    json_t *result = json_pack("{sbsss[]}", "ok", true, "command", "weir-mpi", "bytes_sent");
    SHEET(sheet, &job->bench, stdout);
    uint64_t most = 0;
    for (int rank = 0; rank < job->ranks; rank++) {
        json_array_append_new(json_object_get(result, "bytes_sent"),
                              number_value((double)sent[rank]));
        most = MAX(most, sent[rank]);
    }
    PUT_TEXT(result, "file", job->save);
    PUT_NUMBER(result, "ranks", job->ranks);
    PUT_NUMBER(result, "updates", session->tape.length);
    put_graph_size(result, session);
    if (job->bench.settings.json) {
        text_add_json(&sheet.page.text, result, false);
    } else {
        say_graph_size(&sheet.page, result);
        say(&sheet.page, " from %d rank%s, saved to %s; the most that a rank sent is %s",
            job->ranks, PLURAL(job->ranks), job->save, BYTES(most));
    }
    say_line(&sheet.page);
}

static weir_status work(struct job *job)
{
    SCOPED(uint64_t *, sent);
    TRY(ALLOC(&job->bench.env, sent, (size_t)job->ranks));
    TRY(workbench_open(&job->bench));
    struct session *session = job->bench.current->session;
    session->settings.tapeless = job->tapeless;
    session->settings.shard = job->ranks > 1;
    TRY(run_words(job, &job->run));
    TRY(feed_share(job));
    TRY(merge_up(job, session));
    MPI_Gather(&job->sent, 1, MPI_UINT64_T, sent, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    if (job->rank) return WEIR_OK;
    session->settings.shard = false;
    TRY(snapshot_save(session, job->save));
    report(job, session, sent);
    return WEIR_OK;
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
    const bool understood = read_arguments(&job, arguments + 1) == WEIR_OK;
    if (!understood && !job.rank) output_error(&job.bench, job.bench.env.error);
    if (job.helps && !job.rank) fputs(USAGE, stdout);
    const weir_status status = understood && !job.helps ? work(&job) : WEIR_OK;
    if (status != WEIR_OK) {
        output_error(&job.bench, env_error(&job.bench.env, status));
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    MPI_Finalize();
    return understood ? EXIT_SUCCESS : EXIT_USAGE;
}
