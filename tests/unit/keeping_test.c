/* Nothing that happens at the terminal loses work, or leaves the terminal unusable. */
#include "terminal.h"

#define TYPE_MANY "lua for i = 1, 12 do weir.add(i, i + 1) end\r"

static bool terminal_is_raw(void)
{
    struct termios modes;

    assert_int_equal(tcgetattr(screen.fd, &modes), 0);
    return !(modes.c_lflag & ICANON) || !(modes.c_lflag & ECHO);
}

static void launch_with_work(void)
{
    launch(PLAIN_WEIR, "main> ");
    type(TYPE_MANY, "\n");
    expect("main> ");
}

TEST(unsaved_work_gets_one_question)
{
    launch_with_work();
    type("quit\r", "main has 12 updates that are not saved");
    expect("Quit anyway? (y/N) ");
    type("\r", "main> ");
    type(CTRL_D, "Quit anyway? (y/N) ");
    type(CTRL_C, "main> ");
    type("drop main\r", "Drop it anyway? (y/N) ");
    type("no\r", "main> ");
    type(UP, "drop main");
    enter(CTRL_U "status\r", "12 edges");
    type(CTRL_D, "Quit anyway? (y/N) ");
    leave();

    launch_with_work();
    type("drop main\r", "(y/N) ");
    enter("y\r", "dropped main");
    leave();

    launch_with_work();
    type("new other\r", "other> ");
    type("exit\r", "main has 12");
    expect("(y/N) ");
    type("Yes\r", "\n");
    assert_int_equal(await_exit(), 0);
}

TEST(work_that_is_safe_gets_no_question)
{
    launch_with_work();
    enter("save kept.wsnap; add a b; feed samples/karate.txt; gen grid; open kept.wsnap as=k\r",
          "12 edges");
    leave();

    launch(PLAIN_WEIR "-e 'lua for i = 1, 99 do weir.add(i, 0) end' -e 'drop main'", "dropped");
    assert_int_equal(await_exit(), 0);
}

TEST(ctrl_c_on_an_endless_pipe_leads_to_the_prompt)
{
    /* The first rows are more than the pipe and weir's buffers hold, so some have been taken. */
    launch("trap : INT; { yes 'a b' | head -n 5000000; echo flowing >&2; yes 'a b'; } | "
           "NO_COLOR=1 \"$WEIR\" -e 'new big tape=off; run forest; feed -' -i",
           "flowing");
    expect(" updates, ");
    type(CTRL_C, "big> ");
    enter("connected a b\r", "connected (exact");
    type(CTRL_D, "(y/N) ");
    leave();
}

TEST(ctrl_z_gives_the_terminal_back_and_fg_takes_it)
{
    launch("PS1='shell$ ' exec sh -i", "shell$ ");
    type("NO_COLOR=1 \"$WEIR\"\r", "main> ");
    type("= 1211", "= 1211");
    type(CTRL_Z, "shell$ ");
    assert_false(terminal_is_raw());

    type("fg\r", "main> = 1211");
    assert_true(terminal_is_raw());
    enter(LEFT LEFT " * \r", "132");
    type(CTRL_D, "shell$ ");
    leave();
}

TEST(an_ending_signal_restores_the_terminal_and_keeps_the_work)
{
    static const int endings[] = { SIGTERM, SIGHUP };

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        launch_with_work();
        type("add half typed", "typed");
        kill(screen.child, endings[i]);
        expect("main had unsaved work");
        assert_false(terminal_is_raw());
        assert_int_equal(await_exit(), -endings[i]);

        launch(PLAIN_WEIR, "The last weir was ended");
        expect("main> ");
        enter(UP "\r", "13 vertices, 12 edges");
        enter("sessions\r", "main");
        leave();
    }
}

TEST(a_closed_terminal_keeps_the_work)
{
    launch_with_work();
    enter("add one more; status\r", "13 edges");
    close(screen.fd);
    waitpid(screen.child, NULL, 0);

    launch(PLAIN_WEIR, "main> ");
    enter(UP "\r", "15 vertices, 13 edges");
    leave();
}

TEST(an_ending_signal_stops_a_command)
{
    launch_with_work();
    type("gen gnm n=100000 m=1e13 repeats=on\r", " s left");
    kill(screen.child, SIGTERM);
    expect("main had unsaved work");
    assert_int_equal(await_exit(), -SIGTERM);
}

TEST(the_prompt_works_over_a_full_cap)
{
    launch(PLAIN_WEIR "-i -e 'run exact; gen gnm n=10000 m=200000; set max-memory 1M'", "main> ");
    type("stop ex\t", "act ");
    enter(CTRL_U "save full.wsnap\r", "saved main");
    leave();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unsaved_work_gets_one_question),
        cmocka_unit_test(work_that_is_safe_gets_no_question),
        cmocka_unit_test(ctrl_c_on_an_endless_pipe_leads_to_the_prompt),
        cmocka_unit_test(ctrl_z_gives_the_terminal_back_and_fg_takes_it),
        cmocka_unit_test(an_ending_signal_restores_the_terminal_and_keeps_the_work),
        cmocka_unit_test(a_closed_terminal_keeps_the_work),
        cmocka_unit_test(an_ending_signal_stops_a_command),
        cmocka_unit_test(the_prompt_works_over_a_full_cap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
