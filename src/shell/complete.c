/* Tab completion. The command table says what may stand at each position. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/readline.h>

#include "command/handlers/help.h"
#include "shell/shell.h"

enum { MOST_MATCHES = 2000 };

static struct {
    struct workbench *bench;
    const struct lines *lines;
    const char *typed; /* the word so far */
    size_t head;       /* how much of it is settled, such as "using=" */
    word_list matches;
    size_t next;
} completion;

static void offer_with(const char *candidate, const char *suffix, bool quotes)
{
    struct env *env = &completion.bench->env;
    OWNED(text_free) struct text match = { .env = env };
    if (!starts_with(candidate, completion.typed + completion.head)) return;
    text_add(&match, completion.typed, completion.head);
    if (quotes && !rl_completion_quote_character)
        text_add_word(&match, candidate);
    else
        text_add_printable(&match, candidate);
    text_add(&match, suffix, strlen(suffix));
    if (words_add(env, &completion.matches, NULL, text_string(&match)) != WEIR_OK)
        words_free(&completion.matches);
}

static void offer(void *unused, const char *candidate)
{
    (void)unused;
    offer_with(candidate, "", false);
}

static void offer_words(const char *words)
{
    char word[OPTION_TEXT_SIZE];
    for (size_t length; words && (length = strcspn(words += strspn(words, " "), " "));
         words += length) {
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        offer(NULL, word);
    }
}

static void offer_algorithms(void)
{
    const struct algorithm *algorithm;
    for (size_t i = 0; (algorithm = algorithm_at(completion.bench, i)); i++)
        offer(NULL, algorithm->name);
}

static void offer_vertices(const struct vertices *names)
{
    for (uint32_t x = 0; x < vertices_count(names) && completion.matches.count < MOST_MATCHES; x++)
        offer_with(LABEL(names, x), "", true);
    /* Those that were left out may share no more than what is typed. */
    if (completion.matches.count >= MOST_MATCHES) offer(NULL, completion.typed);
}

static void offer_samples(void)
{
    char path[PATH_MAX];
    DIR *folder =
        *completion.typed && access("samples", F_OK) && find_samples(path) ? opendir(path) : NULL;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        snprintf(path, sizeof path, "samples/%s", entry->d_name);
        if (*entry->d_name != '.') offer(NULL, path);
    }
    if (folder) closedir(folder);
}

static void offer_files(bool samples_too)
{
    char *path;
    for (int state = 0;
         (path = rl_filename_completion_function(completion.typed + completion.head, state));
         state++) {
        offer(NULL, path);
        free(path);
    }
    if (samples_too) offer_samples();
    rl_filename_completion_desired = !completion.head;
}

static void offer_argument(const struct command *command, enum argument kind)
{
    const struct workbench *bench = completion.bench;
    switch (kind) {
    case ARG_VERTEX: offer_vertices(&bench->current->session->vertices); break;
    case ARG_SESSION:
        EACH (seat, &bench->seats) offer(NULL, (*seat)->session->name);
        break;
    case ARG_SUMMARY:
        EACH (live, &bench->current->session->lives) offer(NULL, (*live)->name);
        break;
    case ARG_ALGORITHM: offer_algorithms(); break;
    case ARG_INPUT:
    case ARG_OUTPUT: offer_files(kind == ARG_INPUT); break;
    case ARG_WORD:
        offer_words(command->words);
        if (!completion.matches.count && command->flags & RUNS_OTHERS) offer_files(false);
        break;
    case ARG_TOPIC: offer_topics(bench, offer, NULL); break;
    case ARG_QUERY:
        EACH (each, &bench->commands)
            if ((*each)->query) offer(NULL, (*each)->name);
        break;
    default: break;
    }
}

static void offer_values(const struct option *options, const char *key)
{
    const int index = options_find(options, key);
    if (index < 0) return;
    offer_words(options[index].type == OPTION_SWITCH ? "on off" : options[index].choices);
    if (!strcmp(key, "csv")) offer_files(false);
    if (strcmp(key, "using") != 0) return;
    offer_argument(NULL, ARG_SUMMARY);
    offer_algorithms();
    offer(NULL, "pass");
}

static void offer_options(const struct option *options)
{
    char key[NAME_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)completion.head - 1, completion.typed);
    if (completion.head) offer_values(options, key);
    for (; !completion.head && options && options->name; options++)
        offer_with(options->name, "=", false);
}

static void offer_for_command(const struct word *words, size_t count)
{
    const struct workbench *bench = completion.bench;
    const struct command *command = command_named(bench, words->text);
    const struct algorithm *algorithm = NULL;
    size_t position = 0;
    if (!command) return;
    for (size_t i = 1; i < count; i++) {
        position += !words[i].key;
        if (!words[i].key && command->arguments[0] == ARG_ALGORITHM)
            algorithm = algorithm_named(bench->algorithms.at, words[i].text);
    }
    const bool is_setting = command == settings_commands;
    if (is_setting && position == 1) offer_values(command->options, words[1].text);
    if (!completion.head) offer_argument(command, argument_kind(command, position));
    const bool options_fit = position >= command->required &&
                             (*completion.typed || !completion.matches.count || algorithm);
    if (options_fit && (!is_setting || completion.head)) offer_options(command->options);
    if (algorithm) offer_options(algorithm->options);
    if (algorithm && command->flags & REPEATS && !completion.head) offer(NULL, "as=");
}

static void offer_for_lua(void)
{
    const char *typed = completion.typed;
    for (completion.head = strlen(typed);
         completion.head && !strchr(":.(=,{[", typed[completion.head - 1]);)
        completion.head--;
    const bool method = completion.head && typed[completion.head - 1] == ':';
    const bool function = completion.head >= 5 && !strncmp(typed + completion.head - 5, "weir.", 5);
    rl_completion_suppress_append = 1;
    EACH (command, &completion.bench->commands)
        if (!((*command)->flags & RAW) && ((*command)->flags & GLOBAL ? function : method))
            offer_with((*command)->name, "(", false);
    if (function)
        offer_words("algorithm command exec( expect( format( path( random( session( show(");
    if (method || function) return;
    offer_argument(NULL, ARG_SESSION);
    offer(NULL, "weir.");
}

static void gather(const char *before)
{
    OWNED(words_free) word_list words = { 0 };
    struct workbench *bench = completion.bench;
    bool in_lua = completion.lines->lua_mode || completion.lines->unfinished.chars.count ||
                  *rl_line_buffer == '=';
    for (const char *start = before; *before && !in_lua; start = before) {
        words_free(&words);
        if (words_read(&bench->env, &before, &words) != WEIR_OK) return;
        const struct command *command = words.count ? command_named(bench, words.at->text) : NULL;
        in_lua = command && command->flags & RAW;
        if (before > start && before[-1] == ';') words_free(&words);
    }
    const char *equals = rl_completion_quote_character ? NULL : strchr(completion.typed, '=');
    const size_t skipped = words.count > 1 && !strcmp(words.at->text, "explain");
    completion.head = equals ? (size_t)(equals - completion.typed) + 1 : 0;
    if (in_lua)
        offer_for_lua();
    else if (words.count)
        offer_for_command(words.at + skipped, words.count - skipped);
    else
        EACH (command, &bench->commands) offer(NULL, (*command)->name);
}

static char *next_match(const char *typed, int state)
{
    (void)typed;
    (void)state;
    return completion.next < completion.matches.count
               ? strdup(completion.matches.at[completion.next++].text)
               : NULL;
}

static char **complete(const char *typed, int start, int end)
{
    char *before =
        strndup(rl_line_buffer, (size_t)(start - (start && rl_completion_quote_character)));
    (void)end;
    ON_RESERVE(&completion.bench->env, true);

    /* In this state Readline answers its own "Display all?" and "--More--" with yes. */
    RL_UNSETSTATE((unsigned long)RL_STATE_CALLBACK);
    rl_attempted_completion_over = 1;
    completion.typed = typed;
    completion.next = 0;
    if (before) gather(before);
    free(before);
    char **matches = rl_completion_matches(typed, next_match);
    if (matches && ends_with_any_case(*matches, "=")) rl_completion_suppress_append = 1;
    words_free(&completion.matches);
    return matches;
}

void completion_open(struct workbench *bench, const struct lines *lines)
{
    static char breaks[] = " \t\n;\"";
    completion.bench = bench;
    completion.lines = lines;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = breaks;
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " ;=";
}
