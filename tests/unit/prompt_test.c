/* The real program on a pseudo-terminal. */
#include "terminal.h"

TEST(the_greeting_works_and_history_lasts)
{
    launch(PLAIN_WEIR, "Try: feed samples/karate.txt; dist 17 30; mincut");
    expect("main> ");
    enter("feed samples/karate.txt; dist 17 30; mincut\r", "minimum cut 1");
    enter("componets\r", "did you mean `components`?");
    type("new club\r", "club> ");
    assert_null(strstr(screen.seen, "\033[1m"));
    leave();
    launch("exec \"$WEIR\"", "\033[1mmain> ");
    type(UP, "new club");
    leave();
}

TEST(a_file_is_greeted_with_describe)
{
    launch(PLAIN_WEIR "samples/karate.txt", "Try: describe");
    expect("main> ");
    enter("dist 17 30\r", "(exact");
    leave();
}

TEST(tab_completes_by_position)
{
    static const char *const completions[][2] = {
        { "kconn\t", "ected " },
        { "run spars\t", "ifier " },
        { "run forest spanner str\t", "etch=" },
        { "run spanner method=c\t", "luster " },
        { "dist Ams\t", "terdam " },
        { "dist Paris La\t", "\"La Spezia\"" },
        { "dist \"La S\t", "pezia\"" },
        { "dist a b using=pa\t", "ss " },
        { "use ma\t", "in " },
        { "stop fo\t", "rest " },
        { "status; feed samples/kar\t", "ate.txt" },
        { "feed some\t", "thing.txt" },
        { "gen pet\t", "ersen " },
        { "help guar\t", "antees " },
        { "explain dist Lond\t", "on " },
        { "set color al\t", "ways " },
        { "= main:minc\t", "ut(" },
        { "lesson spar\t", "sifier " },
        { "mincut using=e\t", "xact " },
        { "components using=fo\t", "rest " },
        { "timeline components \t\t", "every=" },
        { "explain components co\t", "co\a" },
        { "dist a b using=s\t", "panner " },
        { "mst using=ms\t\t", "using=mstsketch" },
        { "kconnected 3 using=k\t", "forest " },
        { "bipartite using=sk\t", "etch " },
        { "components to=some\t", "thing.txt " },
        { "components rows=a\t", "ll " },
        { "feed something.txt format=me\t", "tis " },
        { "feed something.txt forma\tme\t", "format=metis " },
        { "quiz ans\tof\t", "answers=off " },
        { "set fallback e\t", "xact " },
        { "record of\t", "f " },
        { "watch kconn\t", "ected " },
        { "watch dist Lond\t", "on " },
        { "watch components ev\t", "ery=" },
        { "follow some\t", "thing.txt" },
        { "select part around=Lond\t", "on " },
        { "help tab\t", "les " },
    };
    launch("touch something.txt; " PLAIN_WEIR "-i -e 'run forest' samples/rail.csv", "main> ");
    for (size_t i = 0; i < COUNT_OF(completions); i++) {
        type(completions[i][0], completions[i][1]);
        enter(CTRL_C, "^C");
    }

    /* The forest cannot answer, so only the bell does. */
    type("cut Paris using=f\t", "using=f\a");
    leave();
}

TEST(tab_keeps_what_was_typed_when_only_some_labels_need_quotes)
{
    launch(PLAIN_WEIR "-i -e 'add Jon \"Jon Arryn\"'", "main> ");
    enter("select part around=Jo\tn\r", "new session part");
    leave();
}

TEST(a_long_list_of_completions_waits_for_the_answer)
{
    launch(PLAIN_WEIR "-i -e 'gen path n=796'", "main> ");
    type("dist \t\t", "Display all 796 possibilities?");
    type("n", "main> dist ");
    assert_null(strstr(screen.seen, " 700 "));

    type("\t\t", "possibilities?");
    type(CTRL_C, "main> ");
    type("dist \t\t", "possibilities?");
    type("y", " 700 ");
    expect("main> dist ");
    enter("1 9 using=pass\r", "8 (exact");
    leave();
}

TEST(the_fallback_is_exact_at_the_prompt_alone)
{
    launch("echo 'set fallback' > ask.weir; " PLAIN_WEIR "-i -e 'set fallback'", "summary  ");
    expect("main> ");
    enter("set fallback\r", "fallback  exact");
    enter("source ask.weir\r", "fallback  summary");
    enter("set fallback\r", "fallback  exact");
    enter("set fallback exact\r", "fallback  exact");
    enter("source ask.weir\r", "fallback  exact");
    leave();
}

TEST(the_prompt_shows_the_position_and_the_time)
{
    launch(PLAIN_WEIR, "main> ");
    type("add a b time=2024-03-01; add b c time=2024-03-02T10:30\r", "main @2024-03-02 10:30:00> ");
    type("back\r", "main 1/2 @2024-03-01> ");
    type("back\r", "main 0/2> ");
    leave();
}

TEST(a_paste_runs_line_by_line)
{
    launch(PLAIN_WEIR, "main> ");
    type("\033[200~add a b\nlua for i = 1, 2 do\n\tmain:add(i, 'x')\nend\ncomponents\033[201~",
         "components");
    enter("\r", "2 components");
    leave();
}

TEST(lua_mode_goes_on_over_lines)
{
    launch(PLAIN_WEIR, "main> ");
    type("lua\r", "lua> ");
    type("local k = 3\r", "lua> ");
    type("function twice(x)\r", "...> ");
    type("return 2 * x end\r", "lua> ");
    enter("twice(k) * 111\r", "666");
    type("if k then\r", "...> ");
    type(CTRL_C, "lua> ");
    type(CTRL_D, "main> ");
    leave();
}

/* Each would run for far longer than anyone waits. */
TEST(ctrl_c_returns_to_the_prompt)
{
    static const char *const endless[] = {
        "lua while true do end",
        "lua while true do pcall(function() while true do end end) end",
        "lua coroutine.wrap(function() while true do end end)()",
        "gen gnm n=100000 m=1e14 repeats=on",
        "feed pipe",
        "lua main:feed(function() return 1, 2 end)",
        "run sparsifier strength=exact rho=1",
        "verify trials=1e12",
        "sweep sparsifier strength=exact rho=1,2",
        "lua while true do main:save('big.wsnap') end",
        "lua while true do main:export('big.csv') end",
        "lua while true do main:strength(1, 2) end",
        "lua while true do main:cut(1, { using = 'pass' }) end",
        "lua while true do main:mincut(1, 2) end",
    };
    launch("mkfifo pipe; " PLAIN_WEIR
           "-i -e 'run exact sparsifier eps=0.9; gen gnm n=1000 m=200000'",
           "main> ");
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        type("= 'go' .. 'ing'\r", "going");
        type(endless[i], "");
        type("\r", "\n");
        usleep(300000);
        enter(CTRL_C, "interrupted");
        enter("status\r", "1,000 vertices, 200,000 edges");
    }
    type(UP UP, "mincut");
    leave();
}

TEST(slow_work_shows_progress)
{
    launch(PLAIN_WEIR, "main> ");
    type("gen gnm n=100000 m=1e13 repeats=on\r", " s left");
    type(CTRL_C, "interrupted");
    enter("", " s)");
    leave();
}

TEST(an_interrupted_script_exits_130)
{
    launch(PLAIN_WEIR "-e 'lua print(\"go\" .. \"ing\") while true do end'", "going");
    type(CTRL_C, "interrupted");
    assert_int_equal(await_exit(), 130);
}

TEST(labels_cannot_steer_the_terminal)
{
    launch("printf 'a\\033]0\\007 b\\na\\302\\233 b\\n' > odd.txt; " PLAIN_WEIR "odd.txt",
           "main> ");
    enter("run forest; seek 0; step 2; edges; mincut; explain components; = main:edges()\r",
          "using");
    enter("lua print(main:edges().edges[1][1] .. 'end' .. 'ed')\r", "ended");
    enter("edges to=-\r", "wrote 2 rows");
    type("dist a\t", "a\\x");
    assert_null(strstr(screen.seen, "\033]"));
    assert_null(strstr(screen.seen, "\302\233"));
    leave();
}

TEST(a_lesson_can_be_varied_and_left)
{
    launch(PLAIN_WEIR, "main> ");
    type("lesson forest\r", "class> run forest");
    type("\r", "class> seek 0");
    type("\r", "step 4");
    type(CTRL_U "play\r", "at update 7 of 7");
    expect("> step 4");
    type("\r", "your answer");
    type("no\r", "class> step");
    type("\r", "Right.");
    expect("class> step 2");
    type(CTRL_D, "main> ");
    type("lesson spanner\r", "class> run");
    type(CTRL_U "status\r", "on a copy");
    expect("class> run");
    type(CTRL_C, "main> ");
    enter("= #weir.sessions().sessions * 111\r", "111\r");
    type("quiz forest n=1\r", "your answer");
    enter("yes\r", "of 1 right");
    leave();
}

TEST(a_scenario_can_be_stepped)
{
    launch(PLAIN_WEIR "--step samples/tour.lua", "main> new club");
    type("\r", "club> run forest");
    type(CTRL_U "status\r", "no summaries yet");
    expect("club> run forest");
    type("\r", "started forest");
    for (int i = 0; i < 6; i++) {
        expect("club> ");
        type("\r", "\n");
    }
    assert_int_equal(await_exit(), 0);
}

TEST(a_file_of_commands_can_be_stepped)
{
    launch("printf '# two steps\\nadd a b\\ncomponents\\nnonsense\\n' > two.weir; " PLAIN_WEIR
           "--step two.weir",
           "# two steps");
    expect("main> add a b");
    type("\r", "main> components");
    type(CTRL_U "add c d\r", "main> components");
    type("\r", "2 components");
    expect("main> nonsense");
    leave();
}

TEST(the_prompt_follows_a_fed_pipe)
{
    launch("echo 'a b' | NO_COLOR=1 \"$WEIR\" -i -", "main> ");
    enter("connected a b\r", "(exact");
    leave();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_greeting_works_and_history_lasts),
        cmocka_unit_test(a_file_is_greeted_with_describe),
        cmocka_unit_test(tab_completes_by_position),
        cmocka_unit_test(tab_keeps_what_was_typed_when_only_some_labels_need_quotes),
        cmocka_unit_test(a_long_list_of_completions_waits_for_the_answer),
        cmocka_unit_test(the_fallback_is_exact_at_the_prompt_alone),
        cmocka_unit_test(the_prompt_shows_the_position_and_the_time),
        cmocka_unit_test(a_paste_runs_line_by_line),
        cmocka_unit_test(lua_mode_goes_on_over_lines),
        cmocka_unit_test(ctrl_c_returns_to_the_prompt),
        cmocka_unit_test(slow_work_shows_progress),
        cmocka_unit_test(an_interrupted_script_exits_130),
        cmocka_unit_test(labels_cannot_steer_the_terminal),
        cmocka_unit_test(a_lesson_can_be_varied_and_left),
        cmocka_unit_test(a_scenario_can_be_stepped),
        cmocka_unit_test(a_file_of_commands_can_be_stepped),
        cmocka_unit_test(the_prompt_follows_a_fed_pipe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
