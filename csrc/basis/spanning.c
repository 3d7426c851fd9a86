#include "basis/spanning.h"

#include "basis/conditioning.h"
#include "basis/dual_push.h"

bool select_spanning(Tableau *tableau, Real rank_tolerance) {
    const Status *status = tableau->point->status;
    const LuRule rule = {.rank_tolerance = real_max(RANK_TOLERANCE, rank_tolerance),
                         .least_row_size = (Real)DBL_MIN};
    return select_inactive(&tableau->basis, status, rule) ||
           secure_independence(&tableau->basis, status) != NONE;
}

bool has_active_in_basis(const Tableau *tableau) {
    for (Int k = 0; k < tableau->size; k++)
        if (in_basis(&tableau->basis, k) && tableau->point->status[k] != INACTIVE)
            return true;
    return false;
}

/* Exchanges for the rank may leave more to push. */
bool push_to_secure_basis(Tableau *tableau, const Real *weight) {
    enum { MOST_ROUNDS = 6 };
    Basis *basis = &tableau->basis;
    const Status *status = tableau->point->status;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        /* A pivot that left the basis unsound is not taken again. */
        if (!push_duals(tableau, round < 2 ? RANK_TOLERANCE : PIVOT_TOLERANCE, weight))
            return false;
        const int64_t repairs = basis->repairs;
        const Int for_span = secure_span(basis, status);
        if (for_span == NONE)
            return false;
        if (basis->repairs == repairs && basis_is_sound(basis))
            return true;
        if (secure_independence(basis, status) == NONE)
            return false;
    }
    return false;
}
