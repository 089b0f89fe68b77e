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

static bool mark_two_ends(struct span a, struct span b)
{
    static const char FIRST[] = "1 0 a l left u i from source src start origin orig sender head "
                                "subject parent caller first in";
    static const char SECOND[] = "2 1 b r right v j to target dst end destination dest receiver "
                                 "tail object child callee second out";
    const int place = word_index(FIRST, a.at, a.length);
    return place >= 0 && place == word_index(SECOND, b.at, b.length);
}

bool names_are_a_pair(struct span a, struct span b)
{
    struct span of_a[MAX_WORDS], of_b[MAX_WORDS];
    const size_t count = words_of_name(a, of_a);
    if (words_of_name(b, of_b) != count || is_numeric(a)) return false;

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
    return name_has_word(name, WEIGHT_NAMES
                         " score probability prob strength count counts amount "
                         "rating similarity frequency freq duration minutes seconds hours km "
                         "miles metres meters price flow volume total correlation confidence "
                         "latency delay bytes n");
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
