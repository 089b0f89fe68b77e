#include "command/typed.h"

#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "command/output.h"
#include "command/table.h"
#include "query/table.h"

bool is_built_in(const struct command *command, const char *names)
{
    return command->group != GROUP_ADDED && is_one_of(names, command->name);
}

static const struct option *option_named(const struct option *known, const char *key)
{
    const int index = options_find(known, key);
    return index < 0 ? NULL : &known[index];
}

/* NULL if there is none. A command such as `explain` also takes the options of any query. */
static const struct option *find_option(const struct command *command, const char *key)
{
    const struct option *option = option_named(command->options, key);
    const bool runs_query =
        command->arguments[0] == ARG_QUERY || command->arguments[1] == ARG_QUERY;
    if (option || !runs_query) return option;

    option = option_named(table_options, key);
    for (const struct query *const *query = queries; *query && !option; query++)
        option = option_named((*query)->options, key);
    return option;
}

enum argument option_kind(const struct command *command, const char *key)
{
    const struct option *option = find_option(command, key);

    if (option && option->is_output) return ARG_OUTPUT;
    if (option && option->is_input) return ARG_INPUT;
    return is_built_in(command, "select") && is_one_of("component around", key) ? ARG_VERTEX
                                                                                : ARG_OTHER;
}

static bool is_file_option(const char *word)
{
    const size_t key = strspn(word, "abcdefghijklmnopqrstuvwxyz");
    return key && key < NAME_SIZE && word[key] == '=' && access(word, F_OK) != 0;
}

size_t count_file_options(char *const *words)
{
    size_t count = 0;

    while (words[count] && is_file_option(words[count])) count++;
    return count;
}

weir_status add_file_option(struct env *env, word_list *words, const char *option)
{
    const size_t length = strcspn(option, "=");
    char key[NAME_SIZE];

    snprintf(key, sizeof key, "%.*s", (int)length, option);
    return words_add(env, words, key, option + length + 1);
}

/* `--help` is also a possible label, and is taken for one where that is the likelier meaning. */
static bool could_be_label(const struct call *call)
{
    uint32_t id;

    if (call->command->arguments[0] != ARG_VERTEX) return false;
    return call->word_count > 1 || session_vertex(call->seat->session, "--help", &id) == WEIR_OK;
}

const char *help_asked_for(const struct call *call)
{
    const struct command *command = call->command;
    if (!call->word_count || command->flags & RAW) return NULL;

    const struct word *last = &call->words[call->word_count - 1];
    if (last->key || strcmp(last->text, "--help") != 0 || could_be_label(call)) return NULL;

    const bool names_algorithm = command->arguments[0] == ARG_ALGORITHM &&
                                 algorithm_named(call->bench->algorithms.at, call->words->text);
    return names_algorithm ? call->words->text : command->name;
}

uint64_t updates_of_its_own(const struct session *session, uint64_t since)
{
    uint64_t count = 0;

    EACH (segment, &session->tape.segments) {
        const uint64_t from = MAX(segment->start, since);
        const uint64_t to = segment->start + segment->count;
        if (!segment->source && from < to) count += to - from;
    }
    return count;
}

static uint64_t unsaved_updates(const struct session *session)
{
    return updates_of_its_own(session, session->saved_length);
}

bool has_unsaved_work(const struct session *session)
{
    /* Fewer are typed again faster than a question is answered. */
    enum { MANY = 10 };
    return unsaved_updates(session) >= MANY;
}

static bool tell_of_loss(struct workbench *bench, const struct session *session)
{
    if (!has_unsaved_work(session)) return false;

    SHEET(sheet, bench, stderr);
    say_as(&sheet.page, NOTABLE, "%s has %s updates that are not saved; `save FILE` keeps them.\n",
           session->name, COUNT(unsaved_updates(session)));
    return true;
}

/* Ctrl-D is a yes to quitting, so that pressing it twice leaves. Ctrl-C is always a no. */
static bool user_agrees(struct workbench *bench, const char *question, bool quitting)
{
    char *answer = bench->read_line(bench, question, NULL);
    if (!answer) return quitting && check_interrupt(&bench->env) == WEIR_OK;

    for (char *letter = answer; *letter; letter++) *letter = (char)tolower((unsigned char)*letter);
    const char *word = answer + strspn(answer, " ");
    const char *yes = quitting ? "y yes quit exit" : "y yes";
    const bool agrees = word_index(yes, word, strcspn(word, " ")) >= 0;

    free(answer);
    return agrees;
}

bool user_confirms_quitting(struct workbench *bench)
{
    bool loses = false;

    EACH (seat, &bench->seats) loses |= tell_of_loss(bench, (*seat)->session);
    return !loses || user_agrees(bench, "Quit anyway? (y/N) ", true);
}

bool user_confirms(const struct call *call)
{
    struct workbench *bench = call->bench;

    if (is_built_in(call->command, "quit") && !call->word_count)
        return user_confirms_quitting(bench);
    if (!is_built_in(call->command, "drop") || call->word_count != 1) return true;

    const struct seat *seat = seat_named(bench, call->words->text);
    const bool loses = seat && tell_of_loss(bench, seat->session);
    return !loses || user_agrees(bench, "Drop it anyway? (y/N) ", false);
}

struct fallback fallback_enter(struct workbench *bench, const struct command *command)
{
    struct settings *settings = &bench->settings;
    const struct fallback outer = { settings, settings->exact_fallback, settings->fallback_chosen };

    const bool teaches = is_built_in(command, "lesson quiz");
    const bool leaves_prompt = is_built_in(command, "source") && outer.exact && !outer.chosen;
    if (!teaches && !leaves_prompt) return (struct fallback){ 0 };

    settings->exact_fallback = false;
    return outer;
}

void fallback_restore(const struct fallback *outer)
{
    if (!outer->settings) return;

    outer->settings->exact_fallback = outer->exact;
    outer->settings->fallback_chosen = outer->chosen;
}
