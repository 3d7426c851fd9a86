/* Memory for large arrays, cut from a few chunks.
 *
 * The first touch of a page costs several times what filling it does, and a call's arrays come and
 * go. So their places are used again. A NULL list is an empty arena. */
#ifndef CRO_BASE_ARENA_H
#define CRO_BASE_ARENA_H

#include "base/types.h"

enum { LARGEST_IN_ARENA = 12 << 20, PAGE_BYTES = 4096 };

typedef struct Chunk *Arena;

/* NULL when memory runs out. Other calls must repeat the size. */
INTERNAL void *arena_take(Arena *arena, size_t bytes);
INTERNAL void arena_give_back(Arena arena, void *memory, size_t bytes);
/* Returns whether there was room where it lies. */
INTERNAL bool arena_extend(Arena arena, void *memory, size_t bytes, size_t wanted);
/* Returns the empty chunks to the system, but for the first if that is to be used again. */
INTERNAL void arena_trim(Arena *arena, bool keeps_first);

#endif
