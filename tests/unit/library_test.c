/* weir.h, held against igraph and against the program's own commands. */
#include "support.h"

#include <pthread.h>

#include "command/handlers/catalog.h"
#include "command/lines.h"
#include "library/handle.h"
#include "query/table.h"

#define WORDS(...) (const char *[]){ __VA_ARGS__ }, COUNT_OF(((const char *[]){ __VA_ARGS__ }))
#define REFUSED(session, call, words)                                                      \
    do {                                                                                   \
        assert_int_equal(call, WEIR_INVALID);                                              \
        REQUIRE(strstr(weir_error(session), words), "it said: %s\n", weir_error(session)); \
    } while (0)

static struct env env;
static pthread_t main_thread;

static void close_session(weir **session)
{
    session_free(&(*session)->session);
    assert_int_equal((*session)->env.used, 0);
    weir_free(*session);
}

static void close_answer(weir_answer **answer)
{
    weir_answer_free(*answer);
}

#define SESSION(name) OWNED(close_session) weir *name = weir_new(1)
#define ANSWER(name) OWNED(close_answer) weir_answer *name = NULL

static double info(weir *session, const char *summary, const char *field)
{
    ANSWER(answer);
    OK(weir_info(session, summary, &answer));
    return weir_answer_field(answer, field)->number;
}

static double value_of(weir *session, const char *query, const char *const *words, size_t count,
                       const char *options)
{
    ANSWER(answer);
    OK(weir_ask(session, query, words, count, options, &answer));
    return weir_answer_value(answer);
}

/* A field as the program would give it. */
static json_t *json_of(const weir_field *field)
{
    if (field->kind == WEIR_FIELD_NONE) return json_null();
    if (field->kind == WEIR_FIELD_FLAG) return json_boolean(field->number != 0);
    if (field->kind == WEIR_FIELD_TEXT) return json_string(field->text);
    if (field->kind <= WEIR_FIELD_DATE) return number_value(field->number);

    json_t *list = json_array();
    for (size_t i = 0; i < field->count; i++)
        json_array_append_new(list,
                              field->kind == WEIR_FIELD_NUMBERS ? number_value(field->numbers[i])
                              : field->kind == WEIR_FIELD_TEXTS
                                  ? json_string(field->texts[i])
                                  : json_pack("[sso]", field->texts[2 * i], field->texts[2 * i + 1],
                                              number_value(field->numbers[i])));
    return list;
}

static bool collect(void *rows, const weir_field *cells, size_t count)
{
    json_t *row = json_object();
    assert_true(pthread_equal(pthread_self(), main_thread));

    for (size_t i = 0; i < count; i++) json_object_set_new(row, cells[i].name, json_of(&cells[i]));
    json_array_append_new(rows, row);
    return true;
}

static uint32_t vertex_of(const char *label)
{
    return (uint32_t)strtoul(label, NULL, 10);
}

static bool collect_edge(void *edges, const weir_field *cells, size_t count)
{
    const struct edge edge = { vertex_of(cells[0].text), vertex_of(cells[1].text),
                               cells[2].number };
    assert_int_equal(count, 3);
    OK(VEC_PUSH(&env, (edge_list *)edges, edge));
    return true;
}

static struct specimen listed(weir *session, const char *summary, uint32_t vertices)
{
    struct specimen s = { .n = vertices };
    ANSWER(answer);

    OK(weir_list_edges(session, summary, collect_edge, &s.edges, &answer));
    assert_true(weir_answer_field(answer, "count")->number == (double)s.edges.count);
    specimen_finish(&s);
    return s;
}

/* In batches of random lengths. Edge i has the time 10 i. */
static void append_specimen(weir *session, const struct specimen *s, uint64_t seed)
{
    struct random random = { seed };
    for (uint32_t x = 0; x < s->n; x++) OK(weir_vertex(session, EXACT(x)));

    for (size_t first = 0, count; first < s->edges.count; first += count) {
        weir_numbered_update updates[100];
        double times[100];

        count = random_below(&random, 100);
        count = MIN(count, s->edges.count - first);
        for (size_t i = 0; i < count; i++) {
            const struct edge edge = s->edges.at[first + i];
            updates[i] = (weir_numbered_update){ edge.u, edge.v, edge.weight };
            times[i] = 10 * (double)(first + i);
        }
        OK(weir_append_numbered(session, updates, times, count));
    }
}

TEST(a_spanner_gives_its_edges_and_its_size)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        OWNED(specimen_free) struct specimen g = random_specimen(&env, seed, 30);
        SESSION(session);
        if (seed % 2) OK(weir_set(session, "tape=off"));
        OK(weir_run(session, "spanner", "stretch=3 as=far"));
        append_specimen(session, &g, seed);

        OWNED(specimen_free) struct specimen h = listed(session, "far", g.n);
        assert_true(info(session, "far", "edges") == (double)h.edges.count);
        assert_true(info(session, "far", "bytes") >= 8 * (double)h.edges.count);
        for (uint32_t x = 1; x < g.n; x++) {
            const double truth = oracle_distance(&g, 0, x), kept = oracle_distance(&h, 0, x);
            assert_true(truth <= kept * (1 + 1e-9) && kept <= 3 * truth * (1 + 1e-9));
        }

        OK(weir_stop(session, "far"));
        REFUSED(session, weir_stop(session, "far"), "no summary `far`");
    }
}

TEST(the_exact_fallback_gives_a_cut_with_its_side_and_its_edges)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        OWNED(specimen_free) struct specimen g = random_specimen(&env, seed, 30);
        SCOPED_VEC(edge_list, crossing);
        SESSION(session);
        ANSWER(answer);
        bool inside[30] = { 0 };

        OK(weir_set(session, "fallback=exact"));
        append_specimen(session, &g, seed);
        OK(weir_ask_rows(session, "mincut", NULL, 0, NULL, collect_edge, &crossing, &answer));
        assert_int_equal(weir_answer_guarantee(answer), WEIR_EXACT);
        assert_string_equal(weir_answer_using(answer), "exact");

        const weir_field *side = weir_answer_field(answer, "side");
        assert_in_range(side->count, 1, g.n - 1);
        assert_ptr_equal(weir_answer_vertex(answer, 0), side->texts[0]);
        for (size_t i = 0; i < side->count; i++) inside[vertex_of(side->texts[i])] = true;

        const double truth = oracle_mincut(&g, true);
        assert_true(close_to(weir_answer_value(answer), truth));
        assert_true(close_to(crossing_weight(g.edges.at, g.edges.count, inside), truth));
        assert_true(close_to(edges_weight(&crossing), truth));
    }
}

static double components_among(const struct specimen *g, double after, double until)
{
    OWNED(specimen_free) struct specimen part = { .n = g->n };
    bool touched[30] = { 0 };
    igraph_integer_t count;

    for (size_t i = 0; i < g->edges.count; i++) {
        if (10 * (double)i <= after || 10 * (double)i > until) continue;
        OK(VEC_PUSH(&env, &part.edges, g->edges.at[i]));
        touched[g->edges.at[i].u] = touched[g->edges.at[i].v] = true;
    }
    specimen_finish(&part);

    igraph_connected_components(&part.graph, NULL, NULL, &count, IGRAPH_WEAK);
    for (uint32_t x = 0; x < g->n; x++) count -= !touched[x];
    return (double)count;
}

TEST(timelines_and_seeking_see_the_times_of_a_batch)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        OWNED(specimen_free) struct specimen g = random_specimen(&env, seed, 30);
        OWNED(json_release) json_t *rows = json_array();
        SESSION(session);
        ANSWER(answer);
        if (!g.edges.count) continue;

        append_specimen(session, &g, seed);
        OK(weir_timeline(session, "components", NULL, 0, "every=250 last=95", collect, rows,
                         &answer));
        assert_int_equal(json_array_size(rows), (g.edges.count + 23) / 25 + 1);
        assert_true(weir_answer_value(answer) == (double)json_array_size(rows));

        for (size_t i = 0; i < json_array_size(rows); i++) {
            const double time = 250 * (double)i, truth = components_among(&g, time - 95, time);
            assert_true(number_at(json_array_get(rows, i), "time") == time);
            assert_true(number_at(json_array_get(rows, i), "count") == truth);

            OK(weir_seek_time(session, time));
            assert_true(value_of(session, "components", NULL, 0, "last=95") == truth);
        }

        OK(weir_seek_time(session, INFINITY));
        assert_true(info(session, NULL, "time") == 10 * (double)(g.edges.count - 1));
        REFUSED(session, weir_seek_time(session, NAN), "will not do");
    }
}

static json_t *run_command(struct workbench *bench, const char *line)
{
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };
    const weir_status status = lines_run_text(&lines, line);

    REQUIRE(status == WEIR_OK, "%s: %s\n", line, bench->env.error);
    return json_incref(lines.last_result);
}

/* The program leaves an empty cell out of its row. */
static void expect_members(const char *line, const json_t *ours, const json_t *theirs)
{
    const char *name;
    json_t *value;

    json_object_foreach ((json_t *)ours, name, value) {
        const json_t *other = json_object_get(theirs, name);
        REQUIRE(json_equal(value, other ? other : json_null()), "%s: %s differs\n", line, name);
    }
}

static void expect_as_program(const char *line, const json_t *result, const weir_answer *answer,
                              const json_t *rows, const char *table)
{
    OWNED(json_release) json_t *fields = json_array();
    const json_t *their_rows = json_object_get(result, table);
    size_t count;
    const weir_field *first = weir_answer_fields(answer, &count);

    collect(fields, first, count);
    expect_members(line, json_array_get(fields, 0), result);

    assert_int_equal(json_array_size(rows), json_array_size(their_rows));
    for (size_t i = 0; i < json_array_size(rows); i++) {
        expect_members(line, json_array_get(rows, i), json_array_get(their_rows, i));
        expect_members(line, json_array_get(their_rows, i), json_array_get(rows, i));
    }
}

static void compare_query(weir *session, struct workbench *bench, const char *name,
                          const char *const *words, size_t count, const char *options)
{
    OWNED(text_free) struct text line = { .env = &env };
    OWNED(json_release) json_t *rows = json_array();
    const struct query *query = query_named(name);
    ANSWER(answer);

    text_printf(&line, "%s %s%s", name, options, query->columns ? " rows=all" : "");
    for (size_t i = 0; i < count; i++) text_item(&line, " ", words[i]);
    OWNED(json_release) json_t *result = run_command(bench, text_string(&line));

    OK(weir_ask_rows(session, name, words, count, options, collect, rows, &answer));
    expect_as_program(text_string(&line), result, answer, rows, "rows");
    assert_string_equal(weir_answer_using(answer), text_at(result, "using"));

    const char *key;
    json_t *value;
    json_object_foreach (result, key, value)
        if (!is_one_of("ok command using guarantee low high stored refinable warnings rows "
                       "row_count rows_shown columns chart",
                       key))
            REQUIRE(weir_answer_field(answer, key)->kind, "%s lacks %s\n", name, key);
}

/* A query that is added later is compared too, as its arguments come from its descriptor. */
TEST(every_query_gives_the_fields_and_rows_of_the_program)
{
    OWNED(workbench_free) struct workbench bench;
    SESSION(session);

    workbench_init(&bench);
    bench.env.on_warning = NULL;
    OK(workbench_open(&bench));
    json_decref(run_command(&bench, "set seed 1; gen barbell n=12 weights=1..4 "
                                    "times=2024-03-01..2024-03-20; add 1 Åsa; add x y; "
                                    "export pairs.csv; add 1 2; vertex lone; save g.wsnap"));
    OK(weir_open(session, "g.wsnap"));

    for (const struct query *const *each = queries; *each; each++) {
        const struct query *query = *each;
        const char *words[] = { query->takes == TAKES_WORDS ? "components" : "2", "1" };
        const size_t count = !strcmp(query->name, "distances") ? 1 : query->fewest;
        compare_query(session, &bench, query->name, words, count, "");
    }

    /* An option borrows a path that is too long for it to hold. */
    OWNED(text_free) struct text pairs = { .env = &env };
    text_printf(&pairs, "pairs=");
    for (int i = 0; i < 200; i++) text_printf(&pairs, "./");
    text_printf(&pairs, "pairs.csv");

    compare_query(session, &bench, "distances", NULL, 0, text_string(&pairs));
    compare_query(session, &bench, "components", NULL, 0, "last=5d using=pass");
    compare_query(session, &bench, "mincut", WORDS("1", "12"), "using=pass");

    OWNED(json_release) json_t *verified = run_command(&bench, "verify");
    OWNED(json_release) json_t *checks = json_array();
    ANSWER(verdict);
    OK(weir_verify(session, NULL, NULL, collect, checks, &verdict));
    assert_true(json_array_size(checks) > 10);
    expect_as_program("verify", verified, verdict, checks, "checks");
}

TEST(verify_finds_a_broken_promise)
{
    OWNED(json_release) json_t *rows = json_array();
    SESSION(session);
    ANSWER(answer);

    OK(weir_run(session, "sparsifier", "eps=0.1 rho=0.5"));
    for (uint64_t u = 0; u < 30; u++)
        for (uint64_t v = 0; v < u; v++)
            OK(weir_append_numbered(session, &(weir_numbered_update){ u, v, 1 }, NULL, 1));

    REFUSED(session, weir_verify(session, NULL, NULL, NULL, NULL, &answer), "sparsifier fails");
    assert_null(answer);
    OK(weir_verify(session, "sparsifier", "strict=off trials=3", collect, rows, &answer));
    assert_true(weir_answer_value(answer) == 0 && json_array_size(rows) > 0);
    REFUSED(session, weir_verify(session, "forest", NULL, NULL, NULL, NULL), "no summary");
}

/* A path, whose update number `fault` is spoilt in one of these ways. */
enum flaw { BAD_WEIGHT, NO_LABEL, ABSENT_EDGE, EARLY_TIME, NAN_TIME, FLAWS };

static weir_status append_flawed(weir *session, enum flaw flaw, size_t fault)
{
    enum { LENGTH = 5000 };
    static char labels[LENGTH + 1][8];
    static weir_update updates[LENGTH];
    static double times[LENGTH];

    for (size_t i = 0; i <= LENGTH; i++) snprintf(labels[i], sizeof *labels, "v%zu", i);
    for (size_t i = 0; i < LENGTH; i++) {
        updates[i] = (weir_update){ labels[i], labels[i + 1], 1 };
        times[i] = (double)i + 5;
    }

    if (flaw == BAD_WEIGHT) updates[fault - 1].weight = -1;
    if (flaw == NO_LABEL) updates[fault - 1].v = NULL;
    if (flaw == ABSENT_EDGE) updates[fault - 1].deletes = true;
    if (flaw == EARLY_TIME) times[fault - 1] = 0;
    if (flaw == NAN_TIME) times[fault - 1] = NAN;
    return weir_append(session, updates, times, LENGTH);
}

TEST(a_faulty_batch_is_undone_or_without_a_tape_kept_up_to_the_fault)
{
    for (unsigned trial = 0; trial < 4 * FLAWS; trial++) {
        const bool tapeless = trial & 1;
        const size_t fault = trial & 2 ? 4500 : 3, kept = tapeless ? fault - 1 : 0;
        SESSION(session);

        /* Under this cap the later fault is in the batch's second chunk. */
        weir_limit(session, 2 << 20, 0);
        OK(weir_set(session, tapeless ? "tape=off" : "tape=on"));
        OK(weir_run(session, "forest", NULL));
        OK(weir_add(session, "v0", "start", 1));

        REFUSED(session, append_flawed(session, trial / 4, fault),
                trial & 2 ? "update 4,500: " : "update 3: ");
        assert_int_equal(weir_edges(session), 1 + kept);
        assert_int_equal(weir_vertices(session), 2 + kept);
        assert_true(value_of(session, "component", WORDS("start"), "using=forest") ==
                    (double)(2 + kept));
    }
}

TEST(numbers_and_labels_name_the_same_vertices)
{
    const weir_numbered_update added[] = { { 7, UINT64_MAX, 2 },
                                           { 999999999999999999, 1000000000000000000, 0 } };
    const weir_update deleted[] = { { "18446744073709551615", "7", 2, true },
                                    { "999999999999999999", "1000000000000000000", 0, true } };
    SESSION(session);

    OK(weir_append_numbered(session, added, NULL, 2));
    OK(weir_append(session, deleted, NULL, 2));
    OK(weir_append(session, NULL, NULL, 0));
    assert_int_equal(weir_vertices(session), 4);

    OWNED(specimen_free) struct specimen left = listed(session, NULL, 0);
    assert_int_equal(left.edges.count, 0);
}

TEST(unix_seconds_are_dates_and_finer_units_get_a_warning)
{
    const weir_update update = { "a", "b", 1 };
    SESSION(session);
    ANSWER(answer);

    OK(weir_append(session, &update, (double[]){ 1709251200 }, 1));
    assert_string_equal(weir_warnings(session), "");
    OK(weir_ask(session, "when", WORDS("a", "b"), NULL, &answer));
    assert_int_equal(weir_answer_field(answer, "time")->kind, WEIR_FIELD_DATE);
    assert_non_null(strstr(weir_answer_field(answer, "sentence")->text, "2024-03-01"));

    const weir_field *absent = weir_answer_field(answer, "nothing");
    assert_true(!absent->kind && isnan(absent->number) && !*absent->text && !absent->count);

    OK(weir_append(session, &update, (double[]){ 1709251200000 }, 1));
    assert_non_null(strstr(weir_warnings(session), "1,000 units to the second"));
}

TEST(settings_change_together_or_not_at_all)
{
    SESSION(session);
    SESSION(shard);

    OK(weir_run(session, "sketch", NULL));
    OK(weir_add(session, "a", "b", 1));
    OK(weir_add(session, "b", "c", 1));
    REFUSED(session, weir_set(session, "fallback=exact tape=off"), "cannot change");
    REFUSED(session, weir_set(session, "fallback=exact cache=lots"), "will not do for cache");
    assert_false(session->exact_fallback);
    OK(weir_set(session, "tape=on cache=2M"));
    assert_int_equal(session->env.max_cache, 2 << 20);

    OK(weir_set(shard, "shard=on tape=off"));
    OK(weir_run(shard, "sketch", NULL));
    OK(weir_del(shard, "a", "b", 1));
    REFUSED(shard, weir_run(shard, "l0", NULL), "tape=off");
    OK(weir_merge(session, shard));
    assert_true(value_of(session, "components", NULL, 0, NULL) == 2);
}

struct listener {
    weir *to_interrupt;
    unsigned rows;
};

static bool take_two(void *context, __attribute__((unused)) const weir_field *cells,
                     __attribute__((unused)) size_t count)
{
    struct listener *listener = context;

    listener->rows++;
    if (listener->to_interrupt) weir_interrupt(listener->to_interrupt);
    return listener->rows < 2;
}

TEST(a_callback_can_end_the_rows_or_the_call)
{
    SESSION(session);
    ANSWER(answer);
    struct listener sated = { 0 }, rude = { session };
    for (uint64_t x = 0; x < 9; x++)
        OK(weir_append_numbered(session, &(weir_numbered_update){ x, x + 1, 1 }, NULL, 1));

    assert_int_equal(weir_ask_rows(session, "components", NULL, 0, NULL, take_two, &rude, &answer),
                     WEIR_INTERRUPTED);
    assert_true(rude.rows == 1 && !answer && info(session, NULL, "passes") == 0);
    REFUSED(session, weir_stop(session, "forest"), "no summary");

    OK(weir_list_edges(session, NULL, take_two, &sated, &answer));
    assert_true(sated.rows == 2 && weir_answer_value(answer) == 9);
}

/* So many that other threads share the work of the pass. */
TEST(the_rows_of_a_long_stream_come_on_the_callers_thread)
{
    enum { LENGTH = 150000 };
    FILE *file = fopen("long.txt", "we");
    OWNED(json_release) json_t *rows = json_array();
    SESSION(session);

    for (unsigned i = 0; i < LENGTH; i++) fprintf(file, "%u %u\n", i % 1000, i / 1000 + 1000);
    fclose(file);

    weir_limit(session, 0, 4);
    OK(weir_feed(session, "long.txt", NULL));
    OK(weir_ask_rows(session, "cut", WORDS("1", "2"), "using=pass", collect, rows, NULL));
    assert_int_equal(json_array_size(rows), 2 * LENGTH / 1000);
}

enum { CALLS = 10 };

static weir_status make_call(weir *session, unsigned call, json_t *rows, weir_answer **answer)
{
    static const weir_update NAMED_UPDATES[] = { { "x", "y", 2 }, { "1", "2", 1, true } };
    static const weir_numbered_update NUMBERED[] = { { 1, 90000, 2 }, { 2, UINT64_MAX, 1 } };

    switch (call) {
    case 0: return weir_append(session, NAMED_UPDATES, (double[]){ 50, 60 }, 2);
    case 1: return weir_append_numbered(session, NUMBERED, NULL, 2);
    case 2: return weir_set(session, "fallback=exact cache=off");
    case 3: return weir_seek_time(session, 3);
    case 4: return weir_ask_rows(session, "bridges", NULL, 0, NULL, collect, rows, answer);
    case 5: return weir_ask_rows(session, "mst", NULL, 0, NULL, collect, rows, answer);
    case 6: return weir_timeline(session, "components", NULL, 0, "every=3", collect, rows, answer);
    case 7: return weir_list_edges(session, "sketch", collect, rows, answer);
    case 8: return weir_verify(session, "spanner", "trials=2", collect, rows, answer);
    default: return weir_info(session, NULL, answer);
    }
}

/* Makes the call with allocation number `failing` failing, or none for 0, and again if it failed.
 * Gives its rows, and then the state of the session. */
static json_t *outcome(unsigned call, long failing, bool *reached)
{
    json_t *rows = json_array();
    SESSION(session);
    ANSWER(answer);

    OK(weir_run(session, "spanner", NULL));
    OK(weir_run(session, "sketch", NULL));
    for (int i = 1; i < 8; i++) OK(weir_add(session, EXACT(i), EXACT(i % 5 + 1), 1));

    session->env.failing_allocation = failing;
    const weir_status status = make_call(session, call, rows, &answer);
    *reached = !session->env.failing_allocation;
    session->env.failing_allocation = 0;

    if (status != WEIR_OK) {
        REQUIRE(status == WEIR_NO_MEMORY, "call %u, allocation %ld: %s\n", call, failing,
                weir_error(session));
        assert_true(!answer && weir_edges(session) == 7 && weir_vertices(session) == 7);
        assert_int_equal(session->session->lives.count, 2);

        json_array_clear(rows);
        OK(make_call(session, call, rows, &answer));
    }

    OK(weir_list_edges(session, "sketch", collect, rows, NULL));
    OK(weir_list_edges(session, NULL, collect, rows, NULL));
    return rows;
}

TEST(each_allocation_of_each_call_may_fail)
{
    for (unsigned call = 0; call < CALLS; call++) {
        bool reached;
        OWNED(json_release) json_t *expected = outcome(call, 0, &reached);

        for (long failing = 1; reached; failing++) {
            OWNED(json_release) json_t *rows = outcome(call, failing, &reached);
            REQUIRE(json_equal(rows, expected), "call %u, allocation %ld\n", call, failing);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spanner_gives_its_edges_and_its_size),
        cmocka_unit_test(the_exact_fallback_gives_a_cut_with_its_side_and_its_edges),
        cmocka_unit_test(timelines_and_seeking_see_the_times_of_a_batch),
        cmocka_unit_test(every_query_gives_the_fields_and_rows_of_the_program),
        cmocka_unit_test(verify_finds_a_broken_promise),
        cmocka_unit_test(a_faulty_batch_is_undone_or_without_a_tape_kept_up_to_the_fault),
        cmocka_unit_test(numbers_and_labels_name_the_same_vertices),
        cmocka_unit_test(unix_seconds_are_dates_and_finer_units_get_a_warning),
        cmocka_unit_test(settings_change_together_or_not_at_all),
        cmocka_unit_test(a_callback_can_end_the_rows_or_the_call),
        cmocka_unit_test(the_rows_of_a_long_stream_come_on_the_callers_thread),
        cmocka_unit_test(each_allocation_of_each_call_may_fail),
    };

    env_init(&env);
    main_thread = pthread_self();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
