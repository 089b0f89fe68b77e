#include "stream/read/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/spool.h"

enum { READ_SIZE = 1 << 17 };

weir_status input_need(struct input *in, size_t wanted)
{
    while (in->buffer.count - in->next < wanted && !in->finished) {
        size_t got = 0;
        in->buffer.count -= in->next;
        if (in->next) memmove(in->buffer.at, in->buffer.at + in->next, in->buffer.count);
        in->next = 0;
        TRY(VEC_RESERVE(in->env, &in->buffer, in->buffer.count + READ_SIZE + INPUT_PADDING));
        TRY(in->read(in, in->buffer.at + in->buffer.count, READ_SIZE, &got));
        in->buffer.count += got;
        in->finished = !got;
        memset(in->buffer.at + in->buffer.count, 0, INPUT_PADDING);
    }
    return WEIR_OK;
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
    file->cut_short = in->env->uninterruptible = true;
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
    file->size = S_ISREG(file->status.st_mode) ? (uint64_t)file->status.st_size : 0;
    return WEIR_OK;
}

void file_close(struct file_input *file)
{
    if (file->input.env && file->fd >= 0) close(file->fd);
    input_close(&file->input);
}

void file_limit(struct file_input *file, uint64_t size)
{
    assert(!file->offset && S_ISREG(file->status.st_mode));
    file->end = size;
    file->size = MIN(file->size, size);
}

weir_status file_select(struct file_input *file, uint64_t from, uint64_t to)
{
    if (lseek(file->fd, (off_t)from, SEEK_SET) < 0)
        return fail_errno(file->input.env, "read", file->input.name);
    file->offset = from;
    file->end = to;
    file->input.buffer.count = file->input.next = 0;
    file->input.finished = false;
    return input_need(&file->input, 1);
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
