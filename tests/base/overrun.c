/* Misuses the pool on purpose. tests/sanitize.sh expects AddressSanitizer to stop each misuse.
 *   overrun BYTES within|before|after|closed|grown */
#include "foundation.c"

int main(int count, char **words) {
    if (count != 3)
        return 2;
    Pool pool = {0};
    const ptrdiff_t bytes = strtol(words[1], NULL, 10);
    const char *where = words[2];
    volatile char *array = pool_allocate(&pool, (size_t)bytes / (strcmp(where, "grown") ? 1 : 4));
    array = pool_grow(&pool, (void *)array, (size_t)bytes);
    (void)pool_allocate(&pool, (size_t)bytes);
    if (strcmp(where, "closed") == 0)
        pool_release_since(&pool, 0);
    const bool past = strcmp(where, "after") == 0 || strcmp(where, "grown") == 0;
    array[past ? bytes : strcmp(where, "before") == 0 ? -1 : bytes - 1] = 1;
    pool_drain(&pool);
    return 0;
}
