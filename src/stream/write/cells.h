/* Spelling a label so that it stays the same text in a table, in XML, in JSON and in Graphviz. */
#pragma once

#include "base/text.h"

/* Adds a field of a list of edges, in quotes unless it is plain in every kind of table. */
void text_add_field(struct text *text, const char *label);

/* Adds a cell of CSV or TSV, without a separator. A label that a spreadsheet would run as a formula
 * gets a leading ', and then the result is true. */
bool text_add_cell(struct text *text, const char *label);

/* Adds a quoted value of an XML attribute. False, with nothing added, if the label has a control
 * character that XML cannot hold. */
bool text_add_xml_string(struct text *text, const char *label);

/* Adds a quoted JSON string. */
void text_add_json_string(struct text *text, const char *label);

/* Adds a quoted Graphviz string that shows exactly this text. */
void text_add_dot_string(struct text *text, const char *string);
