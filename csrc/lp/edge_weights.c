#include "lp/edge_weights.h"

#define MEAN_SQUARE ((Real)7 / 12) /* of run_random_signed */

/* The products of all the edges with one random vector. */
static const Vector *probe_edges(Basis *basis, TableauSide side) {
    if (side == BY_ROWS) {
        for (Int i = 0; i < basis->m; i++)
            vector_append(&basis->rhs, i, run_random_signed(basis->run));
        basis_solve(basis, false);
        return &basis->column;
    }
    for (Int k = 0; k < basis->n + basis->m; k++)
        if (in_basis(basis, k))
            vector_append(&basis->rhs, k, run_random_signed(basis->run));
    basis_solve_transposed(basis, false);
    basis_price(basis);
    return &basis->row;
}

void estimate_edge_weights(Basis *basis, TableauSide side, Real *weight) {
    for (Int k = 0; k < basis->n + basis->m; k++)
        weight[k] = side == BY_COLUMNS;
    for (int round = 0; round < PROBES; round++) {
        const Vector *products = probe_edges(basis, side);
        for (Int e = 0; e < products->count; e++) {
            const Int k = products->index[e];
            weight[k] += products->value[k] * products->value[k] * (1 / (PROBES * MEAN_SQUARE));
        }
    }
}

int64_t work_to_estimate_edges(const Basis *basis, TableauSide side) {
    const int64_t dense_order = basis->lu.block.factors.order;
    const int64_t solve =
        basis->lu.sparse_entries + dense_order * dense_order / 4 + 6 * (int64_t)basis->m;
    const int64_t pricing = sparse_entries(basis->rows) + 4 * (int64_t)basis->n;
    return PROBES * (solve + (side == BY_COLUMNS ? pricing : 0));
}
