/* Blocks of every size, made, grown and released at random, never overlap or lose their bytes. */
#include "foundation.c"

#include "support.h"

enum { MOST_BLOCKS = 40, STRIDE = 4093 };

typedef struct {
    unsigned char *memory;
    size_t bytes;
    Scope birth;
} Held;

static size_t random_bytes(Run *run) {
    return (size_t)exp2(50 * ((double)run_random(run) - 0.5));
}

static void paint(Held held, bool check) {
    for (size_t k = 0; k < held.bytes; k += STRIDE) {
        CHECK(!check || held.memory[k] == (unsigned char)held.birth);
        held.memory[k] = (unsigned char)held.birth;
    }
}

int main(void) {
    Pool pool = {0};
    Run run = {0};
    Held held[MOST_BLOCKS];
    int count = 0;
    for (int step = 0; step < 1500; step++) {
        const double choice = 2 * (double)run_random(&run) - 1;
        const int k = (int)((2 * run_random(&run) - 1) * count);
        if (count == MOST_BLOCKS || (count > 0 && choice < 0.05)) {
            pool_release_since(&pool, held[count = k].birth);
            pool_trim(&pool, step % 2 == 0);
        } else if (count > 0 && choice < 0.12) {
            pool_release(&pool, held[k].memory);
            memmove(held + k, held + k + 1, (size_t)(--count - k) * sizeof *held);
        } else if (count > 0 && choice < 0.4) {
            const size_t bytes = held[k].bytes + random_bytes(&run) / 4;
            CHECK((held[k].memory = pool_grow(&pool, held[k].memory, bytes)) != NULL);
            paint(held[k], true);
            held[k].bytes = bytes;
            paint(held[k], false);
        } else {
            held[count] = (Held){NULL, random_bytes(&run), pool.allocations};
            CHECK((held[count].memory = pool_allocate(&pool, held[count].bytes)) != NULL);
            CHECK((uintptr_t)held[count].memory % 16 == 0);
            paint(held[count++], false);
        }
        for (int other = 0; step % 10 == 0 && other < count; other++)
            paint(held[other], true);
    }
    pool_release_since(&pool, 0);
    CHECK(pool_allocate(&pool, LARGEST_IN_ARENA) != NULL);
    pool_release_since(&pool, 0);
    pool_trim(&pool, true);
    CHECK(pool.arena != NULL);
    pool_trim(&pool, false);
    CHECK(pool.arena == NULL);
    pool_drain(&pool);
    return 0;
}
