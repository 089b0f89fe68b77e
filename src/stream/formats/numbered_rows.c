#include "stream/formats/numbered_rows.h"

#include "stream/formats/table/plain_fields.h"

struct plan {
    struct numbered_rows rows;
    bool wants_weights, drops_signs;
};

static inline char *skip_blanks(char *at)
{
    while (is_blank(*at)) at++;
    return at;
}

static inline char *index_at(char *at, const struct plan *plan, uint32_t *index)
{
    at = plain_number(skip_blanks(at), index);
    return at && *index >= 1 && *index <= plan->rows.vertices ? at : NULL;
}

static inline char *plain_row(char *at, const void *shape, struct run_output *out, size_t index)
{
    const struct plan *plan = shape;
    struct edge *edge = &out->updates[index];

    if (plan->rows.letter) {
        if (at[0] != plan->rows.letter || !is_blank(at[1])) return NULL;
        at++;
    }

    at = index_at(at, plan, &edge->u);
    if (!at || !is_blank(*at)) return NULL;
    at = index_at(at, plan, &edge->v);
    if (!at) return NULL;

    char *third = skip_blanks(at);
    const bool has_weight = third > at && !ends_line(third);
    if (plan->rows.weight == (has_weight ? THIRD_IS_ABSENT : THIRD_IS_REQUIRED)) return NULL;

    if (has_weight) at = plain_decimal(third + (*third == '-' && plan->drops_signs), &edge->weight);
    if (!has_weight || !plan->wants_weights) edge->weight = 1;
    return at ? past_line_end(skip_blanks(at)) : NULL;
}

static size_t parse_rows(const void *plan, struct span *rest, struct run_output *out)
{
    return parse_lines(plain_row, plan, rest, out);
}

weir_status read_numbered_rows(struct reader *reader, struct numbered_rows rows, uint64_t *count)
{
    const bool wants_weights = reader_wants_weights(reader);
    const struct plan plan = { rows, wants_weights,
                               !wants_weights || option_on(reader->options, FEED_ABS) };
    const uint64_t before = reader->line;

    TRY(reader_read_runs(reader, (struct run_parser){ parse_rows, &plan }));
    *count += reader->line - before;
    return WEIR_OK;
}
