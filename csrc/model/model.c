#include "model/model.h"

#include "linalg/dense/product.h"

#include <stdio.h>

EntryLabel name_of_entry(const Run *run, const Model *model, Int k) {
    EntryLabel label;
    (void)snprintf(label.text, sizeof label.text, "%s %lld", k < model->n ? "variable" : "row",
                   (long long)(k < model->n ? k : k - model->n) + run->first_index);
    return label;
}

Point point_create(Run *run, const Model *model) {
    const Point point = point_allocate(run, model);
    CLEAR(point.value, model->n + model->m);
    CLEAR(point.dual, model->n + model->m);
    return point;
}

Point point_allocate(Run *run, const Model *model) {
    const Int size = model->n + model->m;
    Point point;
    point.value = NEW(run, Real, size);
    point.dual = NEW(run, Real, size);
    point.status = NEW_ZEROED(run, Status, size);
    point.pinned = NEW_ZEROED(run, bool, size);
    return point;
}

void point_assign(Point *to, const Point *from, const Model *model) {
    const Int size = model->n + model->m;
    COPY(to->value, from->value, size);
    COPY(to->dual, from->dual, size);
    COPY(to->status, from->status, size);
    COPY(to->pinned, from->pinned, size);
}

Point point_copy(Run *run, const Point *point, const Model *model) {
    Point copy = point_allocate(run, model);
    point_assign(&copy, point, model);
    return copy;
}

Int count_dependent(const Model *model, const Point *point) {
    Int count = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        count += point->status[k] == DEPENDENT || point->status[k] == -DEPENDENT;
    return count;
}

void round_to_data(Real *numbers, Int count) {
    for (Int k = 0; k < count; k++)
        numbers[k] = (rpc_)numbers[k];
}

void enforce_statuses(const Model *model, Point *point) {
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status status = point->status[k];
        const Real inside = real_clamp((rpc_)point->value[k], model->lower[k], model->upper[k]);
        point->value[k] = status == INACTIVE ? inside : active_bound(model, k, status);
        point->dual[k] = allowed_dual(model, k, status, (rpc_)point->dual[k]);
    }
}

bool statuses_agree(const Model *model, const Point *point) {
    bool agree = true;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status status = point->status[k];
        agree &= point->dual[k] == allowed_dual(model, k, status, point->dual[k]) &&
                 (status == INACTIVE ? !is_fixed(model, k)
                                     : point->value[k] == active_bound(model, k, status)) &&
                 (!point->pinned[k] || (status == INACTIVE && point->value[k] == 0));
    }
    return agree;
}

void evaluate_rows(const Model *model, Real *value) {
    for (Int i = 0; i < model->m; i++)
        value[model->n + i] = narrow(line_dot_wide(widen(0), 1, &model->rows, i, value));
}

Real reduced_cost(const Model *model, const Point *point, Int j) {
    const Wide gradient = line_dot_wide(widen(model->cost[j]), 1, &model->hessian, j, point->value);
    return narrow(line_dot_wide(gradient, -1, &model->columns, j, point->dual + model->n));
}

/* (Hx)_j as far as the diagonal, which counts half. */
static Wide lower_line_product(const Sparse *hessian, Int j, const Real *x) {
    const Int *index = hessian->index + hessian->start[j], length = line_length(hessian, j);
    const Real *value = hessian->value + hessian->start[j];
    const Int full = length > j && index[j] == j ? j : 0;
    Wide sum = dense_dot_wide(value, x, full);
    for (Int e = full; e < length && index[e] <= j; e++)
        sum = wide_add_exact_product(sum, value[e], index[e] == j ? x[j] / 2 : x[index[e]]);
    return sum;
}

/* The terms of x'Hx may cancel to far below the rounding of any one of them. */
Real objective_value(const Model *model, const Real *x) {
    Wide sum = widen(0);
    for (Int j = 0; j < model->n; j++) {
        if (x[j] == 0)
            continue;
        sum = wide_add_product(sum, x[j], model->cost[j]);
        if (is_curved(model, j)) {
            const Wide curved = lower_line_product(&model->hessian, j, x);
            sum = wide_add_exact_product(sum, x[j], curved.high);
            sum.low += x[j] * curved.low;
        }
    }
    const Real objective = narrow(sum);
    return real_is_finite(objective) ? objective : sum.high;
}

Real objective_terms(const Model *model, const Real *x) {
    Real terms = 0;
    for (Int j = 0; j < model->n; j++)
        terms += real_abs(x[j]) * (real_abs(model->cost[j]) + line_dot_size(&model->hessian, j, x));
    return terms;
}

Real curvature_factor(const Model *model) {
    double sum = 0, count = 0;
    for (Int j = 0; j < model->n; j++) {
        const Real largest = line_largest(&model->hessian, j);
        if (largest > 0) {
            sum += rough_log2(largest);
            count++;
        }
    }
    return count > 0 ? power_of_two(-sum / count) : 1;
}

Real hessian_diagonal(const Model *model, Int j) {
    FOR_ENTRIES (e, &model->hessian, j)
        if (model->hessian.index[e] == j)
            return model->hessian.value[e];
    return 0;
}

static inline Int find_root(Int *parent, Int j) {
    while (parent[j] != j)
        j = parent[j] = parent[parent[j]];
    return j;
}

/* Puts the variables of a line into the tree of `root`, and returns the root of that. `trees`
 * counts down, since nothing is left to do at 1. */
static inline Int join_line(const Sparse *matrix, Int line, Int root, Int *parent, Int *trees) {
    for (Int e = matrix->start[line], end = *trees > 1 ? matrix->start[line + 1] : 0; e < end;
         e++) {
        if (parent[matrix->index[e]] == root)
            continue;
        const Int other = find_root(parent, matrix->index[e]);
        *trees -= other != root;
        parent[int_max(root, other)] = int_min(root, other);
        root = int_min(root, other);
    }
    return root;
}

/* By union and find. A parent always comes before its children. */
Int find_blocks(const Model *model, bool through_hessian, Int *block) {
    const Sparse *rows = &model->rows;
    Int trees = model->n;
    for (Int j = 0; j < model->n; j++)
        block[j] = j;
    for (Int i = 0; i < model->m; i++)
        block[model->n + i] =
            line_length(rows, i) == 0
                ? NONE
                : join_line(rows, i, find_root(block, rows->index[rows->start[i]]), block, &trees);
    for (Int j = 0; through_hessian && is_quadratic(model) && j < model->n; j++)
        join_line(&model->hessian, j, find_root(block, j), block, &trees);
    Int blocks = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        if (block[k] != NONE)
            block[k] = block[k] == k ? blocks++ : block[block[k]];
    return blocks;
}

Sparse active_rows(Run *run, const Model *model, const Status *status, Int *original) {
    const Int n = model->n;
    Int count = 0;
    for (Int i = 0; i < model->m; i++)
        if (status[n + i] != INACTIVE)
            original[n + count++] = i;
    const Sparse rows =
        count == model->m ? model->rows : sparse_select(run, &model->rows, original + n, count);
    for (Int k = 0; k < n + count; k++)
        original[k] = k < n ? k : n + original[k];
    return rows;
}

VECTORISED static void add_full_lines(const Sparse *matrix, const Real *x, Real *restrict sum,
                                      Real *restrict terms) {
    const Int n = matrix->lines;
    for (Int j = 0; j < n; j++) {
        if (x[j] == 0 || line_length(matrix, j) < n)
            continue;
        const Real *line = matrix->value + matrix->start[j], factor = x[j];
        if (sum && terms) {
            for (Int k = 0; k < n; k++) {
                sum[k] += line[k] * factor;
                terms[k] += real_abs(line[k] * factor);
            }
        } else if (sum) {
            subtract_multiple(sum, -factor, line, n);
        } else {
            for (Int k = 0; k < n; k++)
                terms[k] += real_abs(line[k] * factor);
        }
    }
}

void add_hessian_product(const Model *model, const Real *x, Real *sum, Real *terms) {
    const Sparse *hessian = &model->hessian;
    const Int n = model->n;
    bool has_full_lines = false;
    for (Int j = 0; is_quadratic(model) && j < n; j++) {
        const Real factor = x[j];
        if (line_length(hessian, j) == n) {
            has_full_lines = true;
        } else if (factor != 0) {
            FOR_ENTRIES (e, hessian, j) {
                if (sum)
                    sum[hessian->index[e]] += hessian->value[e] * factor;
                if (terms)
                    terms[hessian->index[e]] += real_abs(hessian->value[e] * factor);
            }
        }
    }
    if (has_full_lines)
        add_full_lines(hessian, x, sum, terms);
}

void add_hessian_line(const Model *model, Int j, Real factor, Real *sum) {
    const Sparse *hessian = &model->hessian;
    if (line_length(hessian, j) == model->n)
        subtract_multiple(sum, -factor, hessian->value + hessian->start[j], model->n);
    else
        add_line(sum, hessian, j, factor);
}

VECTORISED Real hessian_line_product(const Model *model, Int j, const Real *x, Real *size) {
    enum { LANES = 8 };
    const Int n = model->n;
    if (line_length(&model->hessian, j) < n)
        return line_dot_and_size(&model->hessian, j, x, size);
    const Real *line = model->hessian.value + model->hessian.start[j];
    Real sums[LANES] = {0}, sizes[LANES] = {0}, sum = 0;
    Int k = 0;
    for (; k + LANES <= n; k += LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            sums[lane] += line[k + lane] * x[k + lane];
            sizes[lane] += real_abs(line[k + lane] * x[k + lane]);
        }
    }
    *size = 0;
    for (int lane = 0; lane < LANES; lane++, k++) {
        const Real term = k < n ? line[k] * x[k] : 0;
        sum += sums[lane] + term;
        *size += sizes[lane] + real_abs(term);
    }
    return sum;
}
