#include "linalg/rank/modular.h"

enum { PRIME_BITS = 31, DIGIT_BITS = 24 };
#define PRIME (((uint64_t)1 << PRIME_BITS) - 1)

/* Multiplying by a power of two only rotates the bits of a residue. */
static uint64_t residue_of(Real number) {
    int exponent;
    (void)frexp((double)number, &exponent);
    uint64_t residue = 0;
    for (Real rest = real_abs(number) / (Real)ldexp(0.5, exponent) / 2; rest > 0 && rest <= 1;) {
        rest *= (Real)(1 << DIGIT_BITS);
        const int64_t digit = (int64_t)rest;
        rest -= (Real)digit;
        residue = ((residue << DIGIT_BITS) + (uint64_t)digit) % PRIME;
        exponent -= DIGIT_BITS;
    }
    residue = (residue << (exponent % PRIME_BITS + PRIME_BITS) % PRIME_BITS) % PRIME;
    return number < 0 ? (PRIME - residue) % PRIME : residue;
}

bool is_surely_independent(Run *run, const Sparse *lines) {
    const double most_operations = 1e7;
    const size_t count = (size_t)lines->lines, width = (size_t)lines->width;
    if (count > width || (double)count * (double)count * (double)width > most_operations)
        return false;
    const Scope scope = scope_open(run);
    uint64_t *dense = NEW_ZEROED(run, uint64_t, (int64_t)(count * width));
    for (Int i = 0; i < lines->lines; i++)
        FOR_ENTRIES (e, lines, i)
            dense[(size_t)i * width + (size_t)lines->index[e]] = residue_of(lines->value[e]);
    size_t rank = 0;
    for (; rank < count; rank++) {
        const uint64_t *pivots = dense + rank * width;
        size_t first = 0;
        while (first < width && pivots[first] == 0)
            first++;
        if (first == width)
            break;
        for (uint64_t *line = dense + (rank + 1) * width; line < dense + count * width;
             line += width) {
            const uint64_t factor = PRIME - line[first];
            for (size_t k = 0; factor != PRIME && k < width; k++)
                line[k] = (line[k] * pivots[first] + factor * pivots[k]) % PRIME;
        }
    }
    scope_close(run, scope);
    return rank == count;
}
