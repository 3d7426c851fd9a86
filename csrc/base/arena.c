#include "base/arena.h"

#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

/* A grain is no multiple of a page, so that arrays do not compete for places in the cache. */
enum { GRAIN = 16384 + 320, GRAINS = 2000 };

typedef struct Chunk {
    struct Chunk *next;
    char *first;
    size_t grains_taken, grains_reached;
    bool taken[GRAINS];
} Chunk;

static Chunk *chunk_create(void) {
    Chunk *chunk = malloc(sizeof(Chunk) + CACHE_LINE_BYTES + (size_t)GRAINS * GRAIN);
    if (chunk) {
        char *end = (char *)(chunk + 1);
        *chunk = (Chunk){.first = end + CACHE_LINE_BYTES - (uintptr_t)end % CACHE_LINE_BYTES};
    }
    return chunk;
}

static size_t grains_in(size_t bytes) {
    return (bytes + GRAIN - 1) / GRAIN;
}

/* The first grain from `from` on that is taken, or else is free; GRAINS if there is none. */
static size_t next_grain(const Chunk *chunk, size_t from, bool taken) {
    const bool *found = memchr(chunk->taken + from, taken, GRAINS - from);
    return found ? (size_t)(found - chunk->taken) : GRAINS;
}

/* One request for the pages of an array costs a third less than a fault on each. */
static void reach_grain(Chunk *chunk, size_t end) {
#ifdef MADV_POPULATE_WRITE
    char *from = chunk->first + chunk->grains_reached * GRAIN;
    from -= (uintptr_t)from % PAGE_BYTES;
    (void)madvise(from, (size_t)(chunk->first + end * GRAIN - from), MADV_POPULATE_WRITE);
#endif
    chunk->grains_reached = end;
}

static void mark_grains(Chunk *chunk, size_t first, size_t count, bool taken) {
    if (first + count > chunk->grains_reached)
        reach_grain(chunk, first + count);
    memset(chunk->taken + first, taken, count);
    chunk->grains_taken = taken ? chunk->grains_taken + count : chunk->grains_taken - count;
}

void *arena_take(Arena *arena, size_t bytes) {
    const size_t count = grains_in(bytes);
    for (; *arena || (*arena = chunk_create()) != NULL; arena = &(*arena)->next) {
        for (size_t end = 0; end < GRAINS;) {
            const size_t first = next_grain(*arena, end, false);
            end = next_grain(*arena, first, true);
            if (end - first >= count) {
                mark_grains(*arena, first, count, true);
                return (*arena)->first + first * GRAIN;
            }
        }
    }
    return NULL;
}

/* Moves on to the chunk that holds the memory, and returns its grain there. */
static size_t find_grain(Arena *arena, const void *memory) {
    while ((uintptr_t)memory - (uintptr_t)(*arena)->first >= (size_t)GRAINS * GRAIN)
        *arena = (*arena)->next;
    return (size_t)((const char *)memory - (*arena)->first) / GRAIN;
}

void arena_give_back(Arena arena, void *memory, size_t bytes) {
    const size_t first = find_grain(&arena, memory);
    mark_grains(arena, first, grains_in(bytes), false);
}

bool arena_extend(Arena arena, void *memory, size_t bytes, size_t wanted) {
    const size_t first = find_grain(&arena, memory), end = first + grains_in(bytes);
    const bool fits = next_grain(arena, end, true) >= first + grains_in(wanted);
    if (fits)
        mark_grains(arena, end, grains_in(wanted) - grains_in(bytes), true);
    return fits;
}

void arena_trim(Arena *arena, bool keeps_first) {
    if (keeps_first && *arena)
        arena = &(*arena)->next;
    while (*arena) {
        Chunk *chunk = *arena;
        if (chunk->grains_taken == 0) {
            *arena = chunk->next;
            free(chunk);
        } else {
            arena = &chunk->next;
        }
    }
}
