/* What the name of a column says of its role. */
#include <stdio.h>
#include <strings.h>

#include "stream/formats/table/weighing/survey.h"

static const struct {
    int option;
    const char *names;
} roles[ROLES] = {
    [SOURCE] = { FEED_SOURCE, SOURCE_NAMES }, [TARGET] = { FEED_TARGET, TARGET_NAMES },
    [WEIGHT] = { FEED_WEIGHT, WEIGHT_NAMES }, [OPERATION] = { FEED_OP, "op" },
    [TIME] = { FEED_TIME, TIME_NAMES },
};

int option_of_role(int role)
{
    return roles[role].option;
}

int column_for_role(const struct row *names, int role)
{
    int best = NO_COLUMN, best_rank = INT32_MAX;

    for (size_t i = 0; i < names->count; i++) {
        const int rank = span_rank(names->field[i], roles[role].names);
        if (rank < 0 || rank >= best_rank) continue;
        best = (int)i;
        best_rank = rank;
    }
    return best;
}

const char *given_name(const struct reader *reader, int role)
{
    const char *text = reader_option(reader, roles[role].option);
    uint64_t number;
    const bool is_name = reader_choice(reader, roles[role].option) == NO_CHOICE &&
                         !span_whole(span_of(text), &number);
    return is_name ? text : "";
}

int named_column(const struct reader *reader, const struct row *names, int role)
{
    const char *name = given_name(reader, role);
    if (!*name) return column_for_role(names, role);

    for (size_t i = 0; i < names->count; i++)
        if (span_is_named(span_trim(names->field[i]), name)) return (int)i;
    return NO_COLUMN;
}

enum { MAX_WORDS = 8 };

static int class_of(char c)
{
    if (c >= '0' && c <= '9') return '0';
    if (c >= 'A' && c <= 'Z') return 'A';
    return (c >= 'a' && c <= 'z') || c & 0x80 ? 'a' : 0;
}

/* `fromNode_id2` has the words from, Node, id and 2. */
static size_t words_of_name(struct span name, struct span words[MAX_WORDS])
{
    size_t count = 0;
    int before = 0;

    for (size_t i = 0; i < name.length; i++) {
        const int here = class_of(name.at[i]);
        const bool goes_on = here == before || (here == 'a' && before == 'A');
        if (here && !goes_on && count == MAX_WORDS) break;
        if (here && !goes_on) words[count++] = (struct span){ name.at + i, 0 };
        if (here) words[count - 1].length++;
        before = here;
    }
    return count;
}

bool name_has_word(struct span name, const char *words)
{
    struct span word[MAX_WORDS];
    const size_t count = words_of_name(name, word);

    for (size_t i = 0; i < count; i++)
        if (span_is(word[i], words)) return true;
    return false;
}

/* Two words that mark the two ends, such as `from` and `to`. */
static bool mark_two_ends(struct span a, struct span b)
{
    static const char *const MARKS[][2] = {
        { "0", "1" },
        { "1", "2" },
        { "a", "b" },
        { "l left", "r right" },
        { "u", "v" },
        { "i", "j" },
        { "first", "second" },
        { "in", "out" },
        { "from source src start origin orig sender",
          "to target dst dest destination end receiver recipient resp" },
        { "head tail", "head tail" },
        { "subject", "object" },
        { "parent", "child" },
        { "caller", "callee" },
        { "citing", "cited" },
        { "follower", "followee followed" },
        { "home winner", "away loser" },
        { "onset", "terminus" },
        { "von quelle start source origen origem van", "nach ziel cible destino naar" },
    };

    for (size_t i = 0; i < COUNT_OF(MARKS); i++)
        if (span_is(a, MARKS[i][0]) && span_is(b, MARKS[i][1])) return true;
    return false;
}

bool names_are_a_pair(struct span a, struct span b)
{
    struct span of_a[MAX_WORDS], of_b[MAX_WORDS];
    const size_t count = words_of_name(a, of_a);
    if (!count || words_of_name(b, of_b) != count || is_numeric(a)) return false;

    size_t marks = 0;
    for (size_t i = 0; i < count; i++) {
        if (span_equal(of_a[i], of_b[i])) continue;
        if (!mark_two_ends(of_a[i], of_b[i])) return false;
        marks++;
    }
    return marks == 1;
}

bool names_a_measure(struct span name)
{
    return name_has_word(name, WEIGHT_NAMES " " MEASURE_NAMES);
}

bool names_an_identity(struct span name)
{
    return !names_a_measure(name) &&
           name_has_word(name,
                         "id ids uid key index idx code zip year type class layer label port");
}

bool names_a_relation(struct span name)
{
    return name_has_word(name, "relation relationship rel predicate interaction type edge");
}

bool names_a_serial(struct span name)
{
    return span_rank(name, "id uid index idx no nr x key hash step year season") >= 0;
}

/* The first word of the name that is a kind of person or thing, as its place in the list, or -1. */
static int kind_named(struct span name)
{
    static const char KINDS[] = "user customer author actor student person member item movie film "
                                "product book song track artist paper article course group event "
                                "business venue page tag gene disease drug";
    struct span word[MAX_WORDS];
    const size_t count = words_of_name(name, word);

    for (size_t i = 0; i < count; i++) {
        /* As in `userid`. */
        if (word[i].length > 4 && span_is(span_after(word[i], word[i].length - 2), "id"))
            word[i].length -= 2;
        const int kind = word_index(KINDS, word[i].at, word[i].length);
        if (kind >= 0) return kind;
    }
    return -1;
}

bool names_two_kinds(struct span a, struct span b)
{
    return kind_named(a) >= 0 && kind_named(b) >= 0 && kind_named(a) != kind_named(b);
}

bool names_a_list(const struct row *names)
{
    return names->count == 2 && name_has_word(names->field[0], "id node vertex source user name") &&
           name_has_word(names->field[1],
                         "neighbors neighbours adjacent adjacency friends targets");
}

bool names_vertices(const struct row *names)
{
    return span_rank(field_at(names, 0), "id nodeid vertexid node") >= 0 &&
           span_rank(field_at(names, 1), "name label title") >= 0;
}

int index_columns(const struct row *names)
{
    size_t count = 0;

    /* pandas calls it `Unnamed: 0` once it has read it back. */
    while (count + 2 < names->count &&
           (!names->field[count].length || name_has_word(names->field[count], "unnamed")))
        count++;
    return (int)count;
}
