/* A program that uses libweir may have set a locale whose decimal mark is a comma. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "support.h"

static const struct {
    const char *name, *text;
} FILES[] = {
    { "a.txt", "a b 1.25e0\n" },
    { "a.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 1.25e0 ] ]\n" },
    { "a.net", "*Vertices 2\n*Edges\n1 2 1.25e0\n" },
    { "a.graphml",
      "<graphml><key id='w' for='edge' attr.name='weight' attr.type='double'/><graph>"
      "<node id='a'/><node id='b'/><edge source='a' target='b'><data key='w'>1.25e0</data></edge>"
      "</graph></graphml>\n" },
};

static bool set_german_locale(void)
{
    if (system("localedef -i de_DE -f ISO-8859-1 ./german >/dev/null 2>&1") != 0) return false;

    setenv("LOCPATH", ".", 1);
    const bool is_set = setlocale(LC_NUMERIC, "german") != NULL;
    unsetenv("LOCPATH");
    return is_set;
}

TEST(fractional_weights_are_read_the_same)
{
    if (!set_german_locale()) skip();
    assert_string_equal(localeconv()->decimal_point, ",");

    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        weir *session = weir_new(1);
        weir_answer *answer;
        FILE *file = fopen(FILES[i].name, "we");
        fputs(FILES[i].text, file);
        fclose(file);

        OK(weir_feed(session, FILES[i].name, NULL));
        OK(weir_ask(session, "mst", NULL, 0, NULL, &answer));
        REQUIRE(weir_answer_value(answer) == 1.25, "%s\n", FILES[i].name);
        weir_answer_free(answer);
        weir_free(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(fractional_weights_are_read_the_same) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
