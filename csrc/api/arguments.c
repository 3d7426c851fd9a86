#include "api/arguments.h"

#include <stdio.h>

EntryName name_entry(const Run *run, Int n, Int k, const char *of_variable, const char *of_row) {
    EntryName name;
    (void)snprintf(name.text, sizeof name.text, "%s[%lld]", k < n ? of_variable : of_row,
                   (long long)(k < n ? k : k - n) + run->first_index);
    return name;
}

static void require_array(Run *run, const void *array, Int length, const char *name,
                          const char *suffix) {
    if (!array && length > 0)
        run_fail(run, CRO_BAD_INPUT, "%s%s is NULL", name, suffix);
}

static void check_sizes(Run *run, const Arguments *arguments) {
    const long long n = arguments->n, m = arguments->m;
    const long long h_ne = arguments->H.entries, a_ne = arguments->A.entries;
    if (n <= 0)
        run_fail(run, CRO_BAD_INPUT, "n = %lld is not positive", n);
    if (m < 0 || h_ne < 0 || a_ne < 0)
        run_fail(run, CRO_BAD_INPUT, "%s = %lld is negative",
                 m < 0 ? "m" : (h_ne < 0 ? "h_ne" : "a_ne"), m < 0 ? m : (h_ne < 0 ? h_ne : a_ne));
    /* The largest matrix that is ever indexed has 2(n + m) columns and both H and A twice over. */
    const long long most = INT_LARGEST / 8;
    if (n > most - m || h_ne > 2 * most - a_ne) {
        run->allocation_fault = ALLOCATION_TOO_LARGE;
        run->allocation_purpose = "the problem";
        run_fail(run, CRO_NO_MEMORY,
                 "n = %lld, m = %lld, h_ne = %lld and a_ne = %lld are too large for %d-bit indices",
                 n, m, h_ne, a_ne, (int)(CHAR_BIT * sizeof(Int)));
    }
}

static void check_pointers(Run *run, const MatrixArguments *matrix, Int rows, const char *name) {
    const long long base = run->first_index;
    require_array(run, matrix->start, matrix->entries, name, "_ptr");
    require_array(run, matrix->column, matrix->entries, name, "_col");
    require_array(run, matrix->value, matrix->entries, name, "_val");
    if (!matrix->start || (rows == 0 && matrix->entries == 0))
        return;
    if (matrix->start[0] != base)
        run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld, but must be %lld (see f_indexing)", name,
                 base, (long long)matrix->start[0], base);
    for (Int i = 1; i <= rows; i++)
        if (matrix->start[i] < matrix->start[i - 1])
            run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld is less than the pointer before it",
                     name, i + base, (long long)matrix->start[i]);
    if (matrix->start[rows] - base != matrix->entries)
        run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld disagrees with the %lld entries given",
                 name, rows + base, (long long)matrix->start[rows], (long long)matrix->entries);
}

static _Noreturn void reject_entry(Run *run, const MatrixArguments *matrix, const char *name,
                                   Int row, Int entry, Int width) {
    const long long base = run->first_index, column = matrix->column[entry];
    if (column < base || column - base >= width)
        run_fail(run, CRO_BAD_INPUT, "%s_col[%lld] = %lld is out of range", name, entry + base,
                 column);
    if (!real_is_finite(matrix->value[entry]))
        run_fail(run, CRO_BAD_INPUT, "%s_val[%lld] = %g (row %lld, column %lld) is not finite",
                 name, entry + base, (double)matrix->value[entry], row + base, column);
    run_fail(run, CRO_UPPER_ENTRY, "%s_col[%lld] = %lld is above the diagonal in row %lld", name,
             entry + base, column, row + base);
}

/* Returns whether the rows are sorted, and so free of duplicates, and hold no zeros. */
static bool check_entries(Run *run, const MatrixArguments *matrix, Int rows, Int width,
                          bool triangle) {
    const Int base = run->first_index;
    const char *name = triangle ? "H" : "A";
    bool tidy = true;
    check_pointers(run, matrix, rows, name);
    for (Int i = 0; matrix->entries > 0 && i < rows; i++) {
        const Int last = (triangle ? i : width - 1) + base;
        Int previous = NONE;
        for (Int e = matrix->start[i] - base; e < matrix->start[i + 1] - base; e++) {
            const Int column = matrix->column[e];
            if (column < base || column > last || !real_is_finite(matrix->value[e]))
                reject_entry(run, matrix, name, i, e, width);
            tidy &= (column > previous) & (matrix->value[e] != 0);
            previous = column;
        }
    }
    return tidy;
}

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
                          bool triangle) {
    const Int base = run->first_index;
    const bool tidy = check_entries(run, matrix, rows, width, triangle);
    Sparse copy = sparse_create(run, rows, width, matrix->entries);
    for (Int i = 1; i <= rows; i++)
        copy.start[i] = matrix->entries > 0 ? matrix->start[i] - base : 0;
    for (Int e = 0; e < matrix->entries; e++) {
        copy.index[e] = matrix->column[e] - base;
        copy.value[e] = matrix->value[e];
    }
    return tidy ? copy : tidy_matrix(run, &copy, triangle ? "H" : "A");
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

static void load_numbers(Run *run, Real *to, const rpc_ *from, Int count, const char *name,
                         bool finite) {
    require_array(run, from, count, name, "");
    for (Int k = 0; k < count; k++) {
        const Real size = real_abs(to[k] = from[k]);
        if (!(size < UNLIMITED) && (finite || size != UNLIMITED))
            run_fail(run, CRO_BAD_INPUT, "%s[%lld] = %g is not %s", name,
                     (long long)k + run->first_index, (double)from[k],
                     finite ? "finite" : "a number");
    }
}

static void load_bounds(Run *run, const Arguments *arguments, Model *model, Real infinity) {
    const Int n = model->n, size = n + model->m;
    Real *lower = model->lower = NEW(run, Real, size), *upper = model->upper = NEW(run, Real, size);
    load_numbers(run, lower, arguments->x_l, n, "x_l", false);
    load_numbers(run, upper, arguments->x_u, n, "x_u", false);
    load_numbers(run, lower + n, arguments->c_l, model->m, "c_l", false);
    load_numbers(run, upper + n, arguments->c_u, model->m, "c_u", false);
    for (Int k = 0; k < size; k++) {
        const bool crossed = lower[k] > upper[k];
        if (crossed || lower[k] >= infinity || upper[k] <= -infinity)
            run_fail(run, k < n ? CRO_BAD_BOUNDS : CRO_INFEASIBLE, "%s = %.17g %s %s = %.17g%s",
                     name_entry(run, n, k, "x_l", "c_l").text, (double)lower[k],
                     crossed ? "is above" : "and", name_entry(run, n, k, "x_u", "c_u").text,
                     (double)upper[k], crossed ? "" : " admit no finite value");
        lower[k] = lower[k] > -infinity ? lower[k] : -UNLIMITED;
        upper[k] = upper[k] < infinity ? upper[k] : UNLIMITED;
    }
}

Model load_model(Run *run, const Arguments *arguments, Real infinity, bool whole) {
    check_sizes(run, arguments);
    const Int n = arguments->n, m = arguments->m;
    Model model = {.n = n, .m = m};
    if (whole) {
        const Sparse lower = load_matrix(run, &arguments->H, n, n, true);
        model.hessian = mirror_triangle(run, &lower);
    } else {
        check_entries(run, &arguments->H, n, n, true);
    }
    model.rows = load_matrix(run, &arguments->A, m, n, false);
    if (whole)
        model.columns = sparse_transpose(run, &model.rows);
    model.cost = NEW(run, Real, n);
    load_numbers(run, model.cost, arguments->g, n, "g", true);
    load_bounds(run, arguments, &model, infinity);
    model.primal_unit = model.dual_unit = dense_filled(run, 1, n + m);
    return model;
}

Point load_point(Run *run, const Arguments *arguments, const Model *model, bool with_y,
                 bool with_z) {
    const Int n = model->n, m = model->m;
    require_array(run, arguments->c, m, "c", "");
    require_array(run, arguments->y, m, "y", "");
    require_array(run, arguments->z, n, "z", "");
    require_array(run, arguments->x_stat, n, "x_stat", "");
    require_array(run, arguments->c_stat, m, "c_stat", "");
    Point point = point_create(run, model);
    load_numbers(run, point.value, arguments->x, n, "x", true);
    if (with_y)
        load_numbers(run, point.dual + n, arguments->y, m, "y", true);
    if (with_z)
        load_numbers(run, point.dual, arguments->z, n, "z", true);
    return point;
}

void load_active_set(Run *run, const Arguments *arguments, const Model *model, Point *point) {
    const Int n = model->n;
    load_numbers(run, point->value + n, arguments->c, model->m, "c", true);
    for (Int k = 0; k < n + model->m; k++) {
        const Int given = k < n ? arguments->x_stat[k] : arguments->c_stat[k - n];
        const Status side = point->status[k] = (Status)((given > 0) - (given < 0));
        if (side != INACTIVE && !real_is_finite(active_bound(model, k, side)))
            run_fail(run, CRO_BAD_INPUT, "%s = %lld, but the %s bound is infinite",
                     name_entry(run, n, k, "x_stat", "c_stat").text, (long long)given,
                     side < 0 ? "lower" : "upper");
    }
}

void store_point(const Arguments *arguments, const Point *point) {
    const Int n = arguments->n;
    for (Int j = 0; j < n; j++) {
        arguments->x[j] = (rpc_)point->value[j];
        arguments->z[j] = (rpc_)point->dual[j];
        arguments->x_stat[j] = (ipc_)point->status[j];
    }
    for (Int i = 0; i < arguments->m; i++) {
        arguments->c[i] = (rpc_)point->value[n + i];
        arguments->y[i] = (rpc_)point->dual[n + i];
        arguments->c_stat[i] = (ipc_)point->status[n + i];
    }
}
