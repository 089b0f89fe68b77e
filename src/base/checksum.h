/* xxHash, compiled in. Its state can then live on the stack, which it forbids with the shared
 * library, as the size of the state may differ between versions. */
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>
