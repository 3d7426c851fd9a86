#include "basis/push_batches.h"

enum { SMALLEST_BATCH = 100, SHORTEST_LIST = 400 };

/* Returns how many are left in the list. It stops trying once most of its solves go to waste. */
static Int push_batch(Int *pending, Int count, Push *push, void *context) {
    Int left = 0;
    bool trying = true;
    for (Int k = 0; k < count; k++) {
        if (!trying || !push(context, pending[k])) {
            pending[left++] = pending[k];
            trying = trying && left < SMALLEST_BATCH / 2 + 2 * (k + 1 - left);
        }
    }
    return left;
}

void push_all(Basis *basis, Int *pending, Int count, Push *push, void *context) {
    for (bool worthwhile = true; worthwhile && count >= SHORTEST_LIST;) {
        const Scope scope = scope_open(basis->run);
        const Int before = count;
        basis_open_batch(basis);
        count = push_batch(pending, count, push, context);
        basis_close_batch(basis);
        scope_close(basis->run, scope);
        worthwhile =
            before - count >= int_max(SMALLEST_BATCH, int_min(basis->lu.update_limit, before / 8));
    }
    for (Int k = 0; k < count; k++)
        push(context, pending[k]);
}
