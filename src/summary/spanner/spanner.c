#include "summary/spanner/spanner.h"

const struct option spanner_options[] = {
    [SPANNER_STRETCH] = { "stretch", OPTION_NUMBER, "3",
                          "how many times too long a distance may be", NULL, 1, 1e9 },
    [SPANNER_METHOD] = { "method", OPTION_CHOICE, "greedy",
                         "`greedy` keeps the fewest edges; `cluster` takes constant time for each",
                         "greedy cluster" },
    { 0 }
};
