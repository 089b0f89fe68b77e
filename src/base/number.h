/* Numbers to and from text, the same in every locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_SIZE = 40 };

/* The whole text must be a decimal number. "inf" and "nan" parse, so callers can name them. */
bool parse_number(const char *text, size_t length, double *value);
bool parse_whole(const char *text, size_t length, uint64_t *value);
/* "512M", "2GiB" or plain bytes. */
bool parse_bytes(const char *text, size_t *bytes);

/* Whole, and small enough that a double holds every whole number up to it. */
bool is_whole(double value);

/* The text ends at the end of the buffer. */
const char *format_integer(int64_t value, char buffer[NUMBER_SIZE]);
const char *format_exact(double value, char buffer[NUMBER_SIZE]);
const char *format_rounded(double value, int digits, char buffer[NUMBER_SIZE]);
const char *format_count(double value, char buffer[NUMBER_SIZE]);
const char *format_bytes(double bytes, char buffer[NUMBER_SIZE]);

/* For printf arguments: the text lasts until the end of the enclosing block. */
#define NUMBER_BUFFER ((char[NUMBER_SIZE]){ 0 })
#define EXACT(value) format_exact(value, NUMBER_BUFFER)           /* reads back as the same */
#define ROUNDED(value) format_rounded(value, 10, NUMBER_BUFFER)   /* hides rounding noise */
#define ROUGH(value) format_rounded(value, 3, NUMBER_BUFFER)      /* 0.285, 12.5, 1872 */
#define COUNT(value) format_count((double)(value), NUMBER_BUFFER) /* 88,234 */
#define BYTES(value) format_bytes((double)(value), NUMBER_BUFFER) /* 1.3 MiB */
#define PLURAL(count) ((count) == 1 ? "" : "s")
