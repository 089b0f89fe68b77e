/* Buffered bytes from a file or pipe, or from a layer that unpacks or decodes another input. */
#pragma once

#include <sys/stat.h>

#include "base/checksum.h"
#include "base/text.h"

enum {
    HEAD_SIZE = 1 << 16, /* how much is examined to recognise a format */
    INPUT_PADDING = 32,  /* zeroes after the last byte, so that parsers may read a word at a time */
    MAX_LINE = 1 << 26
};

typedef VEC(char) byte_list;

struct input {
    struct env *env;
    const char *name;
    byte_list buffer;
    size_t next;
    bool finished;
    /* Gives at least one byte, or none at the end. */
    weir_status (*read)(struct input *self, char *bytes, size_t room, size_t *got);
    void (*close)(struct input *self);
    struct input *below;
    void *state;
};

static inline struct span input_unread(const struct input *in)
{
    return (struct span){ in->buffer.at + in->next, in->buffer.count - in->next };
}

/* Reads until `wanted` bytes are unread or the input ends. Unread bytes may move. */
weir_status input_need(struct input *in, size_t wanted);
/* Puts bytes that were read elsewhere after the unread ones, which may move. */
weir_status input_append(struct input *in, const char *bytes, size_t size);
/* Reads to the end, and keeps nothing. */
weir_status input_skip_rest(struct input *in);
/* The next line without its LF, CRLF or CR. line->at is NULL at the end, and past MAX_LINE its
 * length is SIZE_MAX. */
weir_status input_line(struct input *in, struct span *line);
void input_close(struct input *in);

/* An input's next buffer, which one thread fills while others parse the present one. */
struct refill {
    byte_list bytes; /* the last `carried` of the present buffer, and then new ones */
    size_t carried;
    bool is_filled, finished;
    weir_status status;
    char error[MESSAGE_SIZE];
};

/* Returns what will be unread after `used` more bytes, having read on until that is `wanted` bytes.
 * It leaves the input's buffer alone, and may run on any thread. A fault waits in the refill. */
struct span input_read_beside(struct input *in, size_t used, size_t wanted, struct refill *refill);
/* Gives the input what was read beside it, if anything was, or else returns the fault. */
weir_status input_take_refill(struct input *in, struct refill *refill);

static inline void refill_free(struct refill *refill)
{
    VEC_FREE(&refill->bytes);
}

/* The bottom layer. */
struct file_input {
    XXH3_state_t hash;
    struct input input;
    struct stat status;
    uint64_t size;           /* when it was opened; 0 unless it can be read at any offset */
    _Atomic uint64_t offset; /* a refill moves it while progress is reported */
    uint64_t end;
    int fd;
    bool finish_on_interrupt; /* an interrupted pipe ends after its last whole line */
    bool cut_short;
};

/* "-" is standard input. */
weir_status file_open(struct env *env, struct file_input *file, const char *path);
void file_close(struct file_input *file);
/* If it is a pipe, lets its writer run further ahead, where the system allows that. */
void file_widen_pipe(const struct file_input *file);
/* Before any reading: treats an ordinary file as if it ended after `size` bytes. */
void file_limit(struct file_input *file, uint64_t size);
/* Goes on with the bytes from..to of an ordinary file. Its hash will be of those, and with
 * `hashes_head` also of all before them. */
weir_status file_select(struct file_input *file, uint64_t from, uint64_t to, bool hashes_head);
/* The first start of a line at or after `offset`, and the number of lines before `offset`. */
uint64_t file_line_start(const struct file_input *file, uint64_t offset);
uint64_t file_lines_before(const struct file_input *file, uint64_t offset);

/* Looks ahead in `in` without moving it. If `in` is the bottom layer of an ordinary file, this
 * reaches its end. Otherwise the bytes must wait in memory, and it ends early where too many would.
 * The unread bytes of `in` may move. */
struct lookahead {
    struct input input;
    const struct file_input *file;
    uint64_t from; /* the place in an ordinary file where it starts */
    uint64_t done;
    bool cut_short;
};

void lookahead_open(struct lookahead *ahead, struct input *in, const struct file_input *file);
void lookahead_close(struct lookahead *ahead);

/* What tells whether a file is still the one that was read. */
struct file_print {
    uint64_t size;
    uint64_t from, to, hash; /* XXH3-64 of the bytes that were used */
    uint64_t stamp;          /* of its identity and times, when the hash was last found right */
};

uint64_t file_stamp(const struct stat *status);
weir_status file_hash(const struct file_input *file, uint64_t from, uint64_t to, uint64_t *hash);
