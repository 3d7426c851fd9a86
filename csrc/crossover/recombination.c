#include "crossover/recombination.h"

#include "basis/dual_push.h"
#include "crossover/tuning.h"

/* Row k of the list is in group k mod `groups`. Each sum is scaled to size 1, by its `weight`. */
static Sparse sum_groups(const Tableau *whole, const Int *row, Int count, Int groups,
                         Real *weight) {
    const Sparse *rows = &whole->model->rows;
    const Int n = whole->model->n;
    const Sparse sums = sparse_create(whole->run, groups, n, (int64_t)groups * n);
    Real *sum = NEW(whole->run, Real, n);
    for (Int group = 0, used = 0; group < groups; group++) {
        CLEAR(sum, n);
        for (Int k = group; k < count; k += groups)
            FOR_ENTRIES (e, rows, row[k])
                sum[rows->index[e]] += whole->point->dual[n + row[k]] * rows->value[e];
        weight[group] = power_of_two(rough_log2(dense_largest(sum, n)));
        for (Int j = 0; j < n; j++) {
            sums.index[used] = j;
            sums.value[used] = sum[j] / weight[group];
            used += sum[j] != 0;
        }
        sums.start[group + 1] = used;
    }
    run_work(whole->run, model_size(whole->model) + (int64_t)groups * n);
    return sums;
}

static void push_groups(Tableau *whole, const Settings *settings, const Int *row, Int count) {
    Run *run = whole->run;
    const Scope scope = scope_open(run);
    const Int n = whole->model->n, groups = GROUPS_PER_VARIABLE * n;
    Real *weight = NEW(run, Real, groups), *dual = whole->point->dual;
    Model part = {.n = n, .m = groups, .rows = sum_groups(whole, row, count, groups, weight)};
    part.columns = sparse_transpose(run, &part.rows);
    part.lower = COPY(NEW_ZEROED(run, Real, n + groups), whole->model->lower, n);
    part.upper = COPY(dense_filled(run, UNLIMITED, n + groups), whole->model->upper, n);
    Point point = {.dual = COPY(NEW(run, Real, n + groups), dual, n)};
    point.status = COPY(NEW(run, Status, n + groups), whole->point->status, n);
    for (Int group = 0; group < groups; group++) {
        point.dual[n + group] = weight[group];
        point.status[n + group] = AT_LOWER;
    }
    Tableau tableau;
    tableau_create(&tableau, run, &part, &point, settings);
    COPY(tableau.dual.tolerance, whole->dual.tolerance, n);
    CLEAR(tableau.dual.tolerance + n, groups);
    select_and_push_duals(&tableau, point.status);
    COPY(dual, point.dual, n);
    for (Int k = 0; k < count; k++) {
        const Int own = n + row[k];
        dual[own] *= real_max(0, point.dual[n + k % groups]) / weight[k % groups];
        if (dual[own] == 0 && !is_fixed(whole->model, own)) /* later pushes can leave it out */
            tableau_set_status(whole, own, INACTIVE);
    }
    scope_close(run, scope);
}

/* Those with a multiplier. Returns their number. */
static Int list_bearing_rows(const Tableau *tableau, Int *row) {
    Int count = 0;
    for (Int i = 0; i < tableau->model->m; i++)
        if (tableau->point->dual[tableau->model->n + i] != 0)
            row[count++] = i;
    return count;
}

void recombine_multipliers(Tableau *tableau, const Settings *settings) {
    const Model *model = tableau->model;
    const double n = (double)model->n;
    if ((double)model->m < FEWEST_RECOMBINED + RECOMBINED_PER_VARIABLE * n ||
        n * n > DENSE_SUMS * (double)sparse_entries(&model->rows))
        return;
    const Scope scope = scope_open(tableau->run);
    Int *row = NEW(tableau->run, Int, model->m);
    for (Int before = model->m + 1, count = list_bearing_rows(tableau, row);
         count < before && (double)count >= RECOMBINED_PER_VARIABLE * n;) {
        push_groups(tableau, settings, row, before = count);
        count = list_bearing_rows(tableau, row);
    }
    scope_close(tableau->run, scope);
}
