/* The fast path of the formats whose vertices are 1..N: rows of `U V` or `U V WEIGHT`. */
#pragma once

#include "stream/read/reader.h"

enum third_field { THIRD_IS_ABSENT, THIRD_IS_OPTIONAL, THIRD_IS_REQUIRED };

struct numbered_rows {
    uint64_t vertices;
    char letter; /* that starts each row, or 0 */
    enum third_field weight;
};

/* Reads on for as long as the rows are plain, and adds their number to *count. */
weir_status read_numbered_rows(struct reader *reader, struct numbered_rows rows, uint64_t *count);
