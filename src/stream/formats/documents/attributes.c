/* Which attributes of a document are the weight, the time and the label. */
#include <stdio.h>

#include "stream/formats/documents/document.h"

/* What an earlier reading stores if it chose none. No attribute has this name. */
#define NO_NAME "\x01"

static const char *key_of(const struct choice *choice)
{
    return choice->option == FEED_WEIGHT ? "weight_name"
           : choice->option == FEED_TIME ? "time_name"
                                         : "label_name";
}

void choice_init(struct choice *choice, const struct reader *reader, int option, const char *usual)
{
    *choice = (struct choice){ .option = option, .usual = usual, .rank = NO_RANK };
    const bool is_off = reader_choice(reader, option) != NO_CHOICE ||
                        (option == FEED_TIME && !reader_wants_times(reader));

    if (is_off || reader_has(reader, option))
        snprintf(choice->wanted, sizeof choice->wanted, "%s",
                 is_off ? NO_NAME : reader_option(reader, option));
    else
        reader_recall(reader, key_of(choice), choice->wanted);
}

static void list_name(struct choice *choice, struct span name)
{
    const size_t used = strlen(choice->others);
    if (used + name.length + 3 > sizeof choice->others ||
        memmem(choice->others, used, name.at, name.length))
        return;
    snprintf(choice->others + used, sizeof choice->others - used, "%s%.*s", used ? ", " : "",
             SHOWN(name));
}

/* -1 if the name is not one to choose. */
static int rank_of(const struct choice *choice, struct span name)
{
    if (choice->wanted[0]) return span_is_named(name, choice->wanted) ? 0 : -1;
    return choice->option == FEED_TIME ? span_rank(name, choice->usual)
                                       : word_index(choice->usual, name.at, name.length);
}

bool choice_would_take(const struct choice *choice, struct span name)
{
    if (choice->is_final) return span_is_named(name, choice->name);
    return name.length && rank_of(choice, name) >= 0 && rank_of(choice, name) <= choice->rank;
}

bool choice_offer(struct choice *choice, struct span name)
{
    if (choice->is_final) return span_is_named(name, choice->name);
    if (!name.length) return false;

    const int rank = rank_of(choice, name);
    if (rank < 0 && choice->wanted[0] && choice->rank == NO_RANK) list_name(choice, name);
    if (rank < 0 || rank > choice->rank) return false;

    if (rank < choice->rank)
        snprintf(choice->name, sizeof choice->name, "%.*s", (int)name.length, name.at);
    choice->rank = rank;
    return true;
}

void choice_keep(struct choice *choice)
{
    choice->is_final = choice->rank != NO_RANK;
}

weir_status choice_finish(const struct choice *choice, struct reader *reader)
{
    if (!reader_has(reader, choice->option)) {
        reader_settle(reader, key_of(choice), choice->rank == NO_RANK ? NO_NAME : choice->name);
        return WEIR_OK;
    }
    if (choice->rank != NO_RANK || !strcmp(choice->wanted, NO_NAME)) return WEIR_OK;

    return fail(reader->env, "%s: there is no attribute `%s` for %s=; choose among: %s",
                reader->name, choice->wanted, feed_options[choice->option].name,
                choice->others[0] ? choice->others : "(none)");
}

void attributes_init(struct attributes *attributes, struct reader *reader)
{
    *attributes = (struct attributes){ .reader = reader,
                                       .weight_text = { .env = reader->env },
                                       .time_text = { .env = reader->env },
                                       .weight_rank = NO_RANK };
    choice_init(&attributes->weight, reader, FEED_WEIGHT, WEIGHT_NAMES);
    choice_init(&attributes->time, reader, FEED_TIME, TIME_NAMES);
}

void attributes_free(struct attributes *attributes)
{
    text_free(&attributes->weight_text);
    text_free(&attributes->time_text);
}

void attributes_clear(struct attributes *attributes)
{
    attributes->weight_rank = NO_RANK;
    attributes->stray[0] = '\0';
    text_clear(&attributes->time_text);
}

static weir_status keep(struct text *text, struct span value)
{
    text_clear(text);
    text_add(text, value.at, value.length);
    return text->status;
}

static struct span without_space(struct span text)
{
    while (text.length && (unsigned char)text.at[0] <= ' ') text = span_after(text, 1);
    while (text.length && (unsigned char)text.at[text.length - 1] <= ' ') text.length--;
    return text;
}

static void warn_of_two_names(struct attributes *attributes, const char *stray)
{
    if (attributes->has_two_names) return;

    attributes->has_two_names = true;
    reader_warn(
        attributes->reader,
        "by line %s, some edges have `%.60s` and others only `%.60s`; those others weigh 1, "
        "so give all weights one name, or choose one with weight=",
        COUNT(attributes->reader->line), attributes->weight.name, stray);
}

static weir_status offer_as_weight(struct attributes *attributes, struct span name,
                                   struct span value)
{
    struct choice *weight = &attributes->weight;
    if (choice_offer(weight, name)) {
        attributes->weight_rank = weight->rank;
        return keep(&attributes->weight_text, value);
    }

    const bool may_matter = attributes->weight_rank == NO_RANK && !weight->wanted[0];
    if (may_matter && rank_of(weight, name) >= 0)
        snprintf(attributes->stray, sizeof attributes->stray, "%.*s", SHOWN(name));
    return WEIR_OK;
}

/* This edge may lack the name that is chosen, or it may bring a likelier one than those before. */
static void check_weight_name(struct attributes *attributes)
{
    const struct choice *weight = &attributes->weight;
    if (attributes->weight_rank == NO_RANK && attributes->stray[0])
        warn_of_two_names(attributes, attributes->stray);
    if (attributes->weight_rank == NO_RANK || weight->wanted[0]) return;

    if (!strcmp(attributes->used, weight->name)) return;
    if (attributes->used[0]) warn_of_two_names(attributes, attributes->used);
    snprintf(attributes->used, sizeof attributes->used, "%s", weight->name);
}

weir_status attributes_offer(struct attributes *attributes, struct span name, struct span value)
{
    value = without_space(value);
    if (!value.length) return WEIR_OK;

    if (span_is_named(name, attributes->weight.wanted) || !choice_offer(&attributes->time, name))
        return offer_as_weight(attributes, name, value);
    return keep(&attributes->time_text, value);
}

weir_status attributes_take_time(struct attributes *attributes)
{
    struct reader *reader = attributes->reader;
    struct choice *time = &attributes->time;

    if (!time->is_final) {
        TRY(choice_finish(time, reader));
        time->is_final = true;
        if (time->rank != NO_RANK) TRY(reader_start_clock(reader, span_of(time->name)));
        reader->clock.may_be_durations = true;
    }

    check_weight_name(attributes);
    attributes->edges++;
    return reader_time(reader, span_of_text(&attributes->time_text));
}

double attributes_weight(const struct attributes *attributes)
{
    const struct span text = span_of_text(&attributes->weight_text);
    double weight;
    if (attributes->weight_rank == NO_RANK) return 1;
    if (!parse_number(text.at, text.length, &weight)) return NAN;

    /* igraph writes NaN for an edge that has no weight. */
    return isnan(weight) ? 1 : weight;
}

weir_status not_a_weight(const struct reader *reader, const char *text)
{
    return reader_fail(reader,
                       "the weight `%.60s` is not a number; correct it, or ignore weights "
                       "with weight=off",
                       text);
}

weir_status attributes_finish(struct attributes *attributes)
{
    struct reader *reader = attributes->reader;
    const struct choice *weight = &attributes->weight;
    if (!attributes->edges) return WEIR_OK;

    if (weight->rank != NO_RANK) {
        reader_note(reader, "weights from `%.60s`", weight->name);
        snprintf(reader->weight_name, sizeof reader->weight_name, "%.60s", weight->name);
    }
    return choice_finish(weight, reader);
}
