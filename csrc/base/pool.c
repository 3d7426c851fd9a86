#include "base/pool.h"

#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

/* AddressSanitizer knows nothing of our blocks. Under it, each payload has a poisoned gap on both
 * sides, and is poisoned once it is released. A block's capacity includes the gaps. */
#ifndef __has_feature
#define __has_feature(feature) 0 /* NOLINT(bugprone-reserved-identifier) */
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
enum { GAP = 32 };
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
enum { GAP = 0 };
#endif

/* The header of an allocation; its size keeps the payload aligned for any Real. */
typedef struct Block {
    _Alignas(16) struct Block *older;
    struct Block *newer;
    size_t capacity;
    Scope birth;
} Block;

/* Tiny blocks are cut from slabs. One by one they would lie scattered over the heap's pages. */
enum { SMALLEST_BLOCK = 64, LARGEST_IN_SLAB = 4096, SLAB_SIZE = 32768 };

/* POOL_SIZE_CLASSES or more for a block that is not worth keeping. */
static int size_class(const Pool *pool, size_t bytes) {
    int size = pool->frugal ? POOL_SIZE_CLASSES : 0;
    while (size < POOL_SIZE_CLASSES && (size_t)SMALLEST_BLOCK << size < bytes)
        size++;
    return size;
}

static bool belongs_in_arena(const Pool *pool, size_t bytes) {
    return !pool->frugal && bytes > (size_t)SMALLEST_BLOCK << (POOL_SIZE_CLASSES - 1) &&
           bytes <= LARGEST_IN_ARENA;
}

/* A block of its own from the system, or a longer one in place of an old one. Only the largest ask
 * for huge pages: a virtual machine is slow to provide them, which a short call cannot make up for.
 */
static Block *reallocate_block(Block *old, size_t bytes) {
    Block *block = realloc(old, sizeof(Block) + bytes);
#ifdef MADV_HUGEPAGE
    /* From the start of its page: advice on a part would split the mapping, and realloc could then
     * no longer move it without a copy. */
    const size_t lead = (uintptr_t)block % PAGE_BYTES;
    if (block && bytes > LARGEST_IN_ARENA)
        (void)madvise((char *)block - lead, lead + sizeof(Block) + bytes, MADV_HUGEPAGE);
#endif
    return block;
}

bool pool_add_slab(Pool *pool) {
    Block *slab = malloc(sizeof(Block) + SLAB_SIZE);
    if (!slab)
        return false;
    *slab = (Block){.older = pool->slab, .capacity = SLAB_SIZE};
    pool->slab = slab;
    return true;
}

static Block *cut_from_slab(Pool *pool, size_t bytes) {
    const size_t needed = sizeof(Block) + bytes;
    if ((!pool->slab || pool->slab->capacity < needed) && !pool_add_slab(pool))
        return NULL;
    void *place = (char *)(pool->slab + 1) + (SLAB_SIZE - pool->slab->capacity);
    pool->slab->capacity -= needed;
    return place;
}

static Block *obtain_block(Pool *pool, size_t bytes) {
    const int size = size_class(pool, bytes);
    if (size < POOL_SIZE_CLASSES) {
        Block *reused = pool->free_blocks[size];
        if (reused) {
            pool->free_blocks[size] = reused->older;
            return reused;
        }
        bytes = (size_t)SMALLEST_BLOCK << size;
    }
    if (bytes > LARGEST_IN_ARENA) /* idle chunks would only add to the peak */
        arena_trim(&pool->arena, true);
    Block *block = !pool->frugal && bytes <= LARGEST_IN_SLAB ? cut_from_slab(pool, bytes)
                   : belongs_in_arena(pool, bytes) ? arena_take(&pool->arena, sizeof(Block) + bytes)
                                                   : reallocate_block(NULL, bytes);
    if (block) {
        ASAN_UNPOISON_MEMORY_REGION(block, sizeof(Block));
        block->capacity = bytes;
    }
    return block;
}

static void retire_block(Pool *pool, Block *block) {
    const int size = size_class(pool, block->capacity);
    ASAN_POISON_MEMORY_REGION(block + 1, block->capacity);
    if (size < POOL_SIZE_CLASSES) {
        block->older = pool->free_blocks[size];
        pool->free_blocks[size] = block;
    } else if (belongs_in_arena(pool, block->capacity)) {
        arena_give_back(pool->arena, block, sizeof(Block) + block->capacity);
    } else {
        free(block);
    }
}

/* Points the block's neighbours at it, and returns its payload. */
static void *link_block(Pool *pool, Block *block, size_t bytes) {
    if (block->older)
        block->older->newer = block;
    if (block->newer)
        block->newer->older = block;
    else
        pool->newest = block;
    char *payload = (char *)(block + 1) + GAP;
    ASAN_POISON_MEMORY_REGION(block + 1, block->capacity);
    ASAN_UNPOISON_MEMORY_REGION(payload, bytes);
    return payload;
}

void *pool_allocate(Pool *pool, size_t bytes) {
    Block *block = obtain_block(pool, bytes + GAP + GAP);
    if (!block)
        return NULL;
    block->older = pool->newest;
    block->newer = NULL;
    block->birth = pool->allocations++;
    return link_block(pool, block, bytes);
}

static Block *block_of(void *memory) {
    return (Block *)(void *)((char *)memory - GAP) - 1;
}

void *pool_grow(Pool *pool, void *memory, size_t wanted) {
    Block *old = block_of(memory);
    size_t bytes = wanted + GAP + GAP;
    if (bytes <= old->capacity) {
        ASAN_UNPOISON_MEMORY_REGION(memory, wanted);
        return memory;
    }
    Block *block;
    const bool in_arena = belongs_in_arena(pool, old->capacity);
    if (in_arena && belongs_in_arena(pool, bytes) &&
        arena_extend(pool->arena, old, sizeof(Block) + old->capacity, sizeof(Block) + bytes)) {
        block = old;
    } else if (in_arena || size_class(pool, old->capacity) < POOL_SIZE_CLASSES) {
        block = obtain_block(pool, bytes);
        if (!block)
            return NULL;
        bytes = block->capacity;
        ASAN_UNPOISON_MEMORY_REGION(old + 1, old->capacity);
        ASAN_UNPOISON_MEMORY_REGION(block + 1, old->capacity);
        memcpy(block, old, sizeof(Block) + old->capacity);
        retire_block(pool, old);
    } else {
        block = reallocate_block(old, bytes);
        if (!block)
            return NULL;
    }
    block->capacity = bytes;
    return link_block(pool, block, wanted);
}

void pool_release(Pool *pool, void *memory) {
    Block *block = block_of(memory);
    if (block->older)
        block->older->newer = block->newer;
    *(block->newer ? &block->newer->older : &pool->newest) = block->older;
    retire_block(pool, block);
}

void pool_release_since(Pool *pool, Scope scope) {
    Block *block = pool->newest;
    while (block && block->birth >= scope) {
        Block *older = block->older;
        retire_block(pool, block);
        block = older;
    }
    pool->newest = block;
    if (block)
        block->newer = NULL;
}

void pool_trim(Pool *pool, bool expects_more) {
    arena_trim(&pool->arena, expects_more);
}

void pool_drain(Pool *pool) {
    pool_release_since(pool, 0);
    pool_trim(pool, false);
    for (int size = 0; size < POOL_SIZE_CLASSES; size++) {
        while (pool->free_blocks[size]) {
            Block *block = pool->free_blocks[size];
            pool->free_blocks[size] = block->older;
            if (block->capacity > LARGEST_IN_SLAB)
                free(block);
        }
    }
    while (pool->slab) {
        Block *slab = pool->slab;
        pool->slab = slab->older;
        free(slab);
    }
}
