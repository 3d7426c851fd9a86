#include "api/arguments.h"

/* Sorts by transposing twice, so that the order of the caller's entries cannot affect a result. */
static Sparse tidy_matrix(Run *run, const Sparse *raw, const char *name) {
    Sparse columns = sparse_transpose(run, raw);
    Int used = 0;
    for (Int j = 0, e = 0; j < columns.lines; j++) {
        for (const Int end = columns.start[j + 1]; e < end;) {
            const Int i = columns.index[e];
            Real sum = 0;
            for (; e < end && columns.index[e] == i; e++)
                sum += columns.value[e];
            if (!real_is_finite(sum))
                run_fail(run, CRO_BAD_INPUT, "the entries of %s in row %lld, column %lld sum to %g",
                         name, (long long)i + run->first_index, (long long)j + run->first_index,
                         (double)sum);
            columns.index[used] = i;
            columns.value[used] = sum;
            used += sum != 0;
        }
        columns.start[j + 1] = used;
    }
    return sparse_transpose(run, &columns);
}

static Sparse load_matrix(Run *run, const MatrixArguments *matrix, Int rows, Int width,
                          const char *name) {
    const Int base = run->first_index;
#ifndef REAL_32
    if (matrix->tidy && base == 0 &&
        matrix->entries > 0) /* a model's matrices are only ever read */
        return (Sparse){rows, width, (Int *)matrix->start, (Int *)matrix->column,
                        (Real *)matrix->value};
#endif
    Sparse copy = sparse_create(run, rows, width, matrix->entries);
    for (Int i = 1; i <= rows; i++)
        copy.start[i] = matrix->entries > 0 ? matrix->start[i] - base : 0;
    for (Int e = 0; e < matrix->entries; e++) {
        copy.index[e] = matrix->column[e] - base;
        copy.value[e] = matrix->value[e];
    }
    return matrix->tidy ? copy : tidy_matrix(run, &copy, name);
}

Sparse load_rows(Run *run, const Arguments *arguments) {
    return load_matrix(run, &arguments->A, arguments->m, arguments->n, "A");
}

static Sparse mirror_triangle(Run *run, const Sparse *lower) {
    const Int n = lower->lines;
    Sparse whole = sparse_create(run, n, n, 2 * (int64_t)sparse_entries(lower));
    Int *cursor = whole.start + 1;
    for (Int i = 0; i < n; i++) {
        cursor[i] = line_length(lower, i);
        FOR_ENTRIES (e, lower, i)
            cursor[lower->index[e]] += lower->index[e] != i;
    }
    lengths_to_cursors(whole.start, n);
    for (Int i = 0; i < n; i++) {
        FOR_ENTRIES (e, lower, i) {
            const Int j = whole.index[cursor[i]] = lower->index[e];
            whole.value[cursor[i]++] = lower->value[e];
            if (j != i) {
                whole.index[cursor[j]] = i;
                whole.value[cursor[j]++] = lower->value[e];
            }
        }
    }
    return whole;
}

void load_numbers(Real *to, const rpc_ *from, Int count) {
    for (Int k = 0; k < count; k++)
        to[k] = from[k];
}

static void fill_bounds(Real *bounds, const Arguments *arguments, const rpc_ *of_x,
                        const rpc_ *of_c) {
    const Int n = arguments->n;
    const Real infinity = arguments->infinity;
    load_numbers(bounds, of_x, n);
    load_numbers(bounds + n, of_c, arguments->m);
    for (Int k = 0, size = n + arguments->m; k < size; k++)
        bounds[k] *= real_abs(bounds[k]) >= infinity ? UNLIMITED : 1;
}

void load_vectors(const Model *model, const Arguments *arguments) {
    if (model->cost)
        load_numbers(model->cost, arguments->g, model->n);
    fill_bounds(model->lower, arguments, arguments->x_l, arguments->c_l);
    fill_bounds(model->upper, arguments, arguments->x_u, arguments->c_u);
}

Model load_model(Run *run, const Arguments *arguments, Sparse rows, bool whole) {
    const Int n = arguments->n, m = arguments->m;
    Model model = {
        .n = n, .m = m, .rows = rows, .may_have_specks = whole && arguments->may_have_specks};
    if (whole) {
        const Sparse lower = load_matrix(run, &arguments->H, n, n, "H");
        model.hessian = mirror_triangle(run, &lower);
        model.columns = sparse_transpose(run, &rows);
        model.cost = NEW(run, Real, n);
    }
    model.lower = NEW(run, Real, n + m);
    model.upper = NEW(run, Real, n + m);
    load_vectors(&model, arguments);
    model.primal_unit = model.dual_unit = dense_filled(run, 1, n + m);
    return model;
}

Point load_point(Run *run, const Arguments *arguments, const Model *model, Known known) {
    Point point = point_create(run, model);
    load_numbers(point.value, arguments->x, known.x ? model->n : 0);
    load_numbers(point.dual + model->n, arguments->y, known.y ? model->m : 0);
    load_numbers(point.dual, arguments->z, known.z ? model->n : 0);
    return point;
}

void load_active_set(const Arguments *arguments, Point *point) {
    const Int n = arguments->n;
    load_numbers(point->value + n, arguments->c, arguments->m);
    for (Int k = 0; k < n + arguments->m; k++)
        point->status[k] = side_of(k < n ? arguments->x_stat[k] : arguments->c_stat[k - n]);
}

void store_numbers(rpc_ *to, const Real *from, Int count) {
    for (Int k = 0; to && k < count; k++)
        to[k] = (rpc_)from[k];
}

void store_point(const Arguments *arguments, const Point *point, ipc_ *x_pinned) {
    const Int n = arguments->n, m = arguments->m;
    store_numbers(arguments->x, point->value, n);
    store_numbers(arguments->c, point->value + n, m);
    store_numbers(arguments->z, point->dual, n);
    store_numbers(arguments->y, point->dual + n, m);
    for (Int j = 0; arguments->x_stat && j < n; j++)
        arguments->x_stat[j] = (ipc_)point->status[j];
    for (Int i = 0; arguments->c_stat && i < m; i++)
        arguments->c_stat[i] = (ipc_)point->status[n + i];
    for (Int j = 0; x_pinned && j < n; j++)
        x_pinned[j] = point->pinned[j];
}
