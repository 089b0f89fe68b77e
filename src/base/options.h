/* key=value options: their description, checking and values. */
#pragma once

#include "base/text.h"

enum option_type { OPTION_NUMBER, OPTION_WHOLE, OPTION_SWITCH, OPTION_CHOICE, OPTION_TEXT };

/* A list of these ends with an entry that has no name. */
struct option {
    const char *name;
    enum option_type type;
    const char *fallback; /* the default, as it would be typed; NULL for none */
    const char *help;
    const char *choices; /* space-separated words; a number may have some as well */
    double low, high;
    bool open;      /* low and high themselves are out of range */
    bool is_input;  /* it names a file to read, which is looked for as for `feed` */
    bool is_output; /* it names a file to write */
};

enum { MAX_OPTIONS = 28, OPTION_TEXT_SIZE = 256, NO_CHOICE = -1 };

struct option_value {
    bool given;
    int choice;
    double number;               /* 1 or 0 for a switch */
    char text[OPTION_TEXT_SIZE]; /* in canonical form; empty without a value */
    const char *long_path;       /* in the place of `text`, if a file's name does not fit there */
};

/* Values are in the order of the descriptions, so an enum beside the list names them. */
struct options {
    const struct option *known;
    struct option_value value[MAX_OPTIONS];
};

/* Gives each option its default. `known` may be NULL, and must outlive `options`. */
void options_init(struct options *options, const struct option *known);
/* Copies the list `from`, which may be NULL, to to[count] on. Ends `to`, and returns its length. */
size_t options_copy(struct option to[MAX_OPTIONS + 1], size_t count, const struct option *from);
/* The option's place in the list, or -1. */
int options_find(const struct option *known, const char *key);
/* `owner` names the command or algorithm in errors, after which nothing has changed. The value is
 * copied, but for the name of a file, which must outlive `options`. */
weir_status options_set(struct env *env, struct options *options, const char *owner,
                        const char *key, const char *value);
/* Both must be of the same list. */
bool options_equal(const struct options *a, const struct options *b);
/* Adds "key=value" for each option that has a value, or only for those off their default. */
void options_describe(const struct options *options, bool all, struct text *out);
/* Adds what the option accepts, such as "a number above 0 and below 1". */
void option_describe_range(const struct option *option, struct text *out);

/* NULL without a value. */
static inline const char *option_text(const struct options *options, int index)
{
    const struct option_value *value = &options->value[index];
    return value->text[0] ? value->text : value->long_path;
}

static inline bool option_on(const struct options *options, int index)
{
    return options->value[index].number != 0;
}
