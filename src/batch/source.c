#include "batch/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { READ_SIZE = 128 * 1024, MAGIC_LENGTH = 6, GZIP_ONLY = 16 + MAX_WBITS };

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

void source_init(Source *source, Pool *pool, SourceHooks hooks, Error *error)
{
    *source = (Source){.hooks = hooks,
                       .descriptor = -1,
                       .error = error,
                       .packed.pool = pool,
                       .pending.pool = pool};
}

static bool wait_for_input(Source *source)
{
    struct pollfd watched[] = {{source->descriptor, POLLIN, 0}, {source->hooks.stop, POLLIN, 0}};
    int ready = poll(watched, COUNT_OF(watched), 0);
    if (ready == 0)
        source->hooks.idle(source->hooks.owner);
    while (ready == 0 || (ready < 0 && errno == EINTR))
        ready = poll(watched, COUNT_OF(watched), -1);
    if (ready < 0)
        return fail_system(source->error, "read", source->name);
    return watched[1].revents == 0 || fail(source->error, ERROR_RUN, "reading was stopped");
}

static bool read_file(Source *source, Buffer *out)
{
    char *room = buffer_reserve(out, READ_SIZE);
    if (room == NULL)
        return fail_memory(source->error);
    while (source->error->kind == ERROR_NONE && wait_for_input(source)) {
        const ssize_t count = read(source->descriptor, room, READ_SIZE);
        if (count >= 0) {
            out->length += (size_t)count;
            source->consumed += (size_t)count;
            return count > 0;
        }
        if (errno != EINTR && errno != EAGAIN)
            return fail_system(source->error, "read", source->name);
    }
    return false;
}

static void point_inflater(Source *source)
{
    source->inflater.next_in = (Bytef *)source->packed.data;
    source->inflater.avail_in = (uInt)source->packed.length;
}

/* False at the end of the file. Tape blocking pads a file with NULs after its last member. */
static bool refill_inflater(Source *source)
{
    z_stream *inflater = &source->inflater;
    for (;;) {
        for (; !source->inside_member && inflater->avail_in > 0 && *inflater->next_in == 0;
             inflater->avail_in--)
            inflater->next_in++;
        if (inflater->avail_in > 0)
            return true;
        source->packed.length = 0;
        if (!read_file(source, &source->packed))
            return source->inside_member &&
                   fail(source->error, ERROR_RUN, "cannot read %s: the gzip stream is cut short",
                        source->name);
        point_inflater(source);
    }
}

static bool read_inflated(Source *source, Buffer *out)
{
    z_stream *inflater = &source->inflater;
    inflater->next_out = (Bytef *)buffer_reserve(out, READ_SIZE);
    inflater->avail_out = READ_SIZE;
    if (inflater->next_out == NULL)
        return fail_memory(source->error);
    while (inflater->avail_out == READ_SIZE) {
        if (!refill_inflater(source))
            return false;
        const int result = inflate(inflater, Z_NO_FLUSH);
        source->inside_member = result != Z_STREAM_END;
        if (result == Z_MEM_ERROR)
            return fail_memory(source->error);
        if (result != Z_OK && result != Z_STREAM_END)
            return fail(source->error, ERROR_RUN, "cannot read %s: the gzip stream is damaged (%s)",
                        source->name, inflater->msg == NULL ? "no reason given" : inflater->msg);
        if (result == Z_STREAM_END)
            (void)inflateReset(inflater);
    }
    out->length += READ_SIZE - inflater->avail_out;
    return true;
}

static bool read_plain(Source *source, Buffer *out)
{
    return source->compressed ? read_inflated(source, out) : read_file(source, out);
}

bool source_open(Source *source, const char *path)
{
    source->name = input_name(path);
    source->packed.length = source->pending.length = 0;
    /* Without O_NONBLOCK, opening a FIFO would wait where the stop descriptor cannot end it. */
    source->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (source->descriptor < 0)
        return fail_system(source->error, "read", source->name);
    for (bool more = true; more && source->packed.length < 2;)
        more = read_file(source, &source->packed);
    if (text_starts_with(buffer_text(&source->packed), "\x1F\x8B")) {
        source->inflater = (z_stream){0};
        if (inflateInit2(&source->inflater, GZIP_ONLY) != Z_OK)
            return fail_memory(source->error);
        source->compressed = source->inside_member = true;
        point_inflater(source);
    } else {
        buffer_add(&source->pending, buffer_text(&source->packed));
    }
    for (bool more = source->packed.length > 0; more && source->pending.length < MAGIC_LENGTH;)
        more = read_plain(source, &source->pending);
    source->utf16 = utf16_detect(buffer_text(&source->pending));
    return pool_check(source->pending.pool, source->error) && source->error->kind == ERROR_NONE;
}

void source_close(Source *source)
{
    if (source->compressed)
        (void)inflateEnd(&source->inflater);
    /* Nothing that was read can be lost by a failure here. */
    if (source->descriptor >= 0)
        (void)close(source->descriptor);
    source->compressed = false;
    source->descriptor = -1;
}

static bool supply_utf16(Source *source, Buffer *out)
{
    Buffer *pending = &source->pending;
    const size_t start = out->length;
    for (bool last = false; out->length == start && !last && !out->pool->exhausted;) {
        last = pending->length < 4 && !read_plain(source, pending);
        const size_t used = utf16_decode(source->utf16, buffer_text(pending), last, out);
        pending->length -= used;
        memmove(pending->data, pending->data + used, pending->length);
    }
    return out->length > start;
}

bool source_supply(void *source, Buffer *out)
{
    Source *self = source;
    if (self->utf16 != UTF16_NONE)
        return supply_utf16(self, out);
    if (self->pending.length == 0)
        return read_plain(self, out);
    buffer_add(out, buffer_text(&self->pending));
    self->pending.length = 0;
    return true;
}
