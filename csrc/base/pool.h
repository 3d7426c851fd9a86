/* The owner of all workspace.
 *
 * Live blocks are listed in the order of their allocation, so everything since a given moment can
 * be released at once. Small released blocks are kept by size, so repeating a small call allocates
 * nothing; larger ones lie in an arena, and the largest go straight back to the system. A zeroed
 * Pool is an empty one. */
#ifndef CRO_BASE_POOL_H
#define CRO_BASE_POOL_H

#include "base/arena.h"

enum { POOL_SIZE_CLASSES = 12 };

typedef uint64_t Scope;

typedef struct {
    struct Block *newest;
    struct Block *free_blocks[POOL_SIZE_CLASSES];
    struct Block *slab; /* the newest; its capacity is what is still uncut */
    Arena arena;
    Scope allocations;
    bool frugal; /* keeps no freed blocks, slabs or arena; to be changed only in an empty pool */
} Pool;

/* Both return NULL when memory runs out; pool_grow then leaves the old block alive. */
INTERNAL void *pool_allocate(Pool *pool, size_t bytes);
INTERNAL void *pool_grow(Pool *pool, void *memory, size_t bytes);

/* Sets aside room for a few hundred tiny blocks; false when memory runs out. */
INTERNAL bool pool_add_slab(Pool *pool);

INTERNAL void pool_release(Pool *pool, void *memory);
INTERNAL void pool_release_since(Pool *pool, Scope scope);
/* Returns to the system what is large and not in use. With `expects_more` it keeps up to 33 MB,
 * since fresh pages would cost a call of that size a tenth of its time. */
INTERNAL void pool_trim(Pool *pool, bool expects_more);
/* Returns every block to the system. */
INTERNAL void pool_drain(Pool *pool);

#endif
