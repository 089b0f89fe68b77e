#include "query/question.h"

static weir_status read_vertices(struct asking *asking)
{
    struct question *question = &asking->question;

    TRY(VEC_EXTEND(asking->env, &question->vertices, question->word_count));
    for (size_t i = 0; i < question->word_count; i++)
        TRY(session_vertex(asking->session, question->words[i], &question->vertices.at[i]));
    return WEIR_OK;
}

static weir_status read_count(struct asking *asking)
{
    const struct query *query = asking->query;
    const char *text = asking->question.words[0];
    uint64_t value;

    if (!parse_whole(text, strlen(text), &value) || !value || value > query->largest_count)
        return fail(asking->env, "`%.60s` will not do: %c must be a whole number from 1 to %s",
                    text, query->usage[*query->usage == '['], COUNT(query->largest_count));

    asking->question.number = (uint32_t)value;
    return WEIR_OK;
}

static weir_status check_word(const struct asking *asking)
{
    const struct query *query = asking->query;
    const char *word = asking->question.words[0];

    if (!query->words || word_index(query->words, word, strlen(word)) >= 0) return WEIR_OK;
    return fail(asking->env, "there is no %s of `%.60s`; write `%s %s`", query->name, word,
                query->name, query->usage);
}

weir_status question_read(struct asking *asking)
{
    const struct query *query = asking->query;
    const size_t count = asking->question.word_count;

    asking->question.number = 1;
    if (count < query->fewest || count > query->most)
        return fail(asking->env, "%s does not take %zu argument%s; see `help %s`", query->name,
                    count, PLURAL(count), query->name);

    if (count && query->takes == TAKES_VERTICES) TRY(read_vertices(asking));
    if (count && query->takes == TAKES_COUNT) TRY(read_count(asking));
    if (count && query->takes == TAKES_WORDS) TRY(check_word(asking));
    return query->check ? query->check(asking) : WEIR_OK;
}

void question_free(struct question *question)
{
    VEC_FREE(&question->vertices);
}

const char *question_option(const struct question *question, const char *name)
{
    const int index = options_find(question->options->known, name);
    return index < 0 ? NULL : option_text(question->options, index);
}
