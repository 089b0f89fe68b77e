/* Queries as descriptors, and an algorithm in C that answers one in two passes. */
#include <stdio.h>

#include "support.h"

#include "query/ask.h"
#include "query/table.h"

static struct env env;

/* The first pass finds the mean weight, and the second counts the edges above it. */
struct above {
    double total, edges, mean, count;
    bool second_pass;
};

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct above *above = self->state;

    for (size_t i = 0; i < count; i++) {
        if (above->second_pass) above->count += updates[i].weight > above->mean;
        above->total += updates[i].weight;
        above->edges++;
    }
    return WEIR_OK;
}

static weir_status finish(struct summary *self, uint32_t pass, bool *again)
{
    struct above *above = self->state;

    above->mean = above->total / above->edges;
    above->second_pass = true;
    *again = pass == 1;
    return WEIR_OK;
}

static weir_status solve(struct summary *self, const struct question *question,
                         struct answer *answer)
{
    assert_string_equal(question->query, "heavy");
    answer_number(answer, "count", ((const struct above *)self->state)->count);
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    (void)self;
    promise->trust = WEIR_EXACT;
}

static const struct algorithm above_algorithm = {
    .name = "above",
    .state_size = sizeof(struct above),
    .update = update,
    .promise = promise,
    .answers = (const struct own_answer[]){ { "heavy", solve }, { 0 } },
    .finish = finish,
};

static const struct query heavy_query = {
    .name = "heavy", .fields = "count |", .value = "count", .starts = &above_algorithm
};

static void expect_heavy(struct session *session, double count, uint64_t passes)
{
    OWNED(reply_free) struct reply reply = { 0 };
    struct option known[MAX_OPTIONS + 1];
    struct options options;

    query_options(&heavy_query, known);
    options_init(&options, known);
    OK(query_ask(session, &(struct request){ &heavy_query, .options = &options }, &reply));

    assert_true(reply.answer.value == count);
    assert_int_equal(reply.answer.guarantee, WEIR_EXACT);
    assert_int_equal(reply.passes, passes);
}

TEST(an_algorithm_answers_after_the_passes_that_it_asks_for)
{
    struct session *session;
    OK(session_create(&env, "main", (struct session_settings){ 1 }, &session));
    OK(session_update(session, "a", "b", 1));
    OK(session_update(session, "b", "b", 50));
    OK(session_update(session, "b", "c", 5));
    OK(session_update(session, "c", "d", 6));

    expect_heavy(session, 2, 2);
    expect_heavy(session, 2, 0);
    OK(session_update(session, "d", "e", 100));
    expect_heavy(session, 1, 1);

    session_free(&session);
    assert_int_equal(env.used, 0);
}

static bool lists(const struct query *query, const char *field, const char *suffix)
{
    char word[2 * FIELD_NAME_SIZE];
    snprintf(word, sizeof word, "%s%s", field, suffix);
    return is_one_of(query->fields, word);
}

TEST(every_descriptor_is_whole)
{
    for (const struct query *const *each = queries; *each; each++) {
        const struct query *query = *each;
        const char *name = query->name;

        REQUIRE(query->usage && query->help && query->example && query->say, "%s\n", name);
        REQUIRE(query->from_summary || query->by_passes, "%s has no solver\n", name);
        REQUIRE(query->starts || query->by_passes, "%s has no fallback\n", name);
        REQUIRE(!query->starts == !query->starts_after_deletions, "%s\n", name);
        REQUIRE(lists(query, "|", ""), "%s does not say what `record` checks\n", name);
        REQUIRE(!query->value || lists(query, query->value, ""), "%s lacks its value\n", name);
        REQUIRE(!query->list.field || lists(query, query->list.field, "[]"), "%s\n", name);
        REQUIRE(query->plot.kind == PLOT_NONE || is_one_of(query->columns, query->plot.x),
                "%s plots no column\n", name);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_algorithm_answers_after_the_passes_that_it_asks_for),
        cmocka_unit_test(every_descriptor_is_whole),
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
