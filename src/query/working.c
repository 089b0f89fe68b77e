#include "query/working.h"

#include "query/solving.h"

weir_status tell_set(const struct asking *asking, const char *action, const id_list *members,
                     const char *after)
{
    OWNED(text_free) struct text labels = { .env = asking->env };

    text_add_labels(&labels, &asking->session->vertices, members, ", ");
    tell(asking->observer, action, "{%s}%s", text_string(&labels), after);
    return labels.status;
}

weir_status tell_chain(const struct asking *asking, const char *action, const id_list *chain,
                       const char *after)
{
    OWNED(text_free) struct text labels = { .env = asking->env };

    text_add_labels(&labels, &asking->session->vertices, chain, "-");
    tell(asking->observer, action, "%s%s", text_string(&labels), after);
    return labels.status;
}

static weir_status tell_crossing(void *context, const struct edge *edges, size_t count)
{
    const struct asking *asking = context;

    for (size_t i = 0; i < count && !asking->observer->sated; i++)
        tell(asking->observer, "cut", "%s-%s crosses with weight %s", LABEL_OF(asking, edges[i].u),
             LABEL_OF(asking, edges[i].v), ROUNDED(edges[i].weight));
    return WEIR_OK;
}

weir_status tell_cut(const struct asking *asking, const id_list *side)
{
    TRY(tell_set(asking, "side", side, " is one side"));
    return visit_crossing(asking, side, tell_crossing, (void *)asking);
}
