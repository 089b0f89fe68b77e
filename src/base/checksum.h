/* xxHash, with its state visible so that it can live on the stack. */
#pragma once

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>
