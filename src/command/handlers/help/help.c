/* `help` and `quit`. */
#include "command/handlers/help/help.h"

#include "command/guesses.h"
#include "command/output.h"

static int first_sentence(const char *help)
{
    const char *stop = strstr(help, ". ");
    return (int)(stop ? (size_t)(stop - help) + 1 : strlen(help));
}

/* A usage that does not fit is cut to its first word, or else to dots. */
static void say_briefly(struct page *page, const struct command *command)
{
    enum { NAME_AND_USAGE = 18 };
    const int width = NAME_AND_USAGE - (int)strlen(command->name);
    const char *usage = command->usage;

    if ((int)strcspn(usage, " ") > width) usage = "...";
    const int shown = (int)((int)strlen(usage) <= width ? strlen(usage) : strcspn(usage, " "));

    say_as(page, TYPED, "  %s ", command->name);
    say(page, "%-*.*s ", MAX(width, 0), shown, usage);
    say(page, "%.*s\n", first_sentence(command->help), command->help);
}

static void say_overview(struct page *page, const struct workbench *bench)
{
    for (enum command_group group = 0; group < GROUPS; group++) {
        bool has_title = false;

        EACH (command, &bench->commands) {
            if ((*command)->group != group) continue;

            if (!has_title) say_as(page, STRONG, "%s\n", group_titles[group]);
            has_title = true;
            say_briefly(page, *command);
        }
    }

    say_line(page);
    say(page,
        "More: help COMMAND, or help algorithms, guarantees, tables, time, formats or syntax.\n");
}

static void say_options(struct page *page, const struct option *options)
{
    enum { INDENT = 22 };
    for (const struct option *option = options; option && option->name; option++) {
        OWNED(text_free) struct text name = { .env = page->text.env };
        OWNED(text_free) struct text help = { .env = page->text.env };

        text_printf(&name, "%s=%s", option->name, option->fallback ? option->fallback : "");
        describe_option(option, &help);

        say_as(page, TYPED, "  %-*s ", INDENT - 3, text_string(&name));
        say_wrapped(page, INDENT, text_string(&help));
    }
}

static void say_command(struct page *page, const struct command *command)
{
    say_as(page, STRONG, "%s %s\n", command->name, command->usage);
    say_wrapped(page, 0, command->help);
    say_options(page, command->options);
    if (!command->example) return;

    say(page, "Example: ");
    say_as(page, TYPED, "%s\n", command->example);
}

static void say_algorithms(struct page *page, const struct workbench *bench)
{
    const struct algorithm *algorithm;
    size_t indent = 0;

    for (size_t i = 0; (algorithm = algorithm_at(bench, i)); i++)
        indent = MAX(indent, strlen(algorithm->name) + 2);
    for (size_t i = 0; (algorithm = algorithm_at(bench, i)); i++) {
        say_as(page, STRONG, "%-*s", (int)indent, algorithm->name);
        say_wrapped(page, indent, algorithm->help);
    }
    say(page, "`help ALGORITHM` gives its options.\n");
}

static void say_algorithm(struct page *page, const struct algorithm *algorithm)
{
    say_as(page, STRONG, "%s\n", algorithm->name);
    say_wrapped(page, 0, algorithm->help);
    say(page, algorithm->follows_deletions ? "It follows deletions.\n"
                                           : "It goes stale at a deletion.\n");
    say_options(page, algorithm->options);

    say(page, "Example: ");
    say_as(page, TYPED, "run %s; feed samples/karate.txt; verify\n", algorithm->name);
}

static void say_essay(struct page *page, const char *essay)
{
    OWNED(text_free) struct text copy = { .env = page->text.env };

    text_printf(&copy, "%s", essay);
    for (char *rest = copy.chars.at; rest;) {
        say_wrapped(page, 0, strsep(&rest, "\n"));
        if (rest) say_line(page);
    }
}

static void offer_guess(void *guess, const char *topic)
{
    guess_offer(guess, topic);
}

static weir_status say_topic(struct page *page, struct workbench *bench, const char *topic)
{
    const struct command *command = command_named(bench, topic);
    const struct algorithm *algorithm = algorithm_named(bench->algorithms.at, topic);
    struct guess guess = { .typed = topic };

    if (command) say_command(page, command);
    if (algorithm) say_algorithm(page, algorithm);
    if (!strcmp(topic, "reference")) write_reference(bench, &page->text);
    if (essay_on(topic)) say_essay(page, essay_on(topic));
    if (!strcmp(topic, "algorithms")) say_algorithms(page, bench);
    if (page->text.chars.count || page->text.status != WEIR_OK) return page->text.status;

    const char *advice = advice_for_guess(topic);
    if (advice) return fail(&bench->env, "there is no help on `%s`; %s", topic, advice);

    offer_topics(bench, offer_guess, &guess);
    return fail(&bench->env, "there is no help on `%.80s`%s", topic,
                guess.hint[0] ? guess.hint : "; `help` lists the topics");
}

static json_t *command_names(const struct workbench *bench)
{
    json_t *names = json_array();

    EACH (command, &bench->commands) json_array_append_new(names, text_value((*command)->name));
    return names;
}

static weir_status run_help(struct call *call)
{
    struct workbench *bench = call->bench;
    const bool has_colour = !call->whole_lists && wants_colour(bench, bench->out);
    OWNED(page_free) struct page page = { { .env = call->env }, has_colour, SIZE_MAX };
    const struct command *command = call->count ? command_named(bench, call->argument[0]) : NULL;

    if (call->count) {
        TRY(say_topic(&page, bench, call->argument[0]));
    } else {
        say_overview(&page, bench);
        put(call->result, "commands", command_names(bench));
    }

    PUT_TEXT(call->result, "text", text_string(&page.text));
    if (command && command->example) PUT_TEXT(call->result, "example", command->example);
    return page.text.status;
}

/* The text has been through a page already. */
static void show_help(struct page *page, const json_t *result)
{
    text_printf(&page->text, "%s", text_at(result, "text"));
}

static weir_status run_quit(struct call *call)
{
    call->bench->quit = true;
    return WEIR_OK;
}

const struct command help_commands[] = {
    { .name = "help",
      .usage = "[TOPIC]",
      .group = GROUP_SCRIPTING,
      .flags = GLOBAL | UNRECORDED,
      .arguments = { ARG_TOPIC },
      .help = "List the commands, or explain a command or topic. `help reference` prints all of it "
              "as Markdown.",
      .example = "help spanner",
      .fields = "| text example commands",
      .run = run_help,
      .show = show_help },
    { .name = "quit",
      .usage = "",
      .group = GROUP_SCRIPTING,
      .flags = GLOBAL | UNRECORDED,
      .help = "Leave weir. Sessions that were not saved are gone. At the prompt it asks first, if "
              "many typed or piped updates would be lost.",
      .example = "quit",
      .fields = "|",
      .run = run_quit },
    { 0 }
};
