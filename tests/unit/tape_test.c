/* The parts of the tape that commands reach only with huge streams or odd numbers. */
#include "support.h"

#include <float.h>

#include "stream/sorter.h"
#include "stream/tape/whereabouts.h"

/* Updates with their times. */
struct timed_list {
    struct env *env;
    edge_list updates;
    VEC(double) times;
};

static void timed_list_free(struct timed_list *list)
{
    VEC_FREE(&list->updates);
    VEC_FREE(&list->times);
}

static weir_status collect(void *context, const struct edge *updates, const double *times,
                           size_t count)
{
    struct timed_list *list = context;
    if (times) TRY(VEC_APPEND(list->env, &list->times, times, count));
    return VEC_APPEND(list->env, &list->updates, updates, count);
}

static double odd_number(struct random *random, uint64_t kind)
{
    static const double ODD[] = { 0.0, -0.0, 1e-310, -1e300, DBL_MAX, 0.1, 16777217, -1 };
    switch (kind % 4) {
    case 0: return 1;
    case 1: return (double)random_below(random, 1000) - 500;
    case 2: return 1.7e9 + (double)random_below(random, 100000) / 4;
    default: return ODD[random_below(random, COUNT_OF(ODD))];
    }
}

TEST(the_cache_gives_back_every_bit)
{
    struct env env;
    env_init(&env);

    for (uint64_t seed = 0; seed < 64; seed++) {
        OWNED(timed_list_free) struct timed_list fed = { &env };
        OWNED(timed_list_free) struct timed_list read = { &env };
        OWNED(spool_free) struct spool file = { .env = &env };
        OWNED(cache_forget) struct cached source = { 0 };
        struct random random = { mix(seed) };
        const uint64_t ids = MIN(UINT64_C(1) << seed % 31, MAX_VERTICES);

        for (int batch = 0; batch < 4; batch++) {
            const size_t start = fed.updates.count, count = 1 + random_below(&random, 9000);
            for (size_t i = 0; i < count; i++) {
                const uint32_t u = (uint32_t)random_below(&random, ids);
                const uint32_t v = (uint32_t)random_below(&random, ids);
                const struct edge update = { u, v, odd_number(&random, seed) };
                const double time = odd_number(&random, seed / 4);
                OK(collect(&fed, &update, &time, 1));
            }
            cache_add(&file, &source, fed.updates.at + start, fed.times.at + start, count);
        }
        assert_int_equal(source.count, fed.updates.count);

        const uint64_t from = random_below(&random, source.count);
        const uint64_t count = 1 + random_below(&random, source.count - from);
        OK(cache_read(&file, &source, from, from + count, true, collect, &read));

        assert_int_equal(read.updates.count, count);
        assert_memory_equal(read.updates.at, fed.updates.at + from, count * sizeof(struct edge));
        assert_memory_equal(read.times.at, fed.times.at + from, count * sizeof(double));
        cache_shrink(&file, 0);
    }
    assert_int_equal(env.cached, 0);
}

/* Under this cap the longest stream needs two rounds of merging. */
TEST(the_sorter_is_stable_within_a_tiny_cap)
{
    static const size_t LENGTHS[] = { 0, 1, 2, 1000, 1024, 1025, 2048, 65536, 150001 };
    struct env roomy, tight;
    env_init(&roomy);
    env_init(&tight);
    tight.max_memory = 160 << 10;

    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        OWNED(sorter_free) struct sorter sorter = { .runs.env = &tight };
        OWNED(timed_list_free) struct timed_list sorted = { &roomy };
        struct random random = { mix(i) };

        for (uint32_t place = 0; place < LENGTHS[i]; place++) {
            const double time = (double)random_below(&random, 500) - 250;
            OK(sorter_add(&sorter, &(struct edge){ place, 0, time }, &time, 1));
        }
        OK(sorter_drain(&sorter, collect, &sorted));
        assert_int_equal(sorted.updates.count, LENGTHS[i]);

        for (size_t k = 1; k < LENGTHS[i]; k++) {
            const struct edge a = sorted.updates.at[k - 1], b = sorted.updates.at[k];
            assert_true(b.weight == sorted.times.at[k]);
            assert_true(a.weight < b.weight || (a.weight == b.weight && a.u < b.u));
        }
    }
}

TEST(a_path_is_told_from_a_folder)
{
    static const char *const CASES[][3] = {
        { "/a/b", "/a/b/e.txt", "e.txt" },    { "/a/b", "/a/bc/e.txt", "../bc/e.txt" },
        { "/a/bc/d", "/a/b/e", "../../b/e" }, { "/", "/a/e.txt", "a/e.txt" },
        { "/a/b", "/e.txt", "../../e.txt" },
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char relative[PATH_MAX];
        path_from_folder(CASES[i][0], CASES[i][1], relative);
        assert_string_equal(relative, CASES[i][2]);
    }
}

static void put_number_section(struct encoder *out, const char *tag, uint32_t number)
{
    const uint64_t section = put_section(out, tag);
    put_u32(out, number);
    for (int i = 0; i < 5000; i++) put_u64(out, 0); /* fields of a later weir */
    put_section_end(out, section);
}

TEST(later_additions_are_passed_over_unless_they_matter)
{
    struct env env;
    env_init(&env);
    OWNED(spool_free) struct spool spool = { .env = &env };
    struct encoder out = { &spool, WEIR_OK };
    put_number_section(&out, "hint", 1);
    put_number_section(&out, "MINE", 2);
    put_number_section(&out, "note", 3);
    put_number_section(&out, "NEWS", 4);
    OK(out.status);

    struct decoder in;
    decoder_init(&in, &spool, 0, spool_size(&spool));
    const uint64_t section = get_section(&in, "MINE");
    assert_int_equal(get_u32(&in), 2);
    OK(get_section_end(&in, section));

    assert_int_equal(get_other_sections(&in), WEIR_INVALID);
    assert_non_null(strstr(env.error, "upgrade"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cache_gives_back_every_bit),
        cmocka_unit_test(the_sorter_is_stable_within_a_tiny_cap),
        cmocka_unit_test(a_path_is_told_from_a_folder),
        cmocka_unit_test(later_additions_are_passed_over_unless_they_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
