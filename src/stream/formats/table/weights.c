/* Numbers in tables, whose decimal mark may be a point or a comma. */
#include "stream/formats/table/table.h"

/* In `1,234` and `1.234` the mark could be either. */
static bool could_group(struct span field, const char *mark)
{
    const size_t before = (size_t)(mark - field.at);
    return field.length == before + 4 && before && before <= 3 && field.at[0] != '0';
}

static weir_status decimal_mark_of(struct table *table, struct span field, char *mark)
{
    struct reader *reader = table->reader;
    const char *comma = memrchr(field.at, ',', field.length);
    const char *point = memrchr(field.at, '.', field.length);
    const bool continental = table->layout.separator == ';';

    if (reader_has(reader, FEED_DECIMAL)) {
        *mark = ".,"[reader_choice(reader, FEED_DECIMAL)];
        return WEIR_OK;
    }
    *mark = comma && (!point || comma > point) ? ',' : '.';
    if (!comma && (!point || !continental)) return WEIR_OK;

    const bool unsure = !(comma && point) && could_group(field, comma ? comma : point);
    const bool clash = *mark == ',' ? table->guessed_point : unsure && table->decimal_mark == ',';
    if (clash || (unsure && comma && !continental && table->decimal_mark != ','))
        return reader_fail(reader,
                           "it is unclear whether `%.*s` and the weights before it have a decimal "
                           "point or comma; give decimal=point or decimal=comma",
                           SHOWN(field));

    table->guessed_point |= unsure && point;
    table->sure_of_point |= !unsure && *mark == '.';
    table->decimal_mark = *mark;
    return WEIR_OK;
}

/* Whether three digits follow, and then the end or another mark. */
static bool starts_group(struct span rest)
{
    uint64_t group;
    return rest.length >= 3 && parse_whole(rest.at, 3, &group) &&
           (rest.length == 3 || rest.at[3] == '.' || rest.at[3] == ',');
}

/* Rewrites the number with a point and no grouping. */
static bool parse_marked(struct span field, char mark, double *value)
{
    const char grouping = mark == '.' ? ',' : '.';
    char plain[400];
    size_t length = 0;
    bool in_fraction = false;
    if (field.length > sizeof plain) return false;

    for (size_t i = 0; i < field.length; i++) {
        in_fraction |= field.at[i] == mark;
        if (field.at[i] != grouping)
            plain[length++] = field.at[i] == mark ? (char)'.' : field.at[i];
        else if (in_fraction || !i || !starts_group(span_after(field, i + 1)))
            return false;
    }
    return parse_number(plain, length, value);
}

weir_status table_number(struct table *table, struct span field, double *value, bool *is_number)
{
    char mark;
    TRY(decimal_mark_of(table, field, &mark));
    *is_number = parse_marked(field, mark, value);
    return WEIR_OK;
}

/* Takes what comes before `stop` off the front of `rest`, but not from within quotes or brackets.
 */
static struct span take_until(struct span *rest, char stop)
{
    size_t i = 0, depth = 0;

    for (char quote = 0; i < rest->length; i++) {
        const char c = rest->at[i];
        if (quote) {
            if (c == quote) quote = 0;
            i += c == '\\' && i + 1 < rest->length;
        } else if (c == '\'' || c == '"') {
            quote = c;
        } else if (!depth && (c == stop || c == '}')) {
            break;
        } else {
            depth += c == '(' || c == '[' || c == '{';
            depth -= depth && (c == ')' || c == ']' || c == '}');
        }
    }

    const struct span taken = span_trim((struct span){ rest->at, i });
    *rest = span_after(*rest, MIN(i + 1, rest->length));
    return taken;
}

static struct span without_quotes(struct span text)
{
    while (text.length >= 2 && (text.at[0] == '\'' || text.at[0] == '"'))
        text = (struct span){ text.at + 1, text.length - 2 };
    return text;
}

struct span dictionary_value(struct span dictionary, const char *key)
{
    for (struct span rest = span_after(dictionary, 1); rest.length;) {
        const struct span name = without_quotes(take_until(&rest, ':'));
        struct span value = without_quotes(take_until(&rest, ','));
        if (!span_is_named(name, key)) continue;

        /* NumPy spells a number np.float64(2.5). */
        const char *open = value.length ? memchr(value.at, '(', value.length) : NULL;
        if (open && value.at[value.length - 1] == ')') {
            value = span_after(value, (size_t)(open - value.at) + 1);
            value.length--;
        }
        return value;
    }
    return (struct span){ 0 };
}
