#include "qp/kkt_basis.h"

#include "linalg/lu/factorize.h"
#include "model/optimality_matrix.h"

void kkt_set_status(Kkt *kkt, Int k, Status status, bool held) {
    kkt->held[k] = held;
    kkt->point->status[k] = status;
    kkt->point->pinned[k] = kkt->point->pinned[k] && held;
    bound_multiplier(&kkt->unknowns, dual_unknown(kkt, k), status, is_fixed(kkt->model, k));
}

void kkt_adopt_bounds(Kkt *kkt) {
    for (Int k = 0; k < kkt->pairs; k++) {
        kkt->unknowns.lower[value_unknown(kkt, k)] = kkt->model->lower[k];
        kkt->unknowns.upper[value_unknown(kkt, k)] = kkt->model->upper[k];
        kkt_set_status(kkt, k, kkt->point->status[k], kkt->held[k]);
    }
}

void kkt_adopt_cost(Kkt *kkt) {
    for (Int j = 0; j < kkt->model->n; j++)
        kkt->offset[j] = kkt->dual_factor * kkt->model->cost[j];
}

void kkt_load(Kkt *kkt, const Model *model, Point *point) {
    kkt->model = model;
    kkt->point = point;
    for (Int k = 0; k < kkt->pairs; k++) {
        kkt->unknowns.value[value_unknown(kkt, k)] = point->value[k];
        kkt->unknowns.value[dual_unknown(kkt, k)] = kkt->dual_factor * point->dual[k];
        kkt->held[k] = point->status[k] != INACTIVE || point->pinned[k];
    }
    kkt_adopt_cost(kkt);
    kkt_adopt_bounds(kkt);
}

void kkt_create(Kkt *kkt, Run *run, const Model *model, Point *point, const Settings *settings) {
    const Int pairs = model->n + model->m;
    *kkt = (Kkt){.run = run,
                 .pairs = pairs,
                 .unknown_count = 2 * pairs,
                 .curvature_factor = curvature_factor(model)};
    kkt->dual_factor = real_max(1, kkt->curvature_factor);
    Int *place = NEW(run, Int, pairs);
    for (Int k = 0; k < pairs; k++)
        place[k] = k;
    kkt->columns = optimality_matrix(run, model, place, kkt->dual_factor, 1, -1);
    kkt->rows = optimality_matrix(run, model, place, kkt->dual_factor, -1, 1);
    basis_create(&kkt->basis, run, &kkt->columns, &kkt->rows, settings);
    /* Curvatures are squares, so true rates can be far smaller than in a simplex basis. */
    kkt->basis.lu.drop_tolerance = USUALLY_ENOUGH;
    kkt->basis.rule.rank_tolerance = USUALLY_ENOUGH;
    kkt->basis.small_pivot = SMALL_PIVOT * SMALL_PIVOT;
    /* And rows grow like a power of a chain's length, which refinement copes with up to 1e12. */
    kkt->basis.rule.most_growth = RUINOUS_GROWTH / 3;
    kkt->offset = NEW_ZEROED(run, Real, pairs);
    kkt->held = NEW(run, bool, pairs);
    Bounded *unknowns = &kkt->unknowns;
    unknowns->value = NEW(run, Real, kkt->unknown_count);
    unknowns->lower = NEW(run, Real, kkt->unknown_count);
    unknowns->upper = NEW(run, Real, kkt->unknown_count);
    unknowns->tolerance = NEW(run, Real, kkt->unknown_count);
    kkt_load(kkt, model, point);
}

/* K is symmetric up to signs, so the columns that span it also select a non-singular principal
 * submatrix: dropping the dependent ones, with their rows, almost always succeeds at once. */
static bool factorize_held(Kkt *kkt, Real rank_tolerance) {
    const Scope scope = scope_open(kkt->run);
    Basis *basis = &kkt->basis;
    Int *wanted = NEW(kkt->run, Int, kkt->pairs), tries = 0;
    LuRule rule = basis->rule;
    rule.rank_tolerance = rank_tolerance;
    for (bool complete = false; !complete; rule.rank_tolerance = COLLAPSE_TOLERANCE, tries++) {
        for (Int k = 0; k < kkt->pairs; k++)
            wanted[k] = kkt->held[k] ? dual_unknown(kkt, k) : value_unknown(kkt, k);
        lu_factorize(&basis->lu, wanted, kkt->pairs, &rule);
        complete = basis->lu.rank == kkt->pairs;
        for (Int k = 0; k < kkt->pairs; k++)
            if (!in_basis(basis, wanted[k]))
                kkt_set_status(kkt, k, INACTIVE, k < kkt->model->n);
    }
    scope_close(kkt->run, scope);
    return tries == 1;
}

void kkt_rebuild(Kkt *kkt) {
    factorize_held(kkt, RANK_TOLERANCE);
}

bool kkt_factorize(Kkt *kkt) {
    return factorize_held(kkt, COLLAPSE_TOLERANCE);
}

void kkt_set_tolerances(Kkt *kkt, Real relative) {
    const Scope scope = scope_open(kkt->run);
    const Allowances allowed = allowances_create(kkt->run, kkt->model);
    find_allowances(kkt->run, kkt->model, kkt->point, relative, allowed);
    for (Int k = 0; k < kkt->pairs; k++) {
        kkt->unknowns.tolerance[value_unknown(kkt, k)] = allowed.primal[k];
        kkt->unknowns.tolerance[dual_unknown(kkt, k)] = allowed.dual[k] * kkt->dual_factor;
    }
    scope_close(kkt->run, scope);
}

void kkt_export(const Kkt *kkt) {
    for (Int k = 0; k < kkt->pairs; k++) {
        kkt->point->value[k] = kkt->unknowns.value[value_unknown(kkt, k)];
        kkt->point->dual[k] = kkt->unknowns.value[dual_unknown(kkt, k)] / kkt->dual_factor;
    }
}

void kkt_solve(Kkt *kkt, Real relative) {
    basis_solve_values(&kkt->basis, kkt->offset, kkt->unknowns.value);
    kkt_export(kkt);
    kkt_set_tolerances(kkt, relative);
}

void kkt_correct(Kkt *kkt) {
    const Model *model = kkt->model;
    const Int n = model->n;
    Basis *basis = &kkt->basis;
    Real *value = kkt->unknowns.value, *residual = basis->rhs.value;
    add_hessian_product(model, value, residual, NULL);
    for (Int j = 0; j < n; j++)
        residual[j] = kkt->dual_factor * residual[j] + kkt->offset[j] - value[kkt->pairs + j];
    subtract_lines(residual, &model->rows, value + n);
    for (Int k = n; k < kkt->pairs; k++)
        residual[k] = line_dot(&model->rows, k - n, value) - value[kkt->pairs + k];
    vector_reindex(&basis->rhs, kkt->pairs);
    basis_solve(basis, true);
    advance(value, &basis->column, 1);
}

/* The largest product of a row with the direction, for the size of that row's free part. */
static Real largest_effect(const Kkt *kkt, const Sparse *rows, Int row, const Real *direction) {
    Real size = 0;
    FOR_ENTRIES (e, rows, row)
        if (!kkt->held[rows->index[e]])
            size = real_max(size, real_abs(rows->value[e]));
    return size > 0 ? real_abs(line_dot(rows, row, direction)) / size : 0;
}

/* Inverse iteration turns a random vector into the flattest direction; H and the held rows then say
 * how flat it is, without the squaring that K would bring. */
Int kkt_find_flat_variable(Kkt *kkt) {
    const Model *model = kkt->model;
    Basis *basis = &kkt->basis;
    const Real *direction = basis->column.value;
    Int peak;
    Real largest = 0;
    for (int round = 0; round < 2; round++) {
        for (Int j = 0; j < model->n; j++)
            if (!kkt->held[j])
                vector_append(&basis->rhs, j,
                              round == 0 ? run_random_signed(kkt->run) : direction[j] / largest);
        basis_solve(basis, true);
        peak = dense_peak(direction, model->n);
        largest = real_abs(direction[peak]);
        if (largest * SMALL_PIVOT < 1)
            return NONE;
    }
    Real effect = 0;
    for (Int k = 0; k < kkt->pairs; k++) {
        if (k < model->n && !kkt->held[k])
            effect = real_max(effect, largest_effect(kkt, &model->hessian, k, direction));
        else if (k >= model->n && kkt->held[k])
            effect = real_max(effect, largest_effect(kkt, &model->rows, k - model->n, direction));
    }
    return effect <= SINGULAR_TOLERANCE * largest ? peak : NONE;
}
