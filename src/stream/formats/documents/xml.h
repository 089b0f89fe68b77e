/* XML as a stream of elements, through Expat. Nothing outside the file is ever loaded. */
#pragma once

#include "stream/formats/documents/document.h"

struct xml;

/* Names come without their prefix. `attributes` are names and values in turn, up to a NULL. */
struct xml_handlers {
    weir_status (*start)(struct xml *xml, const char *name, const char **attributes);
    weir_status (*end)(struct xml *xml, const char *name);
};

/* A format's own state starts with this. */
struct xml {
    struct reader *reader;
    struct xml_handlers handlers;
    int depth; /* of the element being started or ended; the root has 1 */

    /* A handler may set these. */
    int skips_below; /* nothing within the element at this depth is shown, nor is its end */
    bool keeps_text; /* character data gathers in `text` */
    struct text text;

    struct XML_ParserStruct *parser;
    weir_status status;
    uint64_t first_line;
};

/* Reads the whole input. The caller frees `text`. */
weir_status xml_read(struct xml *xml, struct reader *reader, struct xml_handlers handlers);

/* The value of an attribute, which is empty if there is none. */
struct span xml_attribute(const char **attributes, const char *name);
/* Whether the head is XML with this element in it. */
bool xml_has_element(struct span head, const char *name);
/* Finds the nodes of an edge element's `source` and `target`. */
weir_status xml_ends(struct document *document, const char **attributes, uint32_t ends[2]);
/* Declares the node of a node element's `id`. */
weir_status xml_node(struct document *document, const char **attributes, uint32_t *node);
