/* The command line. */
#include "command/typed.h"
#include "shell/shell.h"

static const char USAGE[] =
    "Usage: weir [OPTION | FILE]... [-- ARGUMENT...]\n"
    "A workbench for graph streams. It works left to right in the session `main`.\n"
    "A .lua file is run as a scenario, a .weir file as commands, and a snapshot is\n"
    "opened. Any other file is fed, and - is standard input. With no script and no -e\n"
    "it then prompts, or reads commands from standard input. Words like key=value after\n"
    "a file are its options, as in `help feed`.\n\n"
    "  -e 'CMD; CMD'      run commands; repeatable\n"
    "  -i                 prompt afterwards\n"
    "  --exact            answer exactly when no live summary can, as the prompt does\n"
    "  --step             replay scripts one command at a time\n"
    "  --json             one line of JSON for each command\n"
    "  --keep-going       go on after an error; the exit status still shows it\n"
    "  --seed N           the seed of new sessions (1)\n"
    "  --threads N        the most threads to use (all cores)\n"
    "  --max-memory SIZE  such as 512M or 4G (three quarters of the machine's)\n"
    "  --color WHEN       auto, always or never\n"
    "  --help, --version\n\n"
    "Arguments after -- reach Lua as `arg`. The exit status is 0, 1 when a command or\n"
    "expectation failed, 2 for bad usage, and 130 when interrupted.\n\n"
    "Example: weir -e 'run forest spanner; feed samples/karate.txt; dist 17 30'\n";

/* The long options that are `set` under the same name. */
#define SWITCHES "json keep-going"
#define VALUED "seed threads max-memory color"

bool is_script(const char *path)
{
    return ends_with_any_case(path, ".lua") || ends_with_any_case(path, ".weir");
}

static weir_status refuse_option(struct env *env, const char *word)
{
    struct guess guess = { .typed = word };

    guess_offer_words(&guess, "--exact --json --keep-going --seed --threads --max-memory --color "
                              "--step --help --version");
    return fail(env, "there is no option %.60s%s", word, guess.hint);
}

/* Moves *at on to the value of the option that it points at. */
static weir_status take_value(struct env *env, char ***at)
{
    const char *option = **at;

    (*at)++;
    return **at ? WEIR_OK : fail(env, "%s needs a value after it", option);
}

static weir_status read_setting(struct workbench *bench, char ***at)
{
    const char *word = **at;
    if (!starts_with(word, "--")) return refuse_option(&bench->env, word);

    const char *name = word + 2;
    const size_t length = strcspn(name, "=");
    const bool is_switch = word_index(SWITCHES, name, length) >= 0;
    if (!is_switch && word_index(VALUED, name, length) < 0) return refuse_option(&bench->env, word);

    char key[NAME_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)length, name);
    if (name[length]) return apply_setting(bench, key, name + length + 1);
    if (is_switch) return apply_setting(bench, key, "on");

    TRY(take_value(&bench->env, at));
    return apply_setting(bench, key, **at);
}

static weir_status read_option(struct workbench *bench, char ***at, struct plan *plan)
{
    const char *word = **at;

    if (!strcmp(word, "--help") || !strcmp(word, "-h")) {
        plan->answer = USAGE;
    } else if (!strcmp(word, "--version")) {
        plan->answer = "weir " WEIR_VERSION "\n";
    } else if (!strcmp(word, "-i")) {
        plan->prompts = true;
    } else if (!strcmp(word, "--step")) {
        plan->steps = true;
    } else if (!strcmp(word, "--exact")) {
        return apply_setting(bench, "fallback", "exact");
    } else if (!strcmp(word, "-e")) {
        TRY(take_value(&bench->env, at));
        plan->has_script = true;
        return VEC_PUSH(&bench->env, &plan->tasks, (struct task){ **at, true });
    } else {
        return read_setting(bench, at);
    }
    return WEIR_OK;
}

/* Takes the file that *at points at, and moves *at on to the last of its options. */
static weir_status read_file(struct env *env, char ***at, struct plan *plan)
{
    const struct task task = { **at, false, *at + 1, count_file_options(*at + 1) };

    if (task.option_count && is_script(task.text))
        return fail(env, "a script takes no options; put `--` before %.60s to hand it to Lua",
                    *task.options);

    *at += task.option_count;
    plan->has_script |= is_script(task.text);
    return VEC_PUSH(env, &plan->tasks, task);
}

weir_status plan_read(struct workbench *bench, char **arguments, struct plan *plan)
{
    char **at = arguments;

    for (; *at && strcmp(*at, "--") != 0 && !plan->answer; at++) {
        const bool is_option = (*at)[0] == '-' && (*at)[1];
        TRY(is_option ? read_option(bench, &at, plan) : read_file(&bench->env, &at, plan));
    }

    plan->arguments = *at ? at + 1 : at;
    while (plan->arguments[plan->argument_count]) plan->argument_count++;
    return WEIR_OK;
}
