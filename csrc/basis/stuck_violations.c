#include "basis/stuck_violations.h"

enum { MOST_ABSORPTIONS = 100, LEAST_GAIN = 4 };

/* The place in `rates` that can take the most, and clearly more than `own`; or NONE. */
static Int best_absorber(const Vector *rates, const Real *tolerance, Int places, Real own) {
    Int best = NONE;
    Real most = LEAST_GAIN * own;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        if (k < places && real_abs(rates->value[k]) * tolerance[k] > most) {
            most = real_abs(rates->value[k]) * tolerance[k];
            best = k;
        }
    }
    return best;
}

void absorb_value_shortfalls(Basis *basis, const Bounded *values) {
    int left = MOST_ABSORPTIONS;
    for (Int k = 0; left > 0 && k < basis->n + basis->m; k++) {
        const Real missing = shortfall(values, k);
        if (missing == 0 || !in_basis(basis, k))
            continue;
        left--;
        basis_invert_row(basis, k);
        const Int i = best_absorber(&basis->inverse_row, values->tolerance + basis->n, basis->m,
                                    values->tolerance[k]);
        if (i != NONE) {
            vector_append(&basis->rhs, i, missing / basis->inverse_row.value[i]);
            basis_solve(basis, true);
            advance(values->value, &basis->column, -1);
        }
    }
}

void absorb_multiplier_shortfalls(Basis *basis, const Bounded *multipliers) {
    int left = MOST_ABSORPTIONS;
    for (Int k = 0; left > 0 && k < basis->n + basis->m; k++) {
        const Real missing = shortfall(multipliers, k);
        if (missing == 0 || in_basis(basis, k))
            continue;
        left--;
        const Vector *column = tableau_column(basis, k);
        const Int j =
            best_absorber(column, multipliers->tolerance, basis->n, multipliers->tolerance[k]);
        if (j != NONE)
            advance(multipliers->value, tableau_row(basis, j), -missing / column->value[j]);
    }
}
