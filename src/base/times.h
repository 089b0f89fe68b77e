/* The times of updates, and lengths of time, as users type and see them. A time is a double: a
 * plain number, or a date as Unix seconds. */
#pragma once

#include "base/dates.h"
#include "base/env.h"

enum time_kind { TIME_NONE, TIME_NUMBER, TIME_DATE };

/* If the number looks like a Unix time from 1990 to 2100, how many of its units make a second: 1,
 * 1e3, 1e6 or 1e9. Otherwise 0. */
double unix_time_unit(double number);

/* Reads a typed time. *kind is that of the stream; TIME_NONE becomes the kind of the text, where a
 * Unix time counts as a date. Among dates a number is Unix seconds, or milliseconds if it looks so.
 * Fails on an unclear date, and on a date among plain numbers. */
weir_status time_parse(struct env *env, const char *text, enum time_kind *kind, double *time);

/* Reads a length of time above 0: a number, or numbers with s, m, h, d or w, as in `1h30m`. Plain
 * times are then taken for seconds. Fails on a unit where the stream has no times (TIME_NONE). */
weir_status duration_parse(struct env *env, const char *text, enum time_kind kind, double *length);

/* time_parse and duration_parse read these back. See date_format for `brief`. */
const char *format_time(double time, enum time_kind kind, bool brief, char buffer[NUMBER_SIZE]);
const char *format_duration(double length, enum time_kind kind, char buffer[NUMBER_SIZE]);

/* For printf arguments: the text lasts until the end of the enclosing block. */
#define TIME_TEXT(time, kind) format_time(time, kind, false, NUMBER_BUFFER) /* for files */
#define TIME_BRIEF(time, kind) format_time(time, kind, true, NUMBER_BUFFER) /* for people */
#define DURATION_TEXT(length, kind) format_duration(length, kind, NUMBER_BUFFER)
