/* The program: its arguments, its signals and its exit status. */
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "command/output.h"
#include "script/script.h"
#include "session/snapshot.h"
#include "shell/shell.h"

enum { EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };

static const char USAGE[] =
    "Usage: weir [OPTION | FILE]... [-- ARGUMENT...]\n"
    "A workbench for graph streams. It works left to right in the session `main`.\n"
    "A .lua file is run as a scenario, a .weir file as commands, and a snapshot is\n"
    "opened. Any other file is fed, and - is standard input. With no script and no -e\n"
    "it then prompts, or reads commands from standard input.\n\n"
    "  -e 'CMD; CMD'      run commands; repeatable\n"
    "  -i                 prompt afterwards\n"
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

struct task {
    const char *text;
    bool is_commands;
};

struct plan {
    VEC(struct task) tasks;
    char **arguments;
    int argument_count;
    bool has_script, prompts, steps;
};

static struct workbench bench;

static void interrupt(int signal)
{
    if (signal == SIGPIPE) bench.output_closed = true;
    script_interrupt(&bench); // NOLINT(bugprone-signal-handler)
}

/* Without SA_RESTART, so that a read from a silent pipe can be interrupted. */
static void catch_signals(void)
{
    const struct sigaction stop = { .sa_handler = interrupt }, ignore = { .sa_handler = SIG_IGN };
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGPIPE, &stop, NULL);
    sigaction(SIGXFSZ, &ignore, NULL);
}

static bool is_script(const char *path)
{
    return ends_with_any_case(path, ".lua") || ends_with_any_case(path, ".weir");
}

static weir_status read_option(struct plan *plan, char ***at)
{
    const char *word = **at, *name = word + 2, *equals = strchr(word, '=');
    const size_t length = strcspn(name, "=");
    const bool is_long = starts_with(word, "--");
    const bool is_switch = is_long && word_index("json keep-going", name, length) >= 0;
    struct guess guess = { .typed = word };
    char key[NAME_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)length, name);
    if (!strcmp(word, "-i") || !strcmp(word, "--step")) {
        *(is_long ? &plan->steps : &plan->prompts) = true;
        return WEIR_OK;
    }
    if (is_switch) return apply_setting(&bench, key, equals ? equals + 1 : "on");
    if (strcmp(word, "-e") != 0 &&
        !(is_long && word_index("seed threads max-memory color", name, length) >= 0)) {
        guess_offer_words(
            &guess,
            "--json --keep-going --seed --threads --max-memory --color --step --help --version");
        return fail(&bench.env, "there is no option %.60s%s", word, guess.hint);
    }
    const char *value = equals ? equals + 1 : *++*at;
    if (!value) return fail(&bench.env, "%s needs a value after it", word);
    if (is_long) return apply_setting(&bench, key, value);
    plan->has_script = true;
    return VEC_PUSH(&bench.env, &plan->tasks, (struct task){ value, true });
}

/* From read_arguments: there is nothing more to do. */
#define ANSWERED REPORTED

static weir_status read_arguments(struct plan *plan, char **at)
{
    for (; *at && strcmp(*at, "--") != 0; at++) {
        const bool helps = !strcmp(*at, "--help") || !strcmp(*at, "-h");
        if (helps || !strcmp(*at, "--version")) {
            fputs(helps ? USAGE : "weir " WEIR_VERSION "\n", stdout);
            return ANSWERED;
        }
        const bool is_option = (*at)[0] == '-' && (*at)[1];
        plan->has_script |= !is_option && is_script(*at);
        if (is_option)
            TRY(read_option(plan, &at));
        else
            TRY(VEC_PUSH(&bench.env, &plan->tasks, (struct task){ *at, false }));
    }
    plan->arguments = at + (*at != NULL);
    while (plan->arguments[plan->argument_count]) plan->argument_count++;
    return WEIR_OK;
}

/* Whatever else writes to standard output, such as a script's io.write, then reaches standard
 * error. */
static void reserve_output_for_json(void)
{
    const int private = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    FILE *out = private < 0 ? NULL : fdopen(private, "w");
    if (out && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) bench.out = out;
}

static weir_status run_task(const struct plan *plan, const struct task *task)
{
    OWNED(lines_free)
    struct lines lines = { &bench, .hides_result = !task->is_commands &&
                                                   ends_with_any_case(task->text, ".weir") };
    if (task->is_commands) return lines_run_text(&lines, task->text);
    const bool sources = is_script(task->text);
    const char *command = sources ? "source"
                          : is_snapshot(task->text) || ends_with_any_case(task->text, ".wsnap")
                              ? "open"
                              : "feed";
    struct word words[] = { { NULL, (char *)command },
                            { NULL, (char *)task->text },
                            { (char[]){ "step" }, (char[]){ "on" } } };
    return lines_run_words(&lines, &(word_list){ words, 2U + (sources && plan->steps) });
}

static void run_standard_input(const struct plan *plan)
{
    OWNED(lines_free) struct lines lines = { &bench, "standard input" };
    if (plan->prompts && bench.stdin_was_fed && !isatty(STDIN_FILENO) &&
        !freopen("/dev/tty", "r", stdin))
        return;
    bench.stdin_is_commands = !isatty(STDIN_FILENO);
    if (bench.stdin_is_commands) {
        (void)lines_run_stream(&lines, "-");
        return;
    }
    terminal_open(&bench);
    terminal_converse(&bench);
    bench.failed = false;
}

static int run(const struct plan *plan)
{
    weir_status status = workbench_open(&bench);
    if (status == WEIR_OK) status = script_open(&bench, plan->arguments, plan->argument_count);
    if (status != WEIR_OK) {
        output_error(&bench, env_error(&bench.env, status));
        return EXIT_FAILURE;
    }
    if (bench.settings.json) reserve_output_for_json();
    if (isatty(STDIN_FILENO) && (isatty(STDOUT_FILENO) || plan->prompts || !plan->has_script))
        terminal_open(&bench);
    catch_signals();
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < plan->tasks.count; i++) {
        status = run_task(plan, &plan->tasks.at[i]);
        goes_on = !bench.quit && check_interrupt(&bench.env) == WEIR_OK &&
                  (status == WEIR_OK || bench.settings.keep_going);
    }
    if (plan->prompts ? !bench.quit && !bench.output_closed && (goes_on || bench.read_line)
                      : goes_on && !plan->has_script)
        run_standard_input(plan);
    if (bench.output_closed) return EXIT_FAILURE;
    if (fflush(stdout) || ferror(stdout) || ferror(bench.out)) {
        output_error(&bench,
                     "the output could not be written whole; check the space where it goes");
        return EXIT_FAILURE;
    }
    return check_interrupt(&bench.env) != WEIR_OK ? EXIT_INTERRUPTED : bench.failed;
}

int main(int count, char **arguments)
{
    struct plan plan = { 0 };
    (void)setlocale(LC_CTYPE, "");
    workbench_init(&bench);
    const weir_status status = read_arguments(&plan, arguments + (count > 0));
    if (status != WEIR_OK && status != ANSWERED)
        output_error(&bench,
                     env_error(&bench.env, fail_as(&bench.env, status, "%s (see `weir --help`)",
                                                   bench.env.error)));
    const int outcome = status == WEIR_OK    ? run(&plan)
                        : status == ANSWERED ? EXIT_SUCCESS
                                             : EXIT_USAGE;
    terminal_close();
    (void)signal(SIGINT, SIG_DFL);
    (void)signal(SIGPIPE, SIG_IGN);
    script_resume(&bench);
    /* The sessions are left to the system, which takes them back far faster. */
    script_close(&bench);
    mem_free(plan.tasks.at);
    return outcome;
}
