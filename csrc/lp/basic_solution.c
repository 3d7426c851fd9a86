#include "lp/basic_solution.h"

void simplex_solve_values(Tableau *tableau) {
    const Point *point = tableau->point;
    for (Int k = 0; k < tableau->size; k++) {
        if (point->status[k] == INACTIVE)
            continue;
        if (in_basis(&tableau->basis, k))
            tableau_set_status(tableau, k, INACTIVE);
        else
            point->value[k] = active_bound(tableau->model, k, point->status[k]);
    }
    basis_solve_values(&tableau->basis, NULL, point->value);
}

void simplex_solve_multipliers(Tableau *tableau) {
    enum { MOST_ROUNDS = 5 };
    const Model *model = tableau->model;
    Basis *basis = &tableau->basis;
    Real *z = tableau->dual.value, *y = z + model->n, last_change = UNLIMITED;
    for (Int k = 0; k < tableau->size; k++)
        if (in_basis(basis, k))
            z[k] = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        for (Int j = 0; j < model->n; j++)
            if (in_basis(basis, j))
                vector_append(&basis->rhs, j, reduced_cost(model, tableau->point, j));
        basis_solve_transposed(basis, true);
        Real change = 0;
        for (Int k = 0; k < basis->inverse_row.count; k++) {
            const Int i = basis->inverse_row.index[k];
            if (!in_basis(basis, model->n + i)) {
                y[i] += basis->inverse_row.value[i];
                change =
                    real_max(change, real_abs(basis->inverse_row.value[i]) / (1 + real_abs(y[i])));
            }
        }
        if (refinement_is_done(change, last_change))
            break;
        last_change = change;
    }
    for (Int j = 0; j < model->n; j++)
        if (!in_basis(basis, j))
            z[j] = model->cost[j] - line_dot(&model->columns, j, y);
    run_work(tableau->run, 3 * (int64_t)sparse_entries(&model->columns));
}
