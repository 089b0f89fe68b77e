/* Little-endian values to and from a spool. A fault sticks, so a run of calls needs one check. */
#pragma once

#include "base/options.h"
#include "base/spool.h"

struct encoder {
    struct spool *spool;
    weir_status status;
};

void put_bytes(struct encoder *out, const void *bytes, size_t size);
void put_u32(struct encoder *out, uint32_t value);
void put_u64(struct encoder *out, uint64_t value);
void put_f64(struct encoder *out, double value);
void put_text(struct encoder *out, const char *text);
void put_span(struct encoder *out, struct span text);
/* `size` bytes of numbers that are `width` bytes each. */
void put_array(struct encoder *out, const void *values, size_t size, size_t width);
void put_options(struct encoder *out, const struct options *options);

/* A section is a tag of four letters, a u64 length, and that many bytes. Sections may nest.
 * put_section returns what put_section_end needs. A channel cannot go back to fill in a length, and
 * its reader knows every field, so there these write nothing. */
uint64_t put_section(struct encoder *out, const char *tag);
void put_section_end(struct encoder *out, uint64_t section);

/* The snapshot format that is written. */
enum { FORMAT_VERSION = 2 };

/* After a fault every value reads as zero. */
struct decoder {
    struct env *env;
    const struct spool *spool;
    struct channel *channel; /* if not NULL, it is read instead */
    uint64_t offset, end;    /* what is not yet in the buffer */
    uint64_t limit;          /* the end of the section that is being read */
    unsigned version;        /* of the format that it reads */
    weir_status status;
    size_t next, filled;
    char buffer[1 << 14];
};

void decoder_init(struct decoder *in, const struct spool *spool, uint64_t from, uint64_t to);
/* It reads ahead, so the channel must carry nothing else. */
void decoder_listen(struct decoder *in, struct env *env, struct channel *channel);
/* Whether anything is left, so that a field can be added at the end of a section. */
bool decoder_has_more(const struct decoder *in);
void get_bytes(struct decoder *in, void *bytes, size_t size);
uint32_t get_u32(struct decoder *in);
uint64_t get_u64(struct decoder *in);
double get_f64(struct decoder *in);
/* A u32 that must be below `bound`. */
uint32_t get_below(struct decoder *in, uint64_t bound);
/* A u64 number of items to follow, each of at least `size` bytes, that the input can hold. */
size_t get_count(struct decoder *in, size_t size);
weir_status get_text(struct decoder *in, struct text *text);
void get_array(struct decoder *in, void *values, size_t size, size_t width);
/* Sets the stored values in `options`, which has been initialised. */
weir_status get_options(struct decoder *in, struct options *options, const char *owner);

/* Enters the next section, which must have this tag, and returns what get_section_end needs.
 * Sections that this weir does not know are passed over if their tag starts in lower case, and are
 * otherwise refused. Format 1 and channels have no sections, so there these three do nothing. */
uint64_t get_section(struct decoder *in, const char *tag);
/* Leaves the section, passing over any fields that a later weir has added at its end. */
weir_status get_section_end(struct decoder *in, uint64_t section);
/* Passes over the sections that are left, by the same rule. */
weir_status get_other_sections(struct decoder *in);

/* Fails the decoder unless what was read makes sense, and returns its status. */
weir_status decoder_require(struct decoder *in, bool sound);

static inline uint64_t load_little(const void *bytes, size_t width)
{
    uint64_t value = 0;
    __builtin_memcpy(&value, bytes, width);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}
