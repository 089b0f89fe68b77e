/* Layers over an input: compression, archives and text encodings. Nothing touches the disk. */
#pragma once

#include "stream/read/input.h"
#include "stream/read/span.h"

#define UTF8_MARK "\xef\xbb\xbf"

enum { MAX_LAYERS = 4 };

enum packing { NOT_PACKED, GZIP, BZIP2, ZSTD, XZ, ARCHIVE };

enum packing packing_of(struct span head);

/* Opens a layer that undoes `packing`. An archive gives nothing until archive_next. */
weir_status unpack_open(struct input *layer, struct input *below, enum packing packing);
/* Moves to the archive's next ordinary file. *name is NULL after the last. */
weir_status archive_next(struct input *layer, const char **name);
/* Whether the archive in an ordinary file has a member with this path. It reads the file anew, and
 * leaves its input where it is. */
weir_status archive_has_path(struct file_input *file, const char *path, bool *found);
/* Whether two paths are the same, but for a leading `./`. */
bool is_same_path(const char *a, const char *b);

/* decompress.c, for unpack_open: completes a layer for GZIP, BZIP2 or ZSTD. */
weir_status decompress_open(struct input *layer, enum packing packing);
weir_status cannot_unpack(const struct input *layer, const char *cause);

/* "UTF-16LE" and the like if the head is wide text, otherwise NULL. */
const char *wide_encoding_of(struct span head);
enum { ENCODING_SIZE = 40 };
/* The encoding that an XML declaration names, or NULL if the text is to be taken for UTF-8. */
const char *declared_encoding_of(struct span head, char buffer[ENCODING_SIZE]);
/* Opens a layer that turns `encoding` into UTF-8. */
weir_status decode_open(struct input *layer, struct input *below, const char *encoding);
/* Replaces `out` with the UTF-8 form of Windows-1252 text. */
weir_status decode_windows(struct span line, struct text *out);
