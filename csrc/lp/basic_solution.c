#include "lp/basic_solution.h"

/* Only a basic entry may be beyond its bounds, since a violation is mended by leaving the basis. An
 * edit can move a bound past an inactive entry that is not basic, which is then held on it. */
static inline void hold_if_outside(Tableau *tableau, Int k) {
    const Model *model = tableau->model;
    const Real value = tableau->point->value[k];
    if ((value < model->lower[k] || value > model->upper[k]) && !in_basis(&tableau->basis, k)) {
        tableau_set_status(tableau, k, nearer_side(model, k, value));
        tableau->point->pinned[k] = false;
    }
}

void simplex_solve_values(Tableau *tableau) {
    const Point *point = tableau->point;
    for (Int k = 0; k < tableau->size; k++) {
        if (point->status[k] == INACTIVE)
            hold_if_outside(tableau, k);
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
    for (Int k = 0; k < tableau->size; k++)
        if (in_basis(&tableau->basis, k))
            tableau->dual.value[k] = 0;
    basis_solve_multipliers(&tableau->basis, tableau->model->cost, tableau->dual.value);
}

void simplex_shift_values(Tableau *tableau) {
    Basis *basis = &tableau->basis;
    const Point *point = tableau->point;
    for (Int k = 0; k < tableau->size; k++) {
        if (point->status[k] == INACTIVE)
            hold_if_outside(tableau, k);
        if (point->status[k] == INACTIVE)
            continue;
        const Real bound = active_bound(tableau->model, k, point->status[k]),
                   shift = bound - point->value[k];
        point->value[k] = bound;
        if (shift != 0)
            basis_add_to_rhs(basis, k, shift);
    }
    vector_reindex(&basis->rhs, basis->m);
    basis_solve(basis, false);
    advance(point->value, &basis->column, 1);
}
