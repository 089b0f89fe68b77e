/* Any bytes as commands, without those that touch files. */
#include "fuzz.h"

#include <signal.h>
#include <sys/time.h>

static struct workbench bench;

static void lose_patience(int signal)
{
    bench.env.interrupted = signal;
}

static bool is_harmless(const struct command *command)
{
    return command->arguments[0] != ARG_INPUT && command->arguments[0] != ARG_OUTPUT &&
           command != settings_commands && strcmp(command->name, "sweep") != 0;
}

/* A command may take long, but then it must heed an interruption. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    size_t harmless = 0;
    fuzz_begin(&bench);
    EACH (command, &bench.commands)
        if (is_harmless(*command)) bench.commands.at[harmless++] = *command;
    bench.commands.count = harmless;
    (void)signal(SIGVTALRM, lose_patience);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){ .it_value = { 0, 50000 } }, NULL);
    (void)fuzz_run(&bench, text);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){ 0 }, NULL);
    fuzz_end(&bench);
    free(text);
    return 0;
}
