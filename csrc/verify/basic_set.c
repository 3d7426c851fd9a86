#include "verify/basic_set.h"

#include "model/interpretation/interpretation.h"
#include "model/optimality_matrix.h"

/* What an iterative solve is asked for where only the size of the solution matters. */
#define ROUGH_REDUCTION ((Real)0.01)

static Normalised normalised_with_specks(Run *run, const Normalised *plain) {
    Normalised whole = *plain;
    if (plain->model.interpretation->specks.count > 0) {
        const Model given = with_specks(&plain->model);
        normalise_matrices(&whole, run, &given);
    }
    return whole;
}

static void list_core(BasicSet *set) {
    Int count = 0;
    for (Int k = 0; k < set->size; k++) {
        set->core[count] = k;
        count += is_in_core(set, k);
        if (k == set->model->n - 1)
            set->core_variables = count;
    }
    set->core_size = count;
}

void basic_set_create(BasicSet *set, Run *run, const Normalised *normalised, const Point *point,
                      Factors factors) {
    const Int size = normalised->model.n + normalised->model.m;
    *set = (BasicSet){.run = run,
                      .whole = normalised_with_specks(run, normalised),
                      .model = &normalised->model,
                      .size = size,
                      .factors = factors};
    set->held = NEW(run, bool, size);
    set->side = NEW(run, Status, size);
    set->core = NEW(run, Int, size + 1);
    wide_lu_create(&set->wide, run);
    basic_set_follow(set, set->model, point);
}

void basic_set_follow(BasicSet *set, const Model *bounds, const Point *point) {
    if (set->factors.methods)
        set->factors.methods->mark_held(set->factors.state, point, set->held);
    for (Int k = 0; !set->factors.methods && k < set->size; k++)
        set->held[k] = is_held(point, k);
    for (Int k = 0; k < set->size; k++) {
        const Status status = point->status[k];
        set->side[k] = (Status)(!set->held[k]        ? INACTIVE
                                : status != INACTIVE ? side_of(status)
                                : point->pinned[k]   ? INACTIVE
                                                     : nearer_side(bounds, k, point->value[k]));
    }
    list_core(set);
}

static void solve_in_doubled_precision(const BasicSet *set, const Wide *residual, Real *step) {
    Wide *rhs = COPY(NEW(set->run, Wide, set->core_size), residual, set->core_size);
    Wide *solution = NEW(set->run, Wide, set->core_size);
    wide_lu_solve(&set->wide, rhs, solution);
    for (Int place = 0; place < set->core_size; place++)
        step[place] = solution[place].high;
}

void basic_set_solve(const BasicSet *set, const Wide *residual, Real *step, Real reduction) {
    const Scope scope = scope_open(set->run);
    if (set->doubled)
        solve_in_doubled_precision(set, residual, step);
    else
        set->factors.methods->solve(set, residual, step, reduction);
    scope_close(set->run, scope);
}

/* The steps in z and c are H dx - A'dy and A dx, less their own residuals. */
void basic_set_respond(const BasicSet *set, Real *vector) {
    Run *run = set->run;
    const Model *model = set->model;
    const Scope scope = scope_open(run);
    Wide *residual = NEW(run, Wide, set->core_size);
    Real *step = NEW(run, Real, set->core_size);
    for (Int place = 0; place < set->core_size; place++)
        residual[place] = widen(vector[set->core[place]]);
    basic_set_solve(set, residual, step, ROUGH_REDUCTION);
    for (Int k = 0; k < set->size; k++)
        vector[k] = -vector[k];
    for (Int place = 0; place < set->core_size; place++) {
        const Int k = set->core[place];
        if (step[place] == 0)
            continue;
        if (k >= model->n) {
            add_line(vector, &model->rows, k - model->n, -step[place]);
        } else {
            add_line(vector + model->n, &model->columns, k, step[place]);
            add_hessian_line(model, k, step[place], vector);
        }
    }
    for (Int place = 0; place < set->core_size; place++)
        vector[set->core[place]] = step[place];
    run_work(run, model_size(model));
    scope_close(run, scope);
}

bool basic_set_factorize_doubled(BasicSet *set) {
    const Scope scope = scope_open(set->run);
    Int *place = FILL_WITH_NONE(NEW(set->run, Int, set->size), set->size);
    for (Int k = 0; k < set->core_size; k++)
        place[set->core[k]] = k;
    const Sparse rows = optimality_matrix(set->run, set->model, place, 1, -1, 1);
    set->doubled = wide_lu_factorize(&set->wide, &rows);
    scope_close(set->run, scope);
    return set->doubled;
}

bool basic_set_pivot(BasicSet *set, Int k, Int partner) {
    const FactorMethods *methods = set->factors.methods;
    set->held[k] = !set->held[k];
    if (partner != NONE)
        set->held[partner] = !set->held[partner];
    list_core(set);
    const bool was_doubled = set->doubled;
    set->doubled = false;
    return methods &&
           ((!was_doubled && methods->exchange(set, k, partner)) || methods->refactorize(set));
}
