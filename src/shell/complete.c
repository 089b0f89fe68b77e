/* Tab completion: working out what may stand where the cursor is. The command table tells. */
#include <stdio.h>
#include <stdlib.h>

#include <readline/readline.h>

#include "command/handlers/help/help.h"
#include "command/typed.h"
#include "query/solve.h"
#include "shell/offers.h"
#include "shell/shell.h"

/* Readline's callbacks carry no context. */
static struct {
    struct workbench *bench;
    const struct lines *lines;
    struct offers offers;
    size_t handed_over;
} completion;

/* The words of a command that come before the cursor. */
struct so_far {
    const struct command *command;
    const struct word *words; /* after its name */
    size_t count;
    size_t arguments; /* how many of them are no options */
};

static void offer_topic(void *offers, const char *topic)
{
    offer(offers, topic);
}

static void offer_argument(struct offers *offers, const struct command *command, enum argument kind)
{
    const struct workbench *bench = completion.bench;
    const struct algorithm *algorithm;

    switch (kind) {
    case ARG_VERTEX: offer_vertices(offers, &bench->current->session->vertices); break;
    case ARG_SESSION:
        EACH (seat, &bench->seats) offer(offers, (*seat)->session->name);
        break;
    case ARG_SUMMARY:
        EACH (live, &bench->current->session->lives) offer(offers, (*live)->name);
        break;
    case ARG_ALGORITHM:
        for (size_t i = 0; (algorithm = algorithm_at(bench, i)); i++)
            offer(offers, algorithm->name);
        break;
    case ARG_INPUT:
    case ARG_OUTPUT:
        offer_words(offers, command ? command->words : NULL);
        offer_files(offers, kind == ARG_INPUT);
        break;
    case ARG_WORD:
        offer_words(offers, command->words);
        if (!offers->matches.count && command->flags & RUNS_OTHERS) offer_files(offers, false);
        break;
    case ARG_TOPIC: offer_topics(bench, offer_topic, offers); break;
    case ARG_QUERY:
        offer_words(offers, command->words);
        EACH (each, &bench->commands)
            if ((*each)->query) offer(offers, (*each)->name);
        break;
    case ARG_NONE:
    case ARG_OTHER: break;
    }
}

/* Whether an algorithm that is not live could answer once started. An empty one is asked. Some keep
 * every edge until they have many, which does not count. */
static bool could_answer(const struct asking *asking, const struct algorithm *algorithm)
{
    const struct query *query = asking->query;
    OWNED(live_free) struct live *live = NULL;

    if (asking->session->cursor.deletions && !algorithm->follows_deletions) return false;
    if (algorithm_answer(algorithm, query->name)) return true;
    if (live_for_question(asking, algorithm->name, algorithm, &live) != WEIR_OK) return false;
    if (live_start(asking->session, live, NULL) != WEIR_OK) return false;
    if (algorithm->stores_graph) return summary_slack(asking, live->summary) > 0;

    const struct promise promise = summary_promise(live->summary);
    return query->slack && query->slack(asking, &promise) > 0;
}

static void offer_answerers(struct offers *offers, const struct so_far *typed)
{
    const struct query *query = typed->command->query;
    struct session *session = completion.bench->current->session;
    const bool can_read = !tape_has_gap(&session->tape, 0, session->cursor.position);
    const struct algorithm *algorithm;
    struct options options;
    struct asking asking = { session->env, session, query,
                             .question = { query->name, .number = 1, .options = &options },
                             .after = -INFINITY };

    options_init(&options, typed->command->options);
    for (const struct word *word = typed->words; word < typed->words + typed->count; word++) {
        uint64_t number;
        if (word->key)
            (void)options_set(asking.env, &options, query->name, word->key, word->text);
        else if (query->takes == TAKES_COUNT &&
                 parse_whole(word->text, strlen(word->text), &number))
            asking.question.number = (uint32_t)MIN(number, query->largest_count);
    }

    EACH (each, &session->lives) {
        const struct live *live = *each;
        if (live->summary && !is_stale(session, live) && summary_slack(&asking, live->summary) > 0)
            offer(offers, live->name);
    }
    if (!can_read) return;

    for (size_t i = 0; (algorithm = algorithm_at(completion.bench, i)); i++)
        if (!session_find(session, algorithm->name) && could_answer(&asking, algorithm))
            offer(offers, algorithm->name);
    if (query->by_passes || query->exactly) offer(offers, "pass");
}

static void offer_choices(struct offers *offers, const struct option *options, const char *key)
{
    const int index = options_find(options, key);
    if (index < 0) return;

    offer_words(offers, options[index].type == OPTION_SWITCH ? "on off" : options[index].choices);
}

static void offer_values(struct offers *offers, const struct so_far *typed, const char *key)
{
    const struct command *command = typed->command;
    if (options_find(command->options, key) < 0) return;

    offer_choices(offers, command->options, key);
    offer_argument(offers, NULL, option_kind(command, key));
    if (strcmp(key, "using") != 0) return;

    if (command->query) {
        offer_answerers(offers, typed);
    } else {
        offer_argument(offers, NULL, ARG_SUMMARY);
        offer(offers, "pass");
    }
}

static void offer_keys(struct offers *offers, const struct option *options)
{
    for (; options && options->name; options++) offer_with(offers, options->name, "=");
}

/* The algorithm that an option would bind to, in a command such as `run`; or NULL. */
static const struct algorithm *last_algorithm(const struct so_far *typed)
{
    const struct algorithm *algorithm = NULL;
    if (typed->command->arguments[0] != ARG_ALGORITHM) return NULL;

    for (const struct word *word = typed->words; word < typed->words + typed->count; word++) {
        const struct algorithm *named =
            word->key ? NULL : algorithm_named(completion.bench->algorithms.at, word->text);
        if (named) algorithm = named;
    }
    return algorithm;
}

/* Returns whether options were on offer. */
static bool offer_for_command(struct offers *offers, const struct so_far *typed)
{
    const struct command *command = typed->command;
    const struct algorithm *algorithm = last_algorithm(typed);
    char key[NAME_SIZE];

    if (offers->settled) {
        snprintf(key, sizeof key, "%.*s", (int)offers->settled - 1, offers->typed);
        offer_values(offers, typed, key);
        if (algorithm) offer_choices(offers, algorithm->options, key);
        return true;
    }

    /* `set` has its keys for arguments. */
    const bool is_set = !strcmp(command->name, "set");
    if (is_set && typed->arguments == 1)
        offer_choices(offers, command->options, typed->words->text);
    offer_argument(offers, command, argument_kind(command, typed->arguments));
    if (is_set) return false;

    /* Before a letter is typed, options would only crowd out the arguments. */
    const bool options_fit = typed->arguments >= command->required &&
                             (*offers->typed || !offers->matches.count || algorithm);
    if (options_fit) offer_keys(offers, command->options);
    if (algorithm) offer_keys(offers, algorithm->options);
    if (algorithm && !strcmp(command->name, "run")) offer(offers, "as=");
    return options_fit;
}

/* The first word names the command. Its `command` is NULL if there is no such one. */
static struct so_far read_so_far(const struct word *words, size_t count)
{
    struct so_far typed = { command_named(completion.bench, words->text), words + 1, count - 1 };

    for (size_t i = 0; i < typed.count; i++) typed.arguments += !typed.words[i].key;
    return typed;
}

/* NULL if the command takes no query, or none has been named yet. */
static const struct word *find_query_name(const struct so_far *typed)
{
    size_t place = 0;

    for (const struct word *word = typed->words; word < typed->words + typed->count; word++) {
        if (word->key) continue;
        if (argument_kind(typed->command, place) == ARG_QUERY) return word;
        place++;
    }
    return NULL;
}

/* In a command such as `explain`, the query's words mix with the command's options. */
static void offer_for_words(struct offers *offers, const word_list *words)
{
    const struct so_far outer = read_so_far(words->at, words->count);
    if (!outer.command) return;

    const struct word *name = find_query_name(&outer);
    if (!name) {
        offer_for_command(offers, &outer);
        return;
    }

    const struct so_far inner = read_so_far(name, outer.count - (size_t)(name - outer.words));
    if (!inner.command || !offer_for_command(offers, &inner)) return;

    if (offers->settled)
        offer_for_command(offers, &outer);
    else
        offer_keys(offers, outer.command->options);
}

static void offer_for_lua(struct offers *offers)
{
    static const char MODULE[] = "weir.";
    const char *typed = offers->typed;
    size_t settled = strlen(typed);

    while (settled && !strchr(":.(=,{[", typed[settled - 1])) settled--;
    offers->settled = settled;
    rl_completion_suppress_append = 1;

    const bool method = settled && typed[settled - 1] == ':';
    const bool function =
        settled >= strlen(MODULE) && starts_with(typed + settled - strlen(MODULE), MODULE);
    EACH (each, &completion.bench->commands) {
        const bool fits = (*each)->flags & GLOBAL ? function : method;
        if (fits && !((*each)->flags & RAW)) offer_with(offers, (*each)->name, "(");
    }

    if (function)
        offer_words(offers, "algorithm command exec( expect( format( path( random( session( show(");
    if (method || function) return;
    offer_argument(offers, NULL, ARG_SESSION);
    offer(offers, MODULE);
}

/* `before` is the line up to the word being completed. */
static void gather(struct offers *offers, const char *before)
{
    struct workbench *bench = completion.bench;
    OWNED(words_free) word_list words = { 0 };
    bool in_lua = completion.lines->lua_mode || completion.lines->unfinished.chars.count ||
                  *rl_line_buffer == '=';

    /* Only the last command of the line matters. */
    for (const char *start = before; *before && !in_lua; start = before) {
        words_free(&words);
        if (words_read(&bench->env, &before, &words) != WEIR_OK) return;

        const struct command *command = words.count ? command_named(bench, words.at->text) : NULL;
        in_lua = command && command->flags & RAW;
        if (before > start && before[-1] == ';') words_free(&words);
    }

    const char *equals = rl_completion_quote_character ? NULL : strchr(offers->typed, '=');
    offers->settled = equals ? (size_t)(equals - offers->typed) + 1 : 0;
    if (in_lua)
        offer_for_lua(offers);
    else if (words.count)
        offer_for_words(offers, &words);
    else
        EACH (command, &bench->commands) offer(offers, (*command)->name);
}

static char *next_match(const char *typed, int state)
{
    const word_list *matches = &completion.offers.matches;

    (void)typed;
    (void)state;
    if (completion.handed_over == matches->count) return NULL;
    return strdup(matches->at[completion.handed_over++].text);
}

/* The first match is what all the others share, and replaces the typed word. Where only some of
 * them open a quote, that is less than was typed. */
static void keep_what_was_typed(char **matches, const char *typed)
{
    if (!matches || !matches[1] || strlen(*matches) >= strlen(typed)) return;

    char *copy = strdup(typed);
    if (!copy) return;
    free(*matches);
    *matches = copy;
}

static char **complete(const char *typed, int start, int end)
{
    const bool quoted = start && rl_completion_quote_character;
    char *before = strndup(rl_line_buffer, (size_t)(quoted ? start - 1 : start));
    ON_RESERVE(&completion.bench->env, true);
    (void)end;

    /* In this state Readline answers its own "Display all?" and "--More--" with yes. */
    RL_UNSETSTATE((unsigned long)RL_STATE_CALLBACK);
    rl_attempted_completion_over = 1;

    completion.offers = (struct offers){ &completion.bench->env, typed };
    completion.handed_over = 0;
    if (before) gather(&completion.offers, before);
    free(before);

    char **matches = rl_completion_matches(typed, next_match);
    keep_what_was_typed(matches, typed);

    const bool goes_on =
        matches && (ends_with_any_case(*matches, "=") || ends_with_any_case(*matches, "/"));
    if (goes_on) rl_completion_suppress_append = 1;
    words_free(&completion.offers.matches);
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
