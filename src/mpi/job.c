#include "mpi/job.h"

#include "command/typed.h"

static const char USAGE[] =
    "Usage: mpirun -n N weir-mpi --run 'ALGO [options]...' --save FILE [OPTION]... FILE...\n"
    "Summarises graph files on N ranks, into a snapshot that `weir FILE` opens.\n"
    "Words like key=value after a file are that file's options, as in `help feed`.\n\n"
    "  --run 'ALGO ...'     what `run` takes; repeatable\n"
    "  --save FILE          the snapshot, which rank 0 writes\n"
    "  --feed 'key=value'   options of `feed`, for every file\n"
    "  --tape off           keep no reference to the files, for pipes\n"
    "  --json               report in one line of JSON\n"
    "  --seed N, --threads N, --max-memory SIZE   for each rank, as in weir; by default\n"
    "                       the ranks on a machine share its cores and memory\n";

static weir_status read_words(struct env *env, const char *text, word_list *words)
{
    TRY(words_read(env, &text, words));
    return *text ? fail(env, "--run and --feed take one command's words, without `;`") : WEIR_OK;
}

static weir_status read_tape_switch(struct job *job, const char *value)
{
    const bool on = is_one_of("on yes", value);

    job->tapeless = is_one_of("off no", value);
    return on || job->tapeless ? WEIR_OK : fail(&job->bench.env, "--tape takes on or off");
}

static weir_status apply_option(struct job *job, const char *key, const char *value)
{
    struct env *env = &job->bench.env;

    if (!is_one_of("run feed save tape seed threads max-memory", key))
        return fail(env, "there is no option --%s; see --help", key);
    if (!value) return fail(env, "--%s needs a value after it", key);

    if (!strcmp(key, "run")) return read_words(env, value, &job->run);
    if (!strcmp(key, "feed")) return read_words(env, value, &job->feed);
    if (!strcmp(key, "tape")) return read_tape_switch(job, value);
    if (strcmp(key, "save") != 0) return apply_setting(&job->bench, key, value);

    job->save = value;
    return WEIR_OK;
}

/* These two take what *at points at, and move *at on to the last word that they use. */
static weir_status read_option(struct job *job, char ***at)
{
    char *value = **at + strlen("--");
    const char *key = strsep(&value, "=");

    if (!strcmp(key, "help")) {
        job->help = USAGE;
        return WEIR_OK;
    }
    if (!strcmp(key, "json")) return apply_setting(&job->bench, key, value ? value : "on");
    if (value) return apply_option(job, key, value);

    (*at)++;
    return apply_option(job, key, **at);
}

static weir_status read_file(struct job *job, char ***at)
{
    const struct input_file file = { **at, *at + 1, count_file_options(*at + 1) };

    *at += file.option_count;
    return VEC_PUSH(&job->bench.env, &job->files, file);
}

weir_status job_read(struct job *job, char **arguments)
{
    struct env *env = &job->bench.env;

    TRY(words_add(env, &job->run, NULL, "run"));
    for (char **at = arguments; *at && !job->help; at++)
        TRY(starts_with(*at, "--") ? read_option(job, &at) : read_file(job, &at));

    const bool complete = job->run.count > 1 && job->save && job->files.count;
    if (complete || job->help) return WEIR_OK;
    return fail(env, "give --run, --save and at least one file; see --help");
}
