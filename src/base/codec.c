#include "base/codec.h"

#include "base/random.h"

enum { LITTLE = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ };
enum { SMALL = 256, PIECE = 1 << 16, TAG_SIZE = 4 };

void put_bytes(struct encoder *out, const void *bytes, size_t size)
{
    /* Most values are a few bytes, and there are millions of them. */
    struct spool *spool = out->spool;
    if (size && size < SMALL && size <= spool->tail.room - spool->tail.count) {
        memcpy(spool->tail.at + spool->tail.count, bytes, size);
        spool->tail.count += size;
        return;
    }

    for (size_t done = 0; done < size && out->status == WEIR_OK; done += PIECE)
        out->status = spool_append(out->spool, (const char *)bytes + done, MIN(size - done, PIECE));
}

void put_array(struct encoder *out, const void *values, size_t size, size_t width)
{
    if (LITTLE) {
        put_bytes(out, values, size);
        return;
    }
    for (size_t i = 0; i < size; i++) put_bytes(out, (const char *)values + (i ^ (width - 1)), 1);
}

void put_u32(struct encoder *out, uint32_t value)
{
    put_array(out, &value, sizeof value, sizeof value);
}

void put_u64(struct encoder *out, uint64_t value)
{
    put_array(out, &value, sizeof value, sizeof value);
}

void put_f64(struct encoder *out, double value)
{
    put_u64(out, bits_of(value));
}

void put_span(struct encoder *out, struct span text)
{
    put_u32(out, (uint32_t)text.length);
    put_bytes(out, text.at, text.length);
}

void put_text(struct encoder *out, const char *text)
{
    put_span(out, (struct span){ (char *)text, strlen(text) });
}

/* Defaults are stored too, so that a later change of default leaves old snapshots alone. */
void put_options(struct encoder *out, const struct options *options)
{
    for (size_t i = 0; options->known && options->known[i].name; i++) {
        if (!options->value[i].text[0]) continue;
        put_text(out, options->known[i].name);
        put_text(out, options->value[i].text);
    }
    put_text(out, "");
}

uint64_t put_section(struct encoder *out, const char *tag)
{
    assert(strlen(tag) == TAG_SIZE);
    if (out->spool->channel) return 0;

    put_bytes(out, tag, TAG_SIZE);
    put_u64(out, 0);
    return spool_size(out->spool);
}

void put_section_end(struct encoder *out, uint64_t section)
{
    if (out->status != WEIR_OK || out->spool->channel) return;

    const uint64_t length = spool_size(out->spool) - section;
    const uint64_t little = load_little(&length, sizeof length);
    out->status = spool_patch(out->spool, section - sizeof little, &little, sizeof little);
}

void decoder_init(struct decoder *in, const struct spool *spool, uint64_t from, uint64_t to)
{
    *in = (struct decoder){ .env = spool->env,
                            .spool = spool,
                            .offset = from,
                            .end = to,
                            .limit = to,
                            .version = FORMAT_VERSION };
}

void decoder_listen(struct decoder *in, struct env *env, struct channel *channel)
{
    *in = (struct decoder){
        .env = env, .channel = channel, .limit = INT64_MAX, .version = FORMAT_VERSION
    };
}

weir_status decoder_require(struct decoder *in, bool sound)
{
    if (!sound && in->status == WEIR_OK) in->status = fail(in->env, "its contents are damaged");
    return in->status;
}

static uint64_t position_of(const struct decoder *in)
{
    return in->offset - (in->filled - in->next);
}

static uint64_t bytes_left(const struct decoder *in)
{
    return in->limit - position_of(in);
}

bool decoder_has_more(const struct decoder *in)
{
    return in->status == WEIR_OK && bytes_left(in) > 0;
}

static weir_status refill(struct decoder *in)
{
    in->next = in->filled = 0;
    TRY(check_interrupt(in->env));

    size_t got = in->channel ? 0 : MIN(sizeof in->buffer, in->end - in->offset);
    TRY(in->channel ? in->channel->receive(in->channel, in->buffer, sizeof in->buffer, &got)
                    : spool_read(in->spool, in->offset, in->buffer, got));
    in->filled = got;
    in->offset += got;
    return WEIR_OK;
}

static void get_in_pieces(struct decoder *in, char *out, size_t size)
{
    decoder_require(in, size <= bytes_left(in));

    while (size && in->status == WEIR_OK) {
        if (in->next == in->filled) in->status = refill(in);

        const size_t piece = MIN(size, in->filled - in->next);
        memcpy(out, in->buffer + in->next, piece);
        in->next += piece;
        out += piece;
        size -= piece;
    }
    if (size) memset(out, 0, size);
}

void get_bytes(struct decoder *in, void *bytes, size_t size)
{
    const bool is_at_hand = size <= in->filled - in->next && size <= bytes_left(in);

    if (size && is_at_hand && in->status == WEIR_OK) {
        memcpy(bytes, in->buffer + in->next, size);
        in->next += size;
    } else {
        get_in_pieces(in, bytes, size);
    }
}

void get_array(struct decoder *in, void *values, size_t size, size_t width)
{
    if (LITTLE) {
        get_bytes(in, values, size);
        return;
    }
    for (size_t i = 0; i < size; i++) get_bytes(in, (char *)values + (i ^ (width - 1)), 1);
}

uint32_t get_u32(struct decoder *in)
{
    uint32_t value = 0;
    get_array(in, &value, sizeof value, sizeof value);
    return value;
}

uint64_t get_u64(struct decoder *in)
{
    uint64_t value = 0;
    get_array(in, &value, sizeof value, sizeof value);
    return value;
}

double get_f64(struct decoder *in)
{
    return double_of(get_u64(in));
}

uint32_t get_below(struct decoder *in, uint64_t bound)
{
    const uint32_t value = get_u32(in);
    return decoder_require(in, value < bound) == WEIR_OK ? value : 0;
}

size_t get_count(struct decoder *in, size_t size)
{
    const uint64_t count = get_u64(in);
    return decoder_require(in, count <= bytes_left(in) / size) == WEIR_OK ? count : 0;
}

weir_status get_text(struct decoder *in, struct text *text)
{
    const size_t length = get_u32(in);
    TRY(decoder_require(in, length <= bytes_left(in)));

    TRY(VEC_RESERVE(in->env, &text->chars, length + 1));
    get_bytes(in, text->chars.at, length);
    text->chars.at[length] = '\0';
    text->chars.count = length;
    return decoder_require(in, strlen(text->chars.at) == length);
}

weir_status get_options(struct decoder *in, struct options *options, const char *owner)
{
    OWNED(text_free) struct text key = { .env = in->env };
    OWNED(text_free) struct text value = { .env = in->env };
    for (;;) {
        TRY(get_text(in, &key));
        if (!key.chars.count) return WEIR_OK;
        TRY(get_text(in, &value));
        TRY(options_set(in->env, options, owner, text_string(&key), text_string(&value)));
    }
}

static bool has_sections(const struct decoder *in)
{
    return in->version >= 2 && !in->channel;
}

static void skip_bytes(struct decoder *in, uint64_t size)
{
    const uint64_t buffered = MIN(size, in->filled - in->next);
    in->next += buffered;
    in->offset += size - buffered;
}

/* Returns the length of the first section with the tag `wanted`, which may be NULL. */
static uint64_t find_section(struct decoder *in, const char *wanted)
{
    while (decoder_has_more(in)) {
        char tag[TAG_SIZE];
        get_bytes(in, tag, sizeof tag);
        const uint64_t length = get_count(in, 1);
        if (in->status != WEIR_OK || (wanted && !memcmp(tag, wanted, sizeof tag))) return length;

        const bool optional = tag[0] >= 'a' && tag[0] <= 'z';
        if (optional)
            skip_bytes(in, length);
        else
            in->status = fail(in->env, "it has a part that this weir does not know; upgrade weir");
    }

    decoder_require(in, !wanted);
    return 0;
}

uint64_t get_section(struct decoder *in, const char *tag)
{
    const uint64_t outer = in->limit;
    if (!has_sections(in)) return outer;

    const uint64_t length = find_section(in, tag);
    in->limit = position_of(in) + length;
    return outer;
}

weir_status get_section_end(struct decoder *in, uint64_t section)
{
    if (has_sections(in) && in->status == WEIR_OK) skip_bytes(in, bytes_left(in));
    in->limit = section;
    return in->status;
}

weir_status get_other_sections(struct decoder *in)
{
    if (has_sections(in)) find_section(in, NULL);
    return in->status;
}
