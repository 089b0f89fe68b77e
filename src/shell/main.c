/* The program: carrying out the command line, and the exit status. */
#include <fcntl.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "command/handlers/catalog.h"
#include "command/output.h"
#include "command/typed.h"
#include "follow/follow.h"
#include "script/script.h"
#include "session/snapshot.h"
#include "shell/shell.h"

enum { EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };

static struct workbench bench;

/* Whatever else writes to standard output, such as a script's io.write, then reaches standard
 * error. */
static void reserve_output_for_json(void)
{
    const int private = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    FILE *out = private < 0 ? NULL : fdopen(private, "w");
    if (out && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) bench.out = out;
}

static const char *command_for(const char *path)
{
    if (is_script(path)) return "source";
    return is_snapshot(path) || ends_with_any_case(path, ".wsnap") ? "open" : "feed";
}

/* The command that a file on the command line stands for. */
static weir_status spell_out(const struct plan *plan, const struct task *task, word_list *words)
{
    struct env *env = &bench.env;

    TRY(words_add(env, words, NULL, command_for(task->text)));
    TRY(words_add(env, words, NULL, task->text));
    for (size_t i = 0; i < task->option_count; i++)
        TRY(add_file_option(env, words, task->options[i]));
    return plan->steps && is_script(task->text) ? words_add(env, words, "step", "on") : WEIR_OK;
}

static weir_status run_task(const struct plan *plan, const struct task *task)
{
    OWNED(lines_free) struct lines lines = { &bench };
    OWNED(words_free) word_list words = { 0 };
    ON_RESERVE(&bench.env, true);

    if (task->is_commands) return lines_run_text(&lines, task->text);

    lines.hides_result = ends_with_any_case(task->text, ".weir");
    const weir_status status = spell_out(plan, task, &words);
    return status == WEIR_OK ? lines_run_words(&lines, &words) : lines_fault(&lines, "", status);
}

/* Returns whether more commands may follow, as they may not after a fault or Ctrl-C. */
static bool run_tasks(const struct plan *plan)
{
    EACH (task, &plan->tasks) {
        const weir_status status = run_task(plan, task);
        if (bench.quit || check_interrupt(&bench.env) != WEIR_OK) return false;
        if (status != WEIR_OK && !bench.settings.keep_going) return false;
    }
    return true;
}

static bool has_terminal(void)
{
    const int terminal = open("/dev/tty", O_RDONLY | O_CLOEXEC);

    if (terminal >= 0) close(terminal);
    return terminal >= 0 || isatty(STDIN_FILENO);
}

/* Makes the user's terminal standard input, if it is not already and there is one. */
static bool reach_terminal(void)
{
    return isatty(STDIN_FILENO) || (freopen("/dev/tty", "r", stdin) && isatty(STDIN_FILENO));
}

/* What follows the tasks: the prompt, commands from a pipe, or nothing. Whoever asks for the prompt
 * with -i gets it however the tasks ended, so as to look at what they left, or save it. */
static void go_on(const struct plan *plan, bool tasks_went_well)
{
    OWNED(lines_free) struct lines lines = { &bench, "standard input" };

    if (bench.quit || bench.output_closed || signals.ending) return;
    if (!plan->prompts && (!tasks_went_well || plan->has_script)) return;

    const bool interrupted = check_interrupt(&bench.env) != WEIR_OK;
    const bool needs_terminal =
        plan->prompts && (bench.stdin_was_fed || interrupted || follows_any(&bench));
    if (needs_terminal && !reach_terminal()) return;

    if (!isatty(STDIN_FILENO)) {
        if (!tasks_went_well) return;
        bench.stdin_is_commands = true;
        bench.prompt_follows = false;
        (void)lines_run_stream(&lines, "-");
        return;
    }

    prompt_open(&bench);
    prompt_converse(&bench);
    bench.failed = false;
}

static int exit_status(void)
{
    if (bench.output_closed) return EXIT_FAILURE;
    if (fflush(stdout) || ferror(stdout) || ferror(bench.out)) {
        output_error(&bench,
                     "the output could not be written whole; check the space where it goes");
        return EXIT_FAILURE;
    }
    return check_interrupt(&bench.env) != WEIR_OK ? EXIT_INTERRUPTED : bench.failed;
}

/* Whether the command sends data to standard output, as `components to=-` and `export -` do. */
static bool names_standard_output(const word_list *words)
{
    const struct command *command = words->count ? command_named(&bench, words->at->text) : NULL;
    size_t arguments = 0;

    for (size_t i = 1; command && i < words->count; i++) {
        const struct word *word = &words->at[i];
        const enum argument kind =
            word->key ? option_kind(command, word->key) : argument_kind(command, arguments);

        if (kind == ARG_OUTPUT && !strcmp(word->text, "-")) return true;
        if (!word->key) arguments++;
    }
    return false;
}

static bool writes_data_out(const struct task *task)
{
    for (const char *rest = task->is_commands ? task->text : ""; *rest;) {
        OWNED(words_free) word_list words = { 0 };
        if (words_read(&bench.env, &rest, &words) != WEIR_OK) return false;
        if (names_standard_output(&words)) return true;
    }
    return false;
}

static int run(const struct plan *plan)
{
    weir_status status = workbench_open(&bench);
    if (status == WEIR_OK) status = script_open(&bench, plan->arguments, plan->argument_count);
    if (status != WEIR_OK) {
        output_error(&bench, env_error(&bench.env, status));
        return EXIT_FAILURE;
    }

    /* What earlier commands say would spoil the data too. */
    EACH (task, &plan->tasks)
        if (writes_data_out(task)) claim_standard_output(&bench);
    if (bench.settings.json) reserve_output_for_json();
    if (isatty(STDIN_FILENO) && (isatty(STDOUT_FILENO) || plan->prompts || !plan->has_script))
        prompt_open(&bench);
    bench.prompt_follows = plan->prompts && has_terminal();
    signals_open(&bench);

    go_on(plan, run_tasks(plan));
    return exit_status();
}

int main(int count, char **arguments)
{
    struct plan plan = { 0 };
    int outcome = EXIT_SUCCESS;

    (void)setlocale(LC_CTYPE, "");
    workbench_init(&bench);
    if (plan_read(&bench, arguments + (count > 0), &plan) != WEIR_OK) {
        env_set_error(&bench.env, "%s (see `weir --help`)", bench.env.error);
        output_error(&bench, bench.env.error);
        outcome = EXIT_USAGE;
    } else if (plan.answer) {
        fputs(plan.answer, stdout);
    } else {
        outcome = run(&plan);
    }

    prompt_close();
    signals_close();
    script_resume(&bench);
    /* The sessions are left to the system, which takes them back far faster. */
    bench.env.on_reserve = true;
    script_close(&bench);
    mem_free(plan.tasks.at);
    return outcome;
}
