/* A way for bytes to travel, in order, between two copies of this program. */
#pragma once

#include "base/env.h"

/* Its owner embeds it as a first member. */
struct channel {
    weir_status (*send)(struct channel *self, const char *bytes, size_t size);
    /* Waits for at least one byte, and gives at most `room`. */
    weir_status (*receive)(struct channel *self, char *bytes, size_t room, size_t *got);
};
