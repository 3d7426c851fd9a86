#include "basis/spreading.h"

enum { MOST_SPREADS = 1000 };

/* Fills the basis's rhs with the changes to the first `places` entries that make their product with
 * `rates` equal to `missing`, less the part that a tolerance of `own` takes. Returns how many
 * tolerances that makes each. */
static Real share_out(Basis *basis, const Vector *rates, const Real *tolerance, Int places,
                      Real own, Real missing) {
    const Int peak = vector_peak(rates);
    const Real noise = peak == NONE ? 0 : PIVOT_TOLERANCE * real_abs(rates->value[peak]);
    Real total = own;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        if (k < places && real_abs(rates->value[k]) > noise) {
            total += real_abs(rates->value[k]) * tolerance[k];
            vector_append(&basis->rhs, k, rates->value[k] > 0 ? tolerance[k] : -tolerance[k]);
        }
    }
    for (Int e = 0; e < basis->rhs.count; e++)
        basis->rhs.value[basis->rhs.index[e]] *= missing / total;
    return total > 0 ? missing / total : 0;
}

void spread_value_shortfalls(Basis *basis, const Bounded *values) {
    int spreads = 0;
    Real accepted = 1;
    for (Int k = 0; spreads < MOST_SPREADS && k < basis->n + basis->m; k++) {
        const Real missing = shortfall(values, k);
        if (real_abs(missing) <= accepted * values->tolerance[k] || !in_basis(basis, k))
            continue;
        spreads++;
        basis_invert_row(basis, k);
        const Real share = share_out(basis, &basis->inverse_row, values->tolerance + basis->n,
                                     basis->m, 0, missing);
        accepted = real_max(accepted, real_abs(share));
        basis_solve(basis, true);
        advance(values->value, &basis->column, -1);
    }
}

void spread_multiplier_shortfalls(Basis *basis, const Bounded *multipliers) {
    int spreads = 0;
    Real accepted = 1;
    for (Int k = 0; spreads < MOST_SPREADS && k < basis->n + basis->m; k++) {
        const Real missing = shortfall(multipliers, k);
        if (real_abs(missing) <= accepted * multipliers->tolerance[k] || in_basis(basis, k))
            continue;
        spreads++;
        const Real own = k < basis->n ? multipliers->tolerance[k] : 0;
        const Real share = share_out(basis, tableau_column(basis, k), multipliers->tolerance,
                                     basis->n, own, missing);
        accepted = real_max(accepted, real_abs(share));
        multipliers->value[k] += own * share;
        basis_solve_transposed(basis, true);
        basis_price(basis);
        advance(multipliers->value, &basis->row, -1);
    }
}
