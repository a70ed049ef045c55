/* The natives of `Streams`. */
#include "runtime/internal.h"
#include "runtime/natives/system.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_SIZE = 64 << 10 };

/* One that does not block is waited for, since the program cannot tell. */
static bool should_retry(int descriptor)
{
    return errno == EINTR ||
           (errno == EAGAIN && poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1) != 0);
}

/* Whatever is ready, which is nothing at the end or after a failure. */
ToilWord toil_descriptor_read(int64_t descriptor)
{
    if (descriptor == STDIN_FILENO)
        toil_output_flush();
    char chunk[CHUNK_SIZE];
    ssize_t count;
    do
        count = read((int)descriptor, chunk, sizeof chunk);
    while (count < 0 && should_retry((int)descriptor));
    toil_system_error = count < 0 ? errno : 0;
    return toil_string_from(chunk, count < 0 ? 0 : (size_t)count);
}

void toil_descriptor_close(int64_t descriptor)
{
    close((int)descriptor);
}

/* An open writer. It uses C's streams because a run-time error flushes those. */
typedef struct Channel {
    struct Channel *next, **link; /* among those that are open */
    FILE *file;
    int error;
    bool has_told_error;
    char name[];
} Channel;

static Channel *open_channels;

static void note_failure(Channel *channel, bool has_failed)
{
    if (has_failed && !channel->error)
        channel->error = errno;
}

int64_t toil_channel_flush(Channel *channel)
{
    note_failure(channel, channel->file && fflush(channel->file) != 0);
    channel->has_told_error = channel->error != 0;
    return channel->error;
}

static void flush_open_channels(int status, void *unused)
{
    (void)status;
    (void)unused;
    for (Channel *channel = open_channels; channel; channel = channel->next)
        if (!channel->has_told_error && toil_channel_flush(channel))
            toil_stop_because(NULL, 0, "cannot write %s: %s", channel->name,
                              strerror(channel->error));
}

Channel *toil_channel_open(int64_t descriptor, ToilWord name)
{
    static bool is_registered;
    if (!is_registered)
        is_registered = on_exit(flush_open_channels, NULL) == 0;

    size_t length = (size_t)toil_string_length(name);
    Channel *channel = toil_allocate_plain(1, sizeof *channel + length + 1);
    memcpy(channel->name, toil_string_bytes(name), length);
    channel->file = fdopen((int)descriptor, "w");
    note_failure(channel, !channel->file);

    channel->link = &open_channels;
    channel->next = open_channels;
    if (channel->next)
        channel->next->link = &channel->next;
    open_channels = channel;
    return channel;
}

void toil_channel_write(Channel *channel, ToilWord text)
{
    size_t length = (size_t)toil_string_length(text);
    if (!channel->error)
        note_failure(channel,
                     fwrite_unlocked(toil_string_bytes(text), 1, length, channel->file) != length);
}

int64_t toil_channel_close(Channel *channel)
{
    note_failure(channel, channel->file && fclose(channel->file) != 0);
    *channel->link = channel->next;
    if (channel->next)
        channel->next->link = channel->link;
    int error = channel->error;
    free(channel);
    return error;
}
