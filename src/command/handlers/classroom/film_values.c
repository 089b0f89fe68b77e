#include "command/handlers/classroom/film_values.h"

json_t *ids_value(const id_list *ids)
{
    json_t *list = json_array();

    EACH (id, ids) json_array_append_new(list, json_integer(*id));
    return list;
}

json_t *pairs_value(const struct edge *edges, size_t count)
{
    json_t *list = json_array();

    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_pack("[ii]", (int)edges[i].u, (int)edges[i].v));
    return list;
}

json_t *pseudocode_value(const struct code_line *pseudocode)
{
    json_t *lines = json_array();

    for (const struct code_line *line = pseudocode; line && line->text; line++)
        json_array_append_new(
            lines, json_pack("[os]", text_value(line->text), line->actions ? line->actions : ""));
    return lines;
}
