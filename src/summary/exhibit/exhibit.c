#include "summary/exhibit/exhibit.h"

void exhibit_free(struct exhibit *exhibit)
{
    text_free(&exhibit->texts);
    VEC_FREE(&exhibit->pieces);
    sets_free(&exhibit->groups);
}

void exhibit_add(struct exhibit *exhibit, struct piece piece, const char *format, ...)
{
    struct text *texts = &exhibit->texts;
    va_list arguments;
    piece.text = texts->chars.count;

    va_start(arguments, format);
    text_vprintf(texts, format, arguments);
    va_end(arguments);
    text_add(texts, "", 1);

    if (texts->status == WEIR_OK) texts->status = VEC_PUSH(texts->env, &exhibit->pieces, piece);
}

bool is_in_focus(const struct focus *focus, uint32_t vertex)
{
    EACH (x, &focus->vertices)
        if (*x == vertex) return true;
    return focus->update && (focus->update->u == vertex || focus->update->v == vertex);
}
