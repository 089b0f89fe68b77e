/* `follow` and `watch` behind the prompt, on a pseudo-terminal with a writer beside it. */
#include "terminal.h"

#include <fcntl.h>
#include <sys/stat.h>

static void append(const char *path, const char *text)
{
    FILE *file = fopen(path, "a");

    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

TEST(rows_arrive_around_a_half_typed_line)
{
    append("log.csv", "from,to,time\na,b,2024-05-01T10:00:30\n");
    launch(PLAIN_WEIR, "main> ");
    enter("watch components every=1m; follow log.csv\r", "1 update so far");

    type("connected a ", "connected a ");
    append("log.csv", "c,d,2024-05-01T10:01:10\nb,c,2024-05-");
    expect("[2024-05-01 10:01:00] components: 1 component");
    expect("> connected a ");
    enter("d\r", "not connected");

    append("log.csv", "01T10:02:20\n");
    expect("[2024-05-01 10:02:00] components: 2 components");
    expect("main @2024-05-01 10:02:20> ");
    enter("connected a d\r", "connected (exact");

    enter("export log.csv\r", "will not be replaced");
    enter("follow off\r", "followed log.csv");
    append("log.csv", "x,y,2024-05-01T11:00:00\n");
    usleep(200000);
    enter("status\r", "4 vertices, 3 edges");
    leave();
}

TEST(bad_lines_and_rotation_are_reported_and_lose_nothing)
{
    append("turning.txt", "a b 1\n");
    launch(PLAIN_WEIR "-e 'watch mst every=1; follow turning.txt' -i", "weight 1");
    expect("main> ");
    type("dist a", "dist a");

    append("turning.txt", "b c heavy\nb c 2\n");
    expect("line 2");
    expect("weight 3");

    assert_int_equal(rename("turning.txt", "turning.txt.1"), 0);
    append("turning.txt", "c d 4\n");
    expect("rotated");
    expect("weight 7");

    assert_int_equal(truncate("turning.txt", 0), 0);
    expect("was cut");
    append("turning.txt", "d e 8\n");
    expect("weight 15");

    expect("main> dist a");
    enter(" e using=pass\r", "15 (exact");

    assert_int_equal(rename("turning.txt", "turning.txt.2"), 0);
    enter("export turning.txt.1 format=edgelist\r", "will not be replaced");
    enter("export turning.txt.2 format=edgelist\r", "will not be replaced");
    leave();
}

TEST(a_named_pipe_is_followed_from_its_first_row_to_its_end)
{
    assert_int_equal(mkfifo("named", S_IRWXU), 0);
    launch(PLAIN_WEIR, "main> ");
    enter("watch components every=1; follow named; new other\r", "0 updates so far");

    const int writer = open("named", O_WRONLY);
    assert_int_equal(write(writer, "a b\n", 4), 4);
    expect("in main, components: 1 component");
    close(writer);
    expect("named has ended, after 1 update");

    enter("use main; follow\r", "follows nothing");
    enter("follow -\r", "holds the commands");
    leave();
}

TEST(an_empty_session_that_is_replaced_says_what_ends_with_it)
{
    append("quiet.txt", "");
    launch(PLAIN_WEIR, "main> ");
    enter("watch components every=1; follow quiet.txt\r", "0 updates so far");

    type("new main\r", "`watch components` has ended");
    enter("", "quiet.txt is no longer followed");
    leave();
}

TEST(the_prompt_answers_during_a_flood_on_standard_input)
{
    launch("yes 'a b' | NO_COLOR=1 \"$WEIR\" -e 'new big tape=off; run forest; follow -' -i",
           "big> ");

    /* A watch speaks only of updates that come after it. */
    type("watch components every=10000\r", "components: 1 component");
    enter("connected a b\r", "connected (exact");

    type("drop big\r", "(y/N) ");
    enter("y\r", "dropped");
    leave();
}

TEST(rows_wait_behind_a_pause_and_are_recorded)
{
    append("paused.txt", "a b\nb c\n");
    launch(PLAIN_WEIR, "main> ");
    type("record live.lua; follow paused.txt; back\r", "main 1/2> ");
    append("paused.txt", "c d\n");
    expect("main 1/3> ");
    enter("play; components; record off\r", "of 4 vertices");
    leave();

    launch(PLAIN_WEIR "live.lua", "");
    assert_int_equal(await_exit(), 0);
}

TEST(a_log_counts_twice_only_if_its_rows_are_still_there)
{
    append("again.txt", "a b\n");
    launch(PLAIN_WEIR "--json ", "main> ");
    enter("follow again.txt; follow off; undo\r", "\"undone\":\"follow\"");
    enter("follow again.txt\r", "\"vertices\":2,\"edges\":1}");
    enter("follow again.txt\r", "now count twice");
    leave();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_arrive_around_a_half_typed_line),
        cmocka_unit_test(bad_lines_and_rotation_are_reported_and_lose_nothing),
        cmocka_unit_test(a_named_pipe_is_followed_from_its_first_row_to_its_end),
        cmocka_unit_test(an_empty_session_that_is_replaced_says_what_ends_with_it),
        cmocka_unit_test(the_prompt_answers_during_a_flood_on_standard_input),
        cmocka_unit_test(rows_wait_behind_a_pause_and_are_recorded),
        cmocka_unit_test(a_log_counts_twice_only_if_its_rows_are_still_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
