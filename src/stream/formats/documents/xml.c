#include "stream/formats/documents/xml.h"

#include <expat.h>

/* Expat's allocator takes no context. */
static _Thread_local struct env *account;

static void *counted_resize(void *block, size_t size)
{
    return mem_resize(account, block, MAX(size, 1), 1);
}

static void *counted_block(size_t size)
{
    return counted_resize(NULL, size);
}

struct span xml_attribute(const char **attributes, const char *name)
{
    for (; attributes[0]; attributes += 2)
        if (!strcmp(attributes[0], name)) return span_of(attributes[1]);
    return span_of("");
}

bool xml_has_element(struct span head, const char *name)
{
    const struct span line = first_line(&(struct span){ head.at, head.length }, "");
    if (!line.length || !memchr(line.at, '<', MIN(line.length, 4))) return false;

    for (struct span rest = head;;) {
        const char *found = memmem(rest.at, rest.length, name, strlen(name));
        if (!found) return false;
        if (found > head.at && (found[-1] == '<' || found[-1] == ':') &&
            strchr(" \t\r\n>", found[strlen(name)]))
            return true;
        rest = span_after(rest, (size_t)(found - rest.at) + 1);
    }
}

weir_status xml_ends(struct document *document, const char **attributes, uint32_t ends[2])
{
    static const char *const names[] = { "source", "target" };

    for (int i = 0; i < 2; i++) {
        const struct span id = xml_attribute(attributes, names[i]);
        if (!id.length) return reader_fail(document->reader, "an edge has no %s; add it", names[i]);
        TRY(document_mention(document, id, &ends[i]));
    }
    return WEIR_OK;
}

weir_status xml_node(struct document *document, const char **attributes, uint32_t *node)
{
    const struct span id = xml_attribute(attributes, "id");
    if (!id.length) return reader_fail(document->reader, "a node has no id; add one");
    return document_node(document, id, node, NULL);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void update_line(struct xml *xml)
{
    xml->reader->line = xml->first_line + XML_GetCurrentLineNumber(xml->parser);
}

/* Expat may still call a handler or two after it is stopped. */
static void note_status(struct xml *xml, weir_status status)
{
    xml->status = status;
    if (status != WEIR_OK) XML_StopParser(xml->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    if (xml->status != WEIR_OK) return;
    update_line(xml);
    xml->depth++;

    if (xml->depth > MAX_NESTING)
        note_status(xml, too_deep(xml->reader));
    else if (!xml->skips_below)
        note_status(xml, xml->handlers.start(xml, local_name(name), attributes));
}

static void on_end(void *context, const char *name)
{
    struct xml *xml = context;
    if (xml->status != WEIR_OK) return;

    if (!xml->skips_below) note_status(xml, xml->handlers.end(xml, local_name(name)));
    if (xml->skips_below == xml->depth) xml->skips_below = 0;
    xml->depth--;
}

static void on_text(void *context, const char *text, int length)
{
    struct xml *xml = context;
    if (xml->status != WEIR_OK || !xml->keeps_text || xml->skips_below) return;

    /* What is longer than any label is refused for that, so more need not be kept. */
    if (xml->text.chars.count <= 2 * (size_t)MAX_LABEL) text_add(&xml->text, text, (size_t)length);
    note_status(xml, xml->text.status);
}

static weir_status refuse_entity(struct xml *xml)
{
    update_line(xml);
    return reader_fail(xml->reader, "it uses an entity that is defined outside the file, and weir "
                                    "loads none; write the text in its place");
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base,
                              const char *system_id, const char *public_id)
{
    struct xml *xml = XML_GetUserData(parser);
    (void)context, (void)base, (void)system_id, (void)public_id;

    xml->status = refuse_entity(xml);
    return XML_STATUS_ERROR;
}

static void on_skipped_entity(void *context, const char *name, int is_parameter)
{
    struct xml *xml = context;
    (void)name;
    if (!is_parameter && xml->status == WEIR_OK) note_status(xml, refuse_entity(xml));
}

static weir_status parse(struct xml *xml, struct span text, bool is_last)
{
    account = xml->reader->env;
    if (XML_Parse(xml->parser, text.at, (int)text.length, is_last) == XML_STATUS_OK) return WEIR_OK;
    TRY(xml->status);

    const enum XML_Error error = XML_GetErrorCode(xml->parser);
    if (error == XML_ERROR_NO_MEMORY) return WEIR_NO_MEMORY;
    update_line(xml);
    if (is_last)
        return reader_fail(xml->reader, "the XML ends before it is complete; get the file again");
    return reader_fail(xml->reader,
                       "this is not well-formed XML (%s); correct it, or save the graph as CSV",
                       XML_ErrorString(error));
}

/* Lines that are not UTF-8 are recoded one by one, as in every other format. */
static weir_status parse_recoded(struct xml *xml, struct span text)
{
    while (text.length) {
        const char *end = memchr(text.at, '\n', text.length);
        struct span line = { text.at, end ? (size_t)(end - text.at) + 1 : text.length };
        text = span_after(text, line.length);

        update_line(xml);
        TRY(reader_recode(xml->reader, &line));
        TRY(parse(xml, line, false));
    }
    return WEIR_OK;
}

/* The unread bytes, less a character that may be cut in two at their end. */
static struct span whole_characters(const struct input *in)
{
    struct span text = input_unread(in);

    for (size_t back = 1; !in->finished && back <= MIN(text.length, 3); back++)
        if ((text.at[text.length - back] & 0xc0) == 0xc0)
            return (struct span){ text.at, text.length - back };
    return text;
}

static weir_status parse_all(struct xml *xml)
{
    enum { CHUNK = 1 << 16 };
    struct reader *reader = xml->reader;
    struct input *in = reader->in;
    uint64_t given = 0;

    for (;;) {
        /* Expat reads an unfinished tag again with each chunk, so the chunks grow with the tag. */
        const XML_Index done = XML_GetCurrentByteIndex(xml->parser);
        const uint64_t pending = done < 0 ? 0 : given - MIN(given, (uint64_t)done);
        if (pending > MAX_LINE)
            return reader_fail(reader,
                               "a tag is longer than the limit of %s; check that its quotes "
                               "are closed",
                               BYTES(MAX_LINE));

        TRY(check_interrupt(reader->env));
        TRY(input_need(in, MAX(CHUNK, pending)));
        const struct span text = whole_characters(in);
        if (!text.length) return parse(xml, text, true);

        TRY(utf8_valid(text.at, text.length) ? parse(xml, text, false) : parse_recoded(xml, text));
        in->next += text.length;
        given += text.length;
    }
}

weir_status xml_read(struct xml *xml, struct reader *reader, struct xml_handlers handlers)
{
    static const XML_Memory_Handling_Suite memory = { counted_block, counted_resize, mem_free };
    int next;

    /* XML allows nothing before its declaration, but people leave blank lines there. */
    TRY(scan_blanks(reader, &next));
    *xml = (struct xml){ .reader = reader,
                         .handlers = handlers,
                         .text = { .env = reader->env },
                         .first_line = reader->line };

    /* The text is UTF-8 by now, whatever its declaration says. */
    account = reader->env;
    xml->parser = XML_ParserCreate_MM("UTF-8", &memory, NULL);
    TRY(allocated(xml->parser));
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetExternalEntityRefHandler(xml->parser, on_external_entity);
    XML_SetSkippedEntityHandler(xml->parser, on_skipped_entity);

    const weir_status status = parse_all(xml);
    XML_ParserFree(xml->parser);
    xml->parser = NULL;
    return status;
}
