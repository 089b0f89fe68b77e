#include "mpi/link.h"

#include <mpi.h>

/* Long enough to hide a network's delay, and short enough to stay in the cache. */
enum { LONGEST_MESSAGE = 1 << 20 };

static weir_status send_bytes(struct channel *channel, const char *bytes, size_t size)
{
    struct link *link = (struct link *)channel;

    for (size_t done = 0; done < size; done += LONGEST_MESSAGE) {
        const int length = (int)MIN(size - done, LONGEST_MESSAGE);
        MPI_Send(bytes + done, length, MPI_BYTE, link->peer, 0, MPI_COMM_WORLD);
    }
    link->sent += size;
    return WEIR_OK;
}

static weir_status await_message(struct link *link)
{
    MPI_Status status;
    int length;

    TRY(VEC_RESERVE(link->env, &link->message, LONGEST_MESSAGE));
    MPI_Recv(link->message.at, LONGEST_MESSAGE, MPI_BYTE, link->peer, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);

    link->message.count = (size_t)length;
    link->taken = 0;
    return WEIR_OK;
}

static weir_status receive_bytes(struct channel *channel, char *bytes, size_t room, size_t *got)
{
    struct link *link = (struct link *)channel;
    if (link->taken == link->message.count) TRY(await_message(link));

    *got = MIN(room, link->message.count - link->taken);
    memcpy(bytes, link->message.at + link->taken, *got);
    link->taken += *got;
    return WEIR_OK;
}

struct link link_to(struct env *env, int peer)
{
    return (struct link){ .channel = { send_bytes, receive_bytes }, .env = env, .peer = peer };
}

void link_close(struct link *link)
{
    VEC_FREE(&link->message);
}
