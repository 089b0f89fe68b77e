/* Reading a file or a pipe while it is being written. */
#include "support.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "stream/read/follow.h"

static struct env env;
static struct vertices vertices = { .env = &env };
static struct text taken = { .env = &env }, warnings = { .env = &env };

static void hear(void *listener, const char *warning)
{
    text_printf(listener, "%s\n", warning);
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (is_deletion(updates[i])) {
            sink->culprit = i;
            return fail(&env, "there is no such edge");
        }
        text_printf(&taken, "%s-%s", LABEL(&vertices, updates[i].u),
                    LABEL(&vertices, updates[i].v));
        text_printf(&taken, sink->times ? "@%g " : " ", sink->times ? sink->times[i] : 0);
    }
    return WEIR_OK;
}

static struct follower *follow(const char *path, const char *key, const char *value)
{
    struct options options;
    struct follower *follower;
    options_init(&options, feed_options);
    if (key) OK(options_set(&env, &options, "follow", key, value));
    OK(follower_open(&env, path, &options, &follower));
    return follower;
}

static void put(const char *path, const char *mode, const char *text)
{
    FILE *file = fopen(path, mode);
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

/* Reads all that has come. It must be these edges, with a warning that has `warned`, or none. */
static enum follow_state expect_news(struct follower *follower, const char *edges,
                                     const char *warned)
{
    struct sink sink = { .vertices = &vertices, .take = take };
    enum follow_state state;
    text_clear(&taken);
    text_clear(&warnings);

    do OK(follower_read(follower, &sink, &state));
    while (state == FOLLOW_MORE);

    assert_string_equal(text_string(&taken), edges);
    REQUIRE(warned ? strstr(text_string(&warnings), warned) != NULL : !warnings.chars.count, "%s\n",
            text_string(&warnings));
    assert_false(follower_has_news(follower));
    return state;
}

TEST(a_row_is_taken_when_its_line_is_whole)
{
    put("log.csv", "w", "# a log\nfrom,to,time\r");
    OWNED(follower_close) struct follower *follower = follow("log.csv", NULL, NULL);
    expect_news(follower, "", NULL);

    put("log.csv", "a", "\na,b,1\r\nb,c");
    assert_true(follower_has_news(follower));
    expect_news(follower, "a-b@1 ", NULL);

    put("log.csv", "a", "d,2\nx,y,soon\nd,e,3\n");
    expect_news(follower, "b-cd@2 d-e@3 ", "line 5: `soon` is not a time");

    put("log.csv", "a", "x,y,1\ne,f,3\n");
    expect_news(follower, "e-f@3 ", "line 7: the time goes backwards");
}

TEST(a_refused_deletion_takes_nothing_with_it)
{
    put("log.txt", "w", "a b\n- x y\nb c\n");
    OWNED(follower_close) struct follower *follower = follow("log.txt", NULL, NULL);
    expect_news(follower, "a-b b-c ", "line 2: there is no such edge");
}

TEST(a_log_is_judged_by_its_first_row)
{
    put("weights", "w", "1 2 1709251200\n");
    OWNED(follower_close) struct follower *weighted = follow("weights", NULL, NULL);
    expect_news(weighted, "1-2 ", "give time=3");

    put("times", "w", "1709251200 1 2\n");
    OWNED(follower_close) struct follower *timed = follow("times", NULL, NULL);
    expect_news(timed, "1-2@1.70925e+09 ", NULL);
}

TEST(a_log_may_be_rotated_or_cut)
{
    put("log", "w", "a b\n");
    OWNED(follower_close) struct follower *follower = follow("log", NULL, NULL);
    expect_news(follower, "a-b ", NULL);

    assert_int_equal(rename("log", "log.1"), 0);
    put("log.1", "a", "b c");
    put("log", "w", "c d\n");
    expect_news(follower, "b-c c-d ", "rotated");

    put("log", "w", "d e\ne f\n");
    expect_news(follower, "d-e e-f ", "cut");
}

TEST(a_header_outlasts_its_file_unless_another_comes)
{
    static const char *const options[][2] = { { NULL }, { "time", "time" }, { "header", "on" } };

    for (size_t i = 0; i < COUNT_OF(options); i++) {
        put("headed", "w", "# calls\nfrom,to,time\na,b,100\n");
        OWNED(follower_close)
        struct follower *follower = follow("headed", options[i][0], options[i][1]);
        expect_news(follower, "a-b@100 ", NULL);

        put("headed", "w", "c,d,200\n");
        expect_news(follower, "c-d@200 ", "cut");
        put("headed", "a", "d,e,soon\n");
        expect_news(follower, "", "line 2:");

        put("headed", "w", "time,to,from\n300,f,e\n");
        expect_news(follower, "e-f@300 ", "cut");
        put("headed", "w", "400,h,g\n");
        expect_news(follower, "g-h@400 ", "cut");
    }
}

TEST(a_pipe_ends_when_its_writer_does)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    OWNED(follower_close) struct follower *follower = follow("pipe", "time", "3");
    assert_int_equal(expect_news(follower, "", NULL), FOLLOW_WAITING);

    const int writer = open("pipe", O_WRONLY);
    assert_int_equal(write(writer, "a b 5\nb c 6", 11), 11);
    assert_int_equal(expect_news(follower, "a-b@5 ", NULL), FOLLOW_WAITING);

    close(writer);
    assert_int_equal(expect_news(follower, "b-c@6 ", NULL), FOLLOW_ENDED);
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(a_row_is_taken_when_its_line_is_whole),
                                        cmocka_unit_test(a_refused_deletion_takes_nothing_with_it),
                                        cmocka_unit_test(a_log_is_judged_by_its_first_row),
                                        cmocka_unit_test(a_log_may_be_rotated_or_cut),
                                        cmocka_unit_test(
                                            a_header_outlasts_its_file_unless_another_comes),
                                        cmocka_unit_test(a_pipe_ends_when_its_writer_does) };
    env_init(&env);
    env.on_warning = hear;
    env.listener = &warnings;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
