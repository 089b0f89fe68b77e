/* Numbers, words and spools. */
#include "support.h"

#include "base/machine.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/words.h"
#include "stream/vertices.h"

static struct env env;

TEST(numbers_read_back_exactly)
{
    for (uint64_t i = 0; i < 100000; i++) {
        const double value = i % 2 ? double_of(mix(i) >> 1) : (double)(mix(i) % 1000000) / 1000;
        const char *text = EXACT(value);
        double back;
        if (!isfinite(value)) continue;
        assert_true(parse_number(text, strlen(text), &back));
        REQUIRE(back == value && back == strtod(text, NULL), "%s\n", text);
    }
}

TEST(only_whole_numbers_are_numbers)
{
    static const char *const wrong[] = { "", "-", ".", "1e", "1 ", "0x10", "1,5", "1.2.3", "--1" };
    double value;
    size_t bytes;
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        REQUIRE(!parse_number(wrong[i], strlen(wrong[i]), &value), "%s\n", wrong[i]);
    assert_true(parse_bytes("1.5GiB", &bytes) && bytes == 3 << 29);
    assert_false(parse_bytes("12 apples", &bytes));
    assert_string_equal(COUNT(-1234567), "-1,234,567");
    assert_string_equal(format_integer(INT64_MIN, NUMBER_BUFFER), "-9223372036854775808");
}

TEST(a_line_splits_into_words)
{
    OWNED(words_free) word_list words = { 0 };
    const char *line = "add C# \"New; York\" O'Brien as='a b' 'x=y' # not this; nor this";
    OK(words_read(&env, &line, &words));
    assert_int_equal(words.count, 6);
    assert_string_equal(words.at[1].text, "C#");
    assert_string_equal(words.at[2].text, "New; York");
    assert_string_equal(words.at[3].text, "O'Brien");
    assert_string_equal(words.at[4].key, "as");
    assert_null(words.at[5].key);
    assert_string_equal(line, "");
}

TEST(any_word_can_be_quoted)
{
    static const char awkward[] = "ab \t\n;=#\"'\\x1\033\x7f";
    for (uint64_t seed = 0; seed < 20000; seed++) {
        OWNED(words_free) word_list words = { 0 };
        OWNED(text_free) struct text quoted = { .env = &env };
        char word[8] = "";
        for (uint64_t i = 0; i < seed % sizeof word; i++)
            word[i] = awkward[mix(8 * seed + i) % strlen(awkward)];
        text_add_word(&quoted, word);
        const char *line = text_string(&quoted);
        assert_null(strchr(line, '\033'));
        OK(words_read(&env, &line, &words));
        assert_int_equal(words.count, 1);
        assert_string_equal(words.at->text, word);
    }
}

TEST(a_large_spool_leaves_memory)
{
    OWNED(spool_free) struct spool spool = { .env = &env };
    for (uint64_t i = 0; i < 3000000; i++) OK(spool_append(&spool, &i, sizeof i));
    assert_true(spool.on_file && env.used < spool_size(&spool) / 4);
    spool_truncate(&spool, 8000);
    OK(spool_append(&spool, &(uint64_t){ 7 }, sizeof(uint64_t)));
    uint64_t last[2];
    OK(spool_read(&spool, 7992, last, sizeof last));
    assert_true(last[0] == 999 && last[1] == 7);
}

TEST(control_groups_limit_the_machine)
{
    const struct machine whole = machine_measure("nowhere");
    const char *make =
        "mkdir -p v2/proc/self v2/sys/fs/cgroup/a/b v1/proc/self v1/sys/fs/cgroup/cpu,cpuacct/c"
        " && cd v2/sys/fs/cgroup && echo 0::/a/b > ../../../proc/self/cgroup"
        " && echo 'max 100000' > a/b/cpu.max && echo '50000 100000' > a/cpu.max"
        " && echo 4096000 > a/b/memory.max && echo max > a/memory.max && cd ../../../../v1"
        " && echo 3:cpu,cpuacct:/c > proc/self/cgroup && cd sys/fs/cgroup/cpu,cpuacct"
        " && echo -1 > cpu.cfs_quota_us && echo 100000 | tee cpu.cfs_period_us > "
        "c/cpu.cfs_period_us"
        " && echo 100000 > c/cpu.cfs_quota_us";
    assert_int_equal(system(make), 0);

    assert_int_equal(machine_measure("v2").cores, 1);
    assert_int_equal(machine_measure("v2").memory, 4096000);
    assert_int_equal(machine_measure("v1").cores, 1);
    assert_int_equal(machine_measure("v1").memory, whole.memory);

    assert_int_equal(system("echo 150000 > v1/sys/fs/cgroup/cpu,cpuacct/c/cpu.cfs_quota_us"), 0);
    assert_int_equal(machine_measure("v1").cores, MIN(whole.cores, 2));
}

struct heard {
    int warnings, reports;
};

static void hear_warning(void *listener, const char *text)
{
    (void)text;
    ((struct heard *)listener)->warnings++;
}

static void hear_progress(void *listener, const struct progress *progress)
{
    (void)progress;
    ((struct heard *)listener)->reports++;
}

static void speak_at(struct env *speaker, enum muting level)
{
    MUTED(speaker, level);
    warn(speaker, "a warning");
    OK(report_progress(speaker, (struct progress){ 0 }));
}

TEST(muting_nests_and_ends_with_its_scope)
{
    struct heard heard = { 0 };
    struct env speaker = { .on_warning = hear_warning,
                           .on_progress = hear_progress,
                           .listener = &heard };

    {
        MUTED(&speaker, MUTE_WARNINGS);
        speak_at(&speaker, MUTE_WARNINGS_AND_PROGRESS);
        assert_int_equal(heard.reports, 0);

        speak_at(&speaker, MUTE_NOTHING);
        assert_int_equal(heard.reports, 1);
        assert_int_equal(heard.warnings, 0);
    }

    speak_at(&speaker, MUTE_NOTHING);
    assert_int_equal(heard.warnings, 1);
}

TEST(a_block_keeps_its_bytes_between_malloc_and_huge_pages)
{
    const size_t used = atomic_load(&env.used);
    const size_t sizes[] = { 1000, 3 << 19, 9 << 20, 1 << 21, 5000, 1 << 22 };
    size_t filled = 0;
    uint8_t *block = NULL;

    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        block = mem_resize(&env, block, sizes[i], 1);
        assert_non_null(block);
        for (size_t at = 0; at < MIN(filled, sizes[i]); at += 997)
            assert_int_equal(block[at], at % 251);

        filled = sizes[i];
        for (size_t at = 0; at < filled; at += 997) block[at] = at % 251;
    }
    mem_free(block);
    assert_int_equal(atomic_load(&env.used), used);
}

struct nesting {
    int depth;
    unsigned failing; /* the worker that fails in the innermost round */
    atomic_uint *shares;
};

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status nest(void *work, unsigned worker, unsigned workers)
{
    const struct nesting *outer = work;
    struct nesting inner = { outer->depth + 1, outer->failing, outer->shares };
    atomic_fetch_add(&outer->shares[outer->depth], 1U << 8 * worker);

    if (outer->depth == 2) return worker == outer->failing ? WEIR_UNDECIDED : WEIR_OK;
    for (int i = 0; i < 2 && worker == 0; i++) TRY(run_parallel(&env, workers - 1, nest, &inner));
    return WEIR_OK;
}

TEST(rounds_within_rounds_give_each_worker_one_share)
{
    const unsigned threads = env.threads;
    struct crew crew;
    env.threads = 4;
    crew_start(&crew, &env, 4);

    for (int round = 0; round < 50; round++) {
        atomic_uint shares[3] = { 0 };
        OK(crew_run(&crew, nest, &(struct nesting){ 0, 9, shares }));
        assert_int_equal(shares[0], 0x01010101);
        assert_int_equal(shares[1], 0x020202);
        assert_int_equal(shares[2], 0x0404);
        assert_int_equal(crew_run(&crew, nest, &(struct nesting){ 0, 1, shares }), WEIR_UNDECIDED);
    }
    crew_stop(&crew);
    env.threads = threads;
}

/* Names of many lengths, small numbers, and numbers that are large or become small. */
static const char *label_of(uint64_t kind, char text[64])
{
    const unsigned long long numbers[] = { kind, kind * 12 + 1, kind << 40, kind };
    const unsigned long long number = numbers[kind % 4];
    if (kind % 4 == 3)
        snprintf(text, 64, "%.*s%llu", (int)(kind % 23) + 1, "a long name with a number", number);
    else
        snprintf(text, 64, "%llu", number);
    return text;
}

TEST(the_vertex_table_agrees_with_an_array_while_it_grows_and_forgets)
{
    enum { KINDS = 20000, AT_ONCE = 50 };
    static uint32_t id_plus_one[KINDS], kind_of[KINDS];
    struct vertices table = { &env };
    struct random random = { 3 };
    uint32_t count = 0;

    for (int round = 0; round < 1000; round++) {
        char texts[AT_ONCE][64];
        struct span labels[AT_ONCE];
        uint32_t kinds[AT_ONCE], ids[AT_ONCE];
        for (int i = 0; i < AT_ONCE; i++) {
            kinds[i] = (uint32_t)random_below(&random, KINDS);
            labels[i] = (struct span){ texts[i], strlen(label_of(kinds[i], texts[i])) };
        }

        vertices_find_all(&table, labels, AT_ONCE, ids);
        for (int i = 0; i < AT_ONCE; i++) assert_int_equal(ids[i], id_plus_one[kinds[i]] - 1);

        if (round % 2) OK(vertices_add_all(&table, labels, AT_ONCE, ids));
        for (int i = 0; i < AT_ONCE; i++) {
            if (round % 2 == 0) OK(vertices_add(&table, labels[i].at, labels[i].length, &ids[i]));
            if (!id_plus_one[kinds[i]]) {
                kind_of[count++] = kinds[i];
                id_plus_one[kinds[i]] = count;
            }
            assert_int_equal(ids[i], id_plus_one[kinds[i]] - 1);
            assert_string_equal(LABEL(&table, ids[i]), texts[i]);
        }

        if (round % 97) continue;
        const uint32_t kept = count - (uint32_t)random_below(&random, count / 2);
        while (count > kept) id_plus_one[kind_of[--count]] = 0;
        vertices_truncate(&table, kept);
    }
    vertices_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_read_back_exactly),
        cmocka_unit_test(control_groups_limit_the_machine),
        cmocka_unit_test(only_whole_numbers_are_numbers),
        cmocka_unit_test(a_line_splits_into_words),
        cmocka_unit_test(any_word_can_be_quoted),
        cmocka_unit_test(muting_nests_and_ends_with_its_scope),
        cmocka_unit_test(a_large_spool_leaves_memory),
        cmocka_unit_test(a_block_keeps_its_bytes_between_malloc_and_huge_pages),
        cmocka_unit_test(rounds_within_rounds_give_each_worker_one_share),
        cmocka_unit_test(the_vertex_table_agrees_with_an_array_while_it_grows_and_forgets)
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
