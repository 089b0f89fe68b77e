/* The times of a file's rows: how they are spelled, and that they never go backwards. */
#include <stdio.h>

#include "stream/read/reader.h"

enum { DATES_OPTION_DMY, DATES_OPTION_MDY, DATES_OPTION_OFF, DATES_OPTION_EXCEL };

static bool sorts(const struct reader *reader)
{
    return reader_choice(reader, FEED_ORDER) == ORDER_TIME;
}

static void recall_clock(const struct reader *reader, struct row_clock *clock)
{
    const int64_t kind = reader_recall_number(reader, "times", TIME_NONE);
    const int64_t order = reader_recall_number(reader, "dates", DATES_UNKNOWN);

    clock->kind = kind == TIME_NUMBER || kind == TIME_DATE ? (enum time_kind)kind : TIME_NONE;
    clock->order =
        order == DATES_DMY || order == DATES_MDY ? (enum date_order)order : DATES_UNKNOWN;
    clock->unit = fmax((double)reader_recall_number(reader, "unit", 1), 1);
    clock->digits_are_dates = reader_recall_number(reader, "digits", false);
    clock->running = clock->kind != TIME_NONE && !reader->sink->ignores_times;
    clock->asked = true;
}

weir_status reader_start_clock(struct reader *reader, struct span name)
{
    struct row_clock *clock = &reader->clock;
    const struct sink *sink = reader->sink;
    const int dates = reader_choice(reader, FEED_DATES);
    const bool goes_on = !reader->known && !sorts(reader) && sink->stream_time_kind != TIME_NONE;
    assert(!reader->count);

    *clock = (struct row_clock){ .running = true,
                                 .asked = reader_has(reader, FEED_TIME) || sorts(reader),
                                 .keeps_order = !reader->known && !sorts(reader),
                                 .unit = 1,
                                 .counts_days = dates == DATES_OPTION_EXCEL,
                                 .now = goes_on ? sink->latest_time : -(double)INFINITY };
    snprintf(clock->name, sizeof clock->name, "%.*s", SHOWN(name));
    if (dates == DATES_OPTION_DMY) clock->order = DATES_DMY;
    if (dates == DATES_OPTION_MDY) clock->order = DATES_MDY;
    if (reader->known) recall_clock(reader, clock);

    if (!clock->running || reader->batch.times) return WEIR_OK;
    return ALLOC(reader->env, reader->batch.times, reader->room);
}

static bool read_number(const struct row_clock *clock, struct span field, double *number)
{
    char copy[NUMBER_SIZE];
    char *comma = clock->has_decimal_comma && field.length && field.length <= sizeof copy
                      ? memchr(memcpy(copy, field.at, field.length), ',', field.length)
                      : NULL;
    if (comma) *comma = '.';

    return parse_number(comma ? copy : field.at, field.length, number) && isfinite(*number);
}

/* Numbers stay plain in a stream whose times are plain. */
static void learn_spelling(const struct reader *reader, struct row_clock *clock, struct span field)
{
    const enum time_kind of_stream = reader->sink->stream_time_kind;
    const bool may_be_date =
        of_stream != TIME_NUMBER && reader_choice(reader, FEED_DATES) != DATES_OPTION_OFF;
    double number, seconds;

    clock->kind = TIME_DATE;
    if (clock->counts_days || !read_number(clock, field, &number)) return;

    if (may_be_date && date_parse_digits(field.at, field.length, &seconds))
        clock->digits_are_dates = true;
    else if (may_be_date && unix_time_unit(number) > 0)
        clock->unit = unix_time_unit(number);
    else if (of_stream != TIME_DATE)
        clock->kind = TIME_NUMBER;
}

static enum date_verdict read_time(const struct row_clock *clock, struct span field,
                                   enum date_order *order, double *time)
{
    if (clock->digits_are_dates && date_parse_digits(field.at, field.length, time))
        return DATE_READ;
    if (clock->kind == TIME_DATE && date_parse_iso(field.at, field.length, time)) return DATE_READ;

    if (read_number(clock, field, time)) {
        *time /= clock->unit;

        /* 1970 starts on day 25569, and spreadsheets keep time to the millisecond. */
        if (clock->counts_days) *time = round((*time - 25569) * 86400e3) / 1e3;
        const bool in_range = clock->kind == TIME_NUMBER || date_in_range(*time);
        return in_range && !clock->digits_are_dates ? DATE_READ : NOT_A_DATE;
    }
    return clock->kind == TIME_DATE ? date_parse(field.at, field.length, order, time) : NOT_A_DATE;
}

bool row_clock_read(const struct row_clock *clock, struct span field, double *time)
{
    enum date_order order = clock->order;
    return read_time(clock, field, &order, time) == DATE_READ && order == clock->order;
}

static weir_status unreadable(const struct reader *reader, const struct row_clock *clock,
                              struct span field)
{
    struct env *env = reader->env;
    double time;

    if (!field.length) return fail(env, "the time is missing; fill it in");
    if (clock->digits_are_dates)
        return fail(env,
                    "`%.*s` is not a date like those before it; if all are plain numbers, "
                    "give dates=off",
                    SHOWN(field));
    if (date_parse(field.at, field.length, &(enum date_order){ DATES_UNKNOWN }, &time) ==
        NOT_A_DATE)
        return fail(env,
                    "`%.*s` is not a time; write a number, or a date such as "
                    "2024-03-04T10:15:00",
                    SHOWN(field));
    if (clock->kind == TIME_NUMBER)
        return fail(env,
                    "`%.*s` is a date, but the times before it are plain numbers; write all "
                    "alike",
                    SHOWN(field));
    return fail(env, "`%.*s` is no date with the %s first; write all dates alike, or give dates=%s",
                SHOWN(field), clock->order == DATES_DMY ? "day" : "month",
                clock->order == DATES_DMY ? "mdy" : "dmy");
}

/* Moves the clock to the field's time. The error has no place yet. */
static weir_status advance(const struct reader *reader, struct row_clock *clock, struct span field)
{
    struct env *env = reader->env;
    double time;
    if (clock->kind == TIME_NONE) learn_spelling(reader, clock, field);

    const enum date_verdict verdict = read_time(clock, field, &clock->order, &time);
    if (verdict == NOT_A_DATE) return unreadable(reader, clock, field);
    if (verdict == DATE_AMBIGUOUS)
        return fail(env,
                    "in `%.*s` either the day or the month could come first; give dates=dmy "
                    "or dates=mdy",
                    SHOWN(field));

    if (!reader->known && clock->kind == TIME_DATE && reader->sink->stream_time_kind == TIME_NUMBER)
        return fail(env,
                    "`%.*s` is a date, but this stream's times are plain numbers; feed it to "
                    "a new session",
                    SHOWN(field));

    if (time < clock->now && clock->keeps_order)
        return fail(env, "the time goes backwards, from %s to %s%s",
                    TIME_BRIEF(clock->now, clock->kind), TIME_BRIEF(time, clock->kind),
                    reader->follows ? "" : "; to sort the rows, give order=time");

    clock->now = time;
    return WEIR_OK;
}

/* The clock runs on. Stopped, it would give every later row the same time. */
static weir_status pass_over_time(struct reader *reader)
{
    if (!reader->sink->bad_times)
        reader_warn(reader,
                    "a row with a bad time=%s gets the time of the row before it, as the earlier "
                    "times cannot be taken back; on line %s %s",
                    reader->clock.name, COUNT(reader_line_in_file(reader)), reader->env->error);
    reader->sink->bad_times++;
    return WEIR_OK;
}

static weir_status stop_clock(struct reader *reader)
{
    struct sink *sink = reader->sink;

    if (!reader->clock.may_be_durations || reader->clock.kind != TIME_NUMBER)
        reader_warn(reader,
                    "it is read without the times of time=%s (as with time=off), because on line "
                    "%s %s",
                    reader->clock.name, COUNT(reader_line_in_file(reader)), reader->env->error);
    reader->clock.running = false;
    reader->clock.kind = TIME_NONE;
    return reader->clock.given && sink->drop_times ? sink->drop_times(sink) : WEIR_OK;
}

weir_status reader_time(struct reader *reader, struct span field)
{
    if (!reader->clock.running) return WEIR_OK;

    /* A bad time must teach the clock nothing, so it tries on a copy. */
    struct row_clock clock = reader->clock;
    if (advance(reader, &clock, span_trim(field)) != WEIR_OK) {
        if (clock.asked) return reader_placed(reader, WEIR_INVALID);
        return clock.given && reader->sink->keeps_times ? pass_over_time(reader)
                                                        : stop_clock(reader);
    }

    /* One bad row of a live log is no reason to give up its times. */
    clock.asked |= reader->follows;
    reader->clock = clock;
    reader->report->time_kind = clock.kind;
    return WEIR_OK;
}

weir_status reader_finish_clock(struct reader *reader)
{
    const struct row_clock *clock = &reader->clock;
    if (sorts(reader) && !clock->running && reader->updates)
        return fail(reader->env,
                    "%s has no times for order=time to sort by; name their column "
                    "with time=",
                    reader->name);

    if (reader->sink->bad_times > 1)
        reader_warn(reader, "%s rows had a bad time, so last= and `timeline` may misplace them",
                    COUNT(reader->sink->bad_times));

    reader->report->time_kind = clock->kind;
    if (clock->kind == TIME_NONE) return WEIR_OK;

    reader_note(reader, "time=%s", clock->name);
    if (clock->order != DATES_UNKNOWN)
        reader_note(reader, "dates=%s", clock->order == DATES_DMY ? "dmy" : "mdy");

    reader_settle_number(reader, "times", clock->kind);
    reader_settle_number(reader, "dates", clock->order);
    reader_settle_number(reader, "unit", (int64_t)clock->unit);
    reader_settle_number(reader, "digits", clock->digits_are_dates);
    return WEIR_OK;
}
