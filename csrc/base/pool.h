/* The owner of all workspace.
 *
 * Live blocks are listed in the order of their allocation, so everything since a given moment can
 * be released at once. Small released blocks are kept by size, so repeating a small call allocates
 * nothing; large ones go straight back to the system. A zeroed Pool is an empty one. */
#ifndef CRO_BASE_POOL_H
#define CRO_BASE_POOL_H

#include "base/types.h"

enum { POOL_SIZE_CLASSES = 12 };

typedef uint64_t Scope;

typedef struct {
    struct Block *newest;
    struct Block *spare[POOL_SIZE_CLASSES];
    Scope allocations;
    bool frugal; /* keep no spare blocks */
} Pool;

/* Both return NULL when memory runs out; pool_grow then leaves the old block alive. */
INTERNAL void *pool_allocate(Pool *pool, size_t bytes);
INTERNAL void *pool_grow(Pool *pool, void *memory, size_t bytes);

INTERNAL void pool_release_since(Pool *pool, Scope scope);
/* Returns every block to the system. */
INTERNAL void pool_drain(Pool *pool);

#endif
