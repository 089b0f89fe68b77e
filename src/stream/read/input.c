#include "stream/read/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/spool.h"

enum { READ_SIZE = 1 << 17 };

/* Adds at most `most` new bytes of the input to `buffer`. */
static weir_status read_more(struct input *in, byte_list *buffer, size_t most, bool *finished)
{
    size_t got = 0;
    TRY(VEC_RESERVE(in->env, buffer, buffer->count + most + INPUT_PADDING));
    const weir_status status = in->read(in, buffer->at + buffer->count, most, &got);

    buffer->count += got;
    memset(buffer->at + buffer->count, 0, INPUT_PADDING);
    *finished = status == WEIR_OK && !got;
    return status;
}

/* Moves the unread bytes to the front of the buffer. */
static void drop_read_bytes(struct input *in)
{
    in->buffer.count -= in->next;
    if (in->next) memmove(in->buffer.at, in->buffer.at + in->next, in->buffer.count);
    in->next = 0;
}

weir_status input_need(struct input *in, size_t wanted)
{
    while (in->buffer.count - in->next < wanted && !in->finished) {
        drop_read_bytes(in);
        TRY(read_more(in, &in->buffer, READ_SIZE, &in->finished));
    }
    return WEIR_OK;
}

weir_status input_append(struct input *in, const char *bytes, size_t size)
{
    byte_list *buffer = &in->buffer;
    TRY(VEC_RESERVE(in->env, buffer, buffer->count - in->next + size + INPUT_PADDING));
    drop_read_bytes(in);

    if (size) memcpy(buffer->at + buffer->count, bytes, size);
    buffer->count += size;
    memset(buffer->at + buffer->count, 0, INPUT_PADDING);
    return WEIR_OK;
}

weir_status input_skip_rest(struct input *in)
{
    for (;;) {
        in->next = in->buffer.count;
        if (in->finished) return WEIR_OK;
        TRY(input_need(in, 1));
    }
}

static weir_status fill(struct input *in, struct span carried, size_t wanted, struct refill *refill)
{
    enum { LEAST = 4096 };
    byte_list *bytes = &refill->bytes;
    bytes->count = 0;
    TRY(VEC_RESERVE(in->env, bytes, wanted + LEAST + INPUT_PADDING));
    TRY(VEC_APPEND(in->env, bytes, carried.at, carried.length));

    while (bytes->count < wanted && !refill->finished) {
        const size_t most = MIN(MAX(wanted - bytes->count, LEAST), READ_SIZE);
        TRY(read_more(in, bytes, most, &refill->finished));
    }
    return WEIR_OK;
}

struct span input_read_beside(struct input *in, size_t used, size_t wanted, struct refill *refill)
{
    const struct span unread = input_unread(in);
    const struct span rest = { unread.at + used, unread.length - used };
    assert(used <= unread.length && !refill->is_filled);
    if (rest.length >= wanted || in->finished) return rest;

    env_divert_errors(refill->error);
    refill->status = fill(in, rest, wanted, refill);
    env_divert_errors(NULL);

    refill->is_filled = true;
    refill->carried = rest.length;
    return (struct span){ refill->bytes.at, refill->status == WEIR_OK ? refill->bytes.count : 0 };
}

weir_status input_take_refill(struct input *in, struct refill *refill)
{
    if (!refill->is_filled) return WEIR_OK;
    refill->is_filled = false;
    if (refill->status != WEIR_OK) return fail_as(in->env, refill->status, "%s", refill->error);
    in->finished = refill->finished;

    if (input_unread(in).length == refill->carried) {
        SWAP(in->buffer, refill->bytes);
        in->next = 0;
        return WEIR_OK;
    }

    /* Less was used than foreseen, so the new bytes join the old. */
    return input_append(in, refill->bytes.at + refill->carried,
                        refill->bytes.count - refill->carried);
}

weir_status input_line(struct input *in, struct span *line)
{
    TRY(input_need(in, 1));

    for (size_t length = 0;;) {
        const struct span rest = input_unread(in);
        while (length < rest.length && rest.at[length] != '\n' && rest.at[length] != '\r') length++;
        /* A CR at the end of the buffer may be half of a CRLF. */
        const bool whole =
            length + 1 < rest.length || (length < rest.length && rest.at[length] == '\n');
        if (length > MAX_LINE) {
            *line = (struct span){ rest.at, SIZE_MAX };
            return WEIR_OK;
        }
        if (whole || in->finished) {
            *line = (struct span){ rest.length ? rest.at : NULL, length };
            if (length < rest.length)
                length += rest.at[length] == '\r' && rest.at[length + 1] == '\n' ? 2 : 1;
            in->next += length;
            return WEIR_OK;
        }
        TRY(input_need(in, rest.length + 1));
    }
}

void input_close(struct input *in)
{
    if (in->close) in->close(in);
    mem_free(in->buffer.at);
    *in = (struct input){ 0 };
}

static weir_status stop_reading(struct file_input *file)
{
    struct input *in = &file->input;
    if (!file->finish_on_interrupt) return WEIR_INTERRUPTED;
    file->cut_short = true;
    in->env->uninterruptible = true;

    if (in->buffer.count && memchr(in->buffer.at, 0, in->buffer.count)) return WEIR_OK;
    while (in->buffer.count && in->buffer.at[in->buffer.count - 1] != '\n') in->buffer.count--;
    return WEIR_OK;
}

static weir_status read_file(struct input *self, char *bytes, size_t room, size_t *got)
{
    struct file_input *file = self->state;
    const bool ordinary = S_ISREG(file->status.st_mode);
    for (;;) {
        struct pollfd ready = { .fd = file->fd, .events = POLLIN };
        if (check_interrupt(self->env) != WEIR_OK) return stop_reading(file);
        if (!ordinary && poll(&ready, 1, 50) <= 0) continue;
        const ssize_t size = read(file->fd, bytes, MIN(room, file->end - file->offset));
        if (size < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (size < 0) return fail_errno(self->env, "read", self->name);
        *got = (size_t)size;
        file->offset += *got;
        XXH3_64bits_update(&file->hash, bytes, *got);
        return WEIR_OK;
    }
}

weir_status file_open(struct env *env, struct file_input *file, const char *path)
{
    const bool standard = !strcmp(path, "-");
    file->input = (struct input){
        .env = env, .name = standard ? "standard input" : path, .read = read_file, .state = file
    };
    file->end = UINT64_MAX;
    XXH3_64bits_reset(&file->hash);
    /* Without O_NONBLOCK, opening a named pipe could not be interrupted. */
    file->fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                        : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file->fd < 0 || fstat(file->fd, &file->status)) return fail_errno(env, "read", path);

    /* Another program may have taken the first lines of standard input. Our offsets are then not
     * the file's, so it is read straight through, as a pipe is. */
    const bool is_whole = S_ISREG(file->status.st_mode) && lseek(file->fd, 0, SEEK_CUR) == 0;
    file->size = is_whole ? (uint64_t)file->status.st_size : 0;
    return WEIR_OK;
}

void file_close(struct file_input *file)
{
    if (file->input.env && file->fd >= 0) close(file->fd);
    input_close(&file->input);
}

void file_widen_pipe(const struct file_input *file)
{
    enum { USUAL_LIMIT = 1 << 20 };
    if (S_ISFIFO(file->status.st_mode)) (void)fcntl(file->fd, F_SETPIPE_SZ, USUAL_LIMIT);
}

void file_limit(struct file_input *file, uint64_t size)
{
    assert(!file->offset && S_ISREG(file->status.st_mode));
    file->end = size;
    file->size = MIN(file->size, size);
}

weir_status file_select(struct file_input *file, uint64_t from, uint64_t to, bool hashes_head)
{
    struct input *in = &file->input;
    const uint64_t first_hashed = hashes_head ? 0 : from;
    if (lseek(file->fd, (off_t)first_hashed, SEEK_SET) < 0)
        return fail_errno(in->env, "read", in->name);

    /* All that is read is hashed, so the head is read and passed over. */
    XXH3_64bits_reset(&file->hash);
    file->offset = first_hashed;
    file->end = from;
    in->finished = false;
    TRY(input_skip_rest(in));

    file->end = to;
    in->finished = false;
    return input_need(in, 1);
}

uint64_t file_line_start(const struct file_input *file, uint64_t offset)
{
    char block[4096];
    for (ssize_t size;
         offset && (size = pread(file->fd, block, sizeof block, (off_t)offset - 1)) > 0;
         offset += (size_t)size) {
        const char *end = memchr(block, '\n', (size_t)size);
        if (end) return MIN(offset + (size_t)(end - block), file->size);
    }
    return MIN(offset, file->size);
}

uint64_t file_lines_before(const struct file_input *file, uint64_t offset)
{
    char block[1 << 16];
    uint64_t lines = 0;
    ssize_t size = 1;
    for (uint64_t done = 0; done < offset && size > 0; done += (size_t)size) {
        size = pread(file->fd, block, MIN(sizeof block, offset - done), (off_t)done);
        for (ssize_t i = 0; i < size; i++) lines += block[i] == '\n';
    }
    return lines;
}

static weir_status read_ahead(struct input *self, char *bytes, size_t room, size_t *got)
{
    struct lookahead *ahead = self->state;
    const struct file_input *file = ahead->file;
    struct input *in = self->below;
    TRY(check_interrupt(self->env));

    if (in == &file->input && file->size) {
        const uint64_t from = ahead->from + ahead->done;
        const ssize_t size =
            pread(file->fd, bytes, MIN(room, file->size - MIN(from, file->size)), (off_t)from);
        if (size < 0) return fail_errno(self->env, "read", self->name);
        *got = (size_t)size;
    } else if (ahead->done < MIN(MAX_LINE, self->env->max_memory / 16)) {
        TRY(input_need(in, ahead->done + 1));
        *got = MIN(room, input_unread(in).length - ahead->done);
        memcpy(bytes, input_unread(in).at + ahead->done, *got);
    } else {
        ahead->cut_short = true;
    }

    ahead->done += *got;
    return WEIR_OK;
}

void lookahead_open(struct lookahead *ahead, struct input *in, const struct file_input *file)
{
    *ahead = (struct lookahead){ .input = { .env = in->env,
                                            .name = in->name,
                                            .read = read_ahead,
                                            .below = in,
                                            .state = ahead },
                                 .file = file,
                                 .from = file->offset - (in->buffer.count - in->next) };
}

void lookahead_close(struct lookahead *ahead)
{
    input_close(&ahead->input);
}

uint64_t file_stamp(const struct stat *status)
{
    const uint64_t facts[] = { status->st_dev,
                               status->st_ino,
                               (uint64_t)status->st_size,
                               (uint64_t)status->st_mtim.tv_sec,
                               (uint64_t)status->st_mtim.tv_nsec,
                               (uint64_t)status->st_ctim.tv_sec,
                               (uint64_t)status->st_ctim.tv_nsec };
    return XXH3_64bits(facts, sizeof facts);
}

weir_status file_hash(const struct file_input *file, uint64_t from, uint64_t to, uint64_t *hash)
{
    const struct spool bytes = { .env = file->input.env,
                                 .on_file = true,
                                 .fd = file->fd,
                                 .path = file->input.name,
                                 .written = to };
    return spool_hash(&bytes, from, to, hash);
}
