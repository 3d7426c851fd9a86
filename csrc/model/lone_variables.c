#include "model/lone_variables.h"

static Status side_if_lone(const Model *model, Int j, Real x, Real far_limit) {
    if (line_length(&model->columns, j) > 0 || is_curved(model, j))
        return INACTIVE;
    const Real cost = is_fixed(model, j) ? 0 : model->cost[j];
    const Status side = (Status)(cost > 0   ? AT_LOWER
                                 : cost < 0 ? AT_UPPER
                                            : nearer_side(model, j, x));
    const Real bound = real_abs(active_bound(model, j, side));
    return real_is_finite(bound) && bound <= far_limit ? side : INACTIVE;
}

static Real *gather_numbers(Run *run, const Real *numbers, const Int *original, Int count) {
    Real *part = NEW(run, Real, count);
    for (Int k = 0; k < count; k++)
        part[k] = numbers[original[k]];
    return part;
}

/* The lines that are left out are empty. */
static void keep_lines(Run *run, Sparse *matrix, const Int *original, Int count) {
    Int *start = NEW(run, Int, count + 1);
    for (Int k = 0; k < count; k++)
        start[k] = matrix->start[original[k]];
    start[count] = sparse_entries(matrix);
    matrix->start = start;
    matrix->lines = count;
}

static void renumber_indices(Run *run, Sparse *matrix, const Int *place, Int width) {
    Int *index = NEW(run, Int, sparse_entries(matrix));
    for (Int e = 0; e < sparse_entries(matrix); e++)
        index[e] = place[matrix->index[e]];
    matrix->index = index;
    matrix->width = width;
}

static void extract_connected(Run *run, Connected *connected, Int n) {
    const Model *whole = connected->whole;
    Model *model = &connected->model;
    const Int size = n + whole->m;
    Int *original = connected->original = NEW(run, Int, size), *place = NEW(run, Int, whole->n);
    for (Int k = 0, kept = 0; k < whole->n + whole->m; k++) {
        if (k < whole->n)
            place[k] = kept;
        if (k >= whole->n || connected->side[k] == INACTIVE)
            original[kept++] = k;
    }
    model->n = n;
    renumber_indices(run, &model->rows, place, n);
    keep_lines(run, &model->columns, original, n);
    keep_lines(run, &model->hessian, original, n);
    renumber_indices(run, &model->hessian, place, n);
    RELEASE(run, place);
    model->cost = gather_numbers(run, whole->cost, original, n);
    model->dual_unit = gather_numbers(run, whole->dual_unit, original, n);
    model->primal_unit = gather_numbers(run, whole->primal_unit, original, size);
    model->lower = gather_numbers(run, whole->lower, original, size);
    model->upper = gather_numbers(run, whole->upper, original, size);
}

Connected without_lone_variables(Run *run, const Model *whole, const Real *x, Real far_limit) {
    Connected connected = {whole, *whole, NULL, NEW(run, Status, whole->n)};
    Int left = whole->n;
    for (Int j = whole->n - 1; j >= 0; j--) {
        connected.side[j] = (Status)(left > 1 ? side_if_lone(whole, j, x[j], far_limit) : INACTIVE);
        left -= connected.side[j] != INACTIVE;
    }
    if (left < whole->n)
        extract_connected(run, &connected, left);
    return connected;
}

Point connected_point(Run *run, const Connected *connected, const Point *point) {
    if (!connected->original)
        return *point;
    const Point part = point_allocate(run, &connected->model);
    for (Int k = 0; k < connected->model.n + connected->model.m; k++) {
        part.value[k] = point->value[connected->original[k]];
        part.dual[k] = point->dual[connected->original[k]];
    }
    return part;
}

void follow_lone_variables(Run *run, const Connected *connected) {
    for (Int j = 0; run->last_point.x && j < run->last_point.n; j++)
        if (connected->side[j] != INACTIVE)
            run->last_point.x[j] = active_bound(connected->whole, j, connected->side[j]);
}

static void restore_index(const Connected *connected, Int *k) {
    *k = *k == NONE ? NONE : connected->original[*k];
}

void restore_lone_variables(const Connected *connected, const Verdict *from, Verdict *to) {
    const Model *whole = connected->whole;
    const Point *point = &to->point;
    const bool has_ray = from->status == CRO_INFEASIBLE || from->status == CRO_UNBOUNDED;
    for (Int j = 0; j < whole->n; j++) {
        point->status[j] = connected->side[j];
        point->value[j] = active_bound(whole, j, connected->side[j]);
        point->dual[j] = whole->cost[j] + 0;
        point->pinned[j] = false;
        to->ray[j] = 0;
    }
    for (Int k = 0; k < connected->model.n + connected->model.m; k++) {
        const Int own = connected->original[k];
        point->status[own] = from->point.status[k];
        point->value[own] = from->point.value[k];
        point->dual[own] = from->point.dual[k];
        point->pinned[own] = from->point.pinned[k];
        to->ray[own] = has_ray ? from->ray[k] : 0;
    }
    to->status = from->status;
    to->reducible = from->reducible;
    to->accuracy = from->accuracy;
    to->trouble = from->trouble;
    restore_index(connected, &to->accuracy.adjusted.entry);
    restore_index(connected, &to->accuracy.adjusted.other);
    restore_index(connected, &to->trouble.entry);
    restore_index(connected, &to->trouble.other);
}
