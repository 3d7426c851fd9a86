#include "basis/tableau.h"

void tableau_create(Tableau *tableau, Run *run, const Model *model, Point *point,
                    const Settings *settings) {
    const Int size = model->n + model->m;
    *tableau = (Tableau){.run = run, .size = size};
    basis_create(&tableau->basis, run, &model->columns, &model->rows, settings);
    tableau->primal.tolerance = NEW(run, Real, size);
    tableau->dual.lower = NEW(run, Real, size);
    tableau->dual.upper = NEW(run, Real, size);
    tableau->dual.tolerance = NEW(run, Real, size);
    tableau_load(tableau, model, point);
}

void tableau_load(Tableau *tableau, const Model *model, Point *point) {
    tableau->model = model;
    tableau->point = point;
    tableau->primal =
        (Bounded){point->value, model->lower, model->upper, tableau->primal.tolerance};
    tableau->dual.value = point->dual;
    for (Int k = 0; k < tableau->size; k++)
        tableau_set_status(tableau, k, point->status[k]);
}

bool tableau_select_free(Tableau *tableau) {
    const Scope scope = scope_open(tableau->run);
    Int *chosen = NEW(tableau->run, Int, tableau->size), count = 0;
    for (Int k = 0; k < tableau->size; k++)
        if (!is_held(tableau->point, k))
            chosen[count++] = k;
    basis_select(&tableau->basis, chosen, count, &tableau->basis.rule);
    scope_close(tableau->run, scope);
    return count == tableau->model->m && tableau->basis.lu.rank == count;
}

void tableau_set_tolerances(Tableau *tableau, Real relative) {
    find_allowances(tableau->run, tableau->model, tableau->point, relative,
                    (Allowances){tableau->primal.tolerance, tableau->dual.tolerance});
}

void tableau_scale_tolerances(Tableau *tableau, Real factor) {
    for (Int k = 0; k < tableau->size; k++) {
        tableau->primal.tolerance[k] *= factor;
        tableau->dual.tolerance[k] *= factor;
    }
}
