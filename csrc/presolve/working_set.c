#include "presolve/working_set.h"

/* Whether the entry is beyond a bound, or its multiplier presses on one that it has not reached. */
static bool objects(const Model *model, const Point *point, Int k) {
    const Real value = point->value[k];
    return real_abs(real_clamp(value - point->dual[k], model->lower[k], model->upper[k]) - value) >
           IDENTIFIABLE_ERROR;
}

/* How firmly an entry is decided: for a variable, the multiplier that keeps it on its bound, and
 * for a row, its distance from its bounds. It is not positive if the other of the two is not
 * negligible. */
static Real margin_of(const Model *model, const Point *point, Int k) {
    const Real value = point->value[k], dual = point->dual[k];
    const Real above = value - model->lower[k], below = model->upper[k] - value;
    if (k >= model->n)
        return real_min(above, below) - real_abs(dual) / DECISIVE_ERROR;
    return is_fixed(model, k)
               ? UNLIMITED
               : real_abs(dual) - real_abs(dual > 0 ? above : below) / DECISIVE_ERROR;
}

enum { BINS_IN_OCTAVE = 4, MARGIN_BINS = 128 * BINS_IN_OCTAVE };

/* Bin 0 is for the undecided. */
static int bin_of_margin(Real margin) {
    if (!(margin > 0))
        return 0;
    return (int)fmax(
        1, fmin(MARGIN_BINS - 1, MARGIN_BINS / 2.0 + BINS_IN_OCTAVE * rough_log2(margin)));
}

/* Chooses among the variables, or among the rows. `drift` is how far each entry of the other kind
 * may move. */
static void choose_lines(Run *run, const Model *model, const Point *point, const Real *drift,
                         bool of_rows, bool *chosen) {
    const Sparse *lines = of_rows ? &model->rows : &model->columns;
    const Int first = of_rows ? model->n : 0;
    int16_t *bin = NEW(run, int16_t, lines->lines);
    Int *count = NEW_ZEROED(run, Int, MARGIN_BINS);
    for (Int line = 0; line < lines->lines; line++) {
        const Real margin = margin_of(model, point, first + line);
        Real reach = 0, size = 0;
        FOR_ENTRIES (e, lines, line) {
            size += real_abs(lines->value[e]);
            reach += real_abs(lines->value[e]) * drift[lines->index[e]];
        }
        const int own = bin_of_margin(size > 0 ? margin / size : margin);
        count[own]++;
        bin[line] = (int16_t)(margin <= reach ? 0 : own);
    }
    int last = 0;
    for (Int near = 0; last < MARGIN_BINS - 2 && near < count[0];)
        near += count[++last];
    for (Int line = 0; line < lines->lines; line++)
        chosen[first + line] |= bin[line] <= last;
}

/* A row that no variable of the set is in stays out, unless it objects: then all its variables
 * join. Returns its length within the set. */
static Int settle_row(const Model *model, const Point *point, Int i, bool *chosen) {
    Int length = 0;
    FOR_ENTRIES (e, &model->rows, i)
        length += chosen[model->rows.index[e]];
    if (length == 0 && objects(model, point, model->n + i)) {
        FOR_ENTRIES (e, &model->rows, i)
            chosen[model->rows.index[e]] = true;
        length = line_length(&model->rows, i);
    }
    chosen[model->n + i] = length > 0;
    return length;
}

int64_t choose_working_set(Run *run, const Model *model, const Point *point, const Point *earlier,
                           bool *chosen) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    Real *drift = NEW_ZEROED(run, Real, n + model->m);
    for (Int k = 0; k < n + model->m; k++)
        drift[k] = real_abs(k < n ? point->value[k] - earlier->value[k]
                                  : point->dual[k] - earlier->dual[k]);
    choose_lines(run, model, point, drift + n, false, chosen);
    choose_lines(run, model, point, drift, true, chosen);
    int64_t size = 0;
    for (Int i = 0; i < model->m; i++)
        if (chosen[n + i])
            size += settle_row(model, point, i, chosen);
    for (Int k = 0; k < n + model->m; k++)
        size += chosen[k];
    run_work(run, 4 * model_size(model));
    scope_close(run, scope);
    return size;
}

void add_nearest_blockers(Run *run, const Model *model, const Point *point, const bool *chosen,
                          bool *wider) {
    const Sparse *rows = &model->rows;
    COPY(wider, chosen, model->n + model->m);
    for (Int i = 0; i < model->m; i++) {
        if (!chosen[model->n + i])
            continue;
        Int nearest[2] = {NONE, NONE};
        Real distance[2] = {UNLIMITED, UNLIMITED};
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            const Real step = point->dual[j] / rows->value[e];
            if (!chosen[j] && real_abs(step) < distance[step > 0] && !is_fixed(model, j)) {
                nearest[step > 0] = j;
                distance[step > 0] = real_abs(step);
            }
        }
        for (int side = 0; side < 2; side++)
            if (nearest[side] != NONE)
                wider[nearest[side]] = true;
    }
    run_work(run, 2 * model_size(model));
}

/* Lists the chosen lines by their lengths within the set, so that loops over them are predictable.
 * Returns how many there are. */
static Int list_by_length(Run *run, const Sparse *lines, const bool *own, const bool *crossing,
                          Int first, Int *original, int64_t *entries) {
    enum { LONG = 16 };
    const Scope scope = scope_open(run);
    uint8_t *kind = NEW(run, uint8_t, lines->lines);
    Int start[LONG + 2] = {0};
    *entries = 0;
    for (Int line = 0; line < lines->lines; line++) {
        if (!own[line])
            continue;
        Int length = 0;
        FOR_ENTRIES (e, lines, line)
            length += crossing[lines->index[e]];
        *entries += length;
        kind[line] = (uint8_t)int_min(length, LONG);
        start[kind[line] + 1]++;
    }
    for (int k = 0; k <= LONG; k++)
        start[k + 1] += start[k];
    for (Int line = 0; line < lines->lines; line++)
        if (own[line])
            original[start[kind[line]]++] = first + line;
    scope_close(run, scope);
    return start[LONG];
}

/* The sum over a line's entries that have no place in the set. */
static Real dot_outside(const Sparse *lines, Int line, const Int *place, const Real *dense) {
    Real sum = 0;
    FOR_ENTRIES (e, lines, line)
        sum += place[lines->index[e]] == NONE ? lines->value[e] * dense[lines->index[e]] : 0;
    return sum;
}

void working_set_create(WorkingSet *set, Run *run, const Model *whole, const Point *point,
                        const bool *chosen) {
    Int size = 0;
    for (Int k = 0; k < whole->n + whole->m; k++)
        size += chosen[k];
    *set = (WorkingSet){.whole = whole, .original = NEW(run, Int, size)};
    Model *model = &set->model;
    int64_t entries;
    const Int n = model->n =
        list_by_length(run, &whole->columns, chosen, chosen + whole->n, 0, set->original, &entries);
    model->m = list_by_length(run, &whole->rows, chosen + whole->n, chosen, whole->n,
                              set->original + n, &entries);
    run->working_set = n;
    model->cost = NEW(run, Real, n);
    model->lower = NEW(run, Real, size);
    model->upper = NEW(run, Real, size);
    model->primal_unit = model->dual_unit = dense_filled(run, 1, size);
    model->columns = sparse_create(run, n, model->m, entries);
    set->point = point_create(run, model);
    Int *place = FILL_WITH_NONE(NEW(run, Int, whole->n + whole->m), whole->n + whole->m);
    for (Int k = 0; k < size; k++)
        place[set->original[k]] = k < n ? k : k - n;
    Sparse hessian = sparse_create(run, n, n, sparse_entries(&whole->hessian));
    for (Int k = 0; k < size; k++) {
        const Int own = set->original[k];
        const Real held =
            k < n ? 0 : dot_outside(&whole->rows, own - whole->n, place, point->value);
        model->lower[k] = whole->lower[own] - held;
        model->upper[k] = whole->upper[own] - held;
        set->point.value[k] = point->value[own] - held;
        set->point.dual[k] = point->dual[own];
        if (k >= n)
            continue;
        model->cost[k] = whole->cost[own] - dot_outside(&whole->columns, own, place + whole->n,
                                                        point->dual + whole->n);
        model->cost[k] += dot_outside(&whole->hessian, own, place, point->value);
        hessian.start[k + 1] = hessian.start[k];
        sparse_extend_line(&hessian, k, &whole->hessian, own, place, 1);
        model->columns.start[k + 1] = model->columns.start[k];
        sparse_extend_line(&model->columns, k, &whole->columns, own, place + whole->n, 1);
    }
    RELEASE(run, place);
    model->hessian = sparse_transpose(run, &hessian); /* which sorts its lines */
    model->rows = sparse_transpose(run, &model->columns);
    run_work(run, 2 * model_size(whole) + 4 * model_size(model));
}

void price_whole_model(Run *run, const Model *model, Point *point) {
    for (Int i = 0; i < model->m; i++)
        point->value[model->n + i] = line_dot(&model->rows, i, point->value);
    for (Int j = 0; j < model->n; j++)
        point->dual[j] = model->cost[j] - line_dot(&model->columns, j, point->dual + model->n);
    add_hessian_product(model, point->value, point->dual, NULL);
    run_work(run, 2 * model_size(model));
}

void working_set_restore(const WorkingSet *set, Run *run, Point *point) {
    for (Int k = 0; k < set->model.n; k++)
        point->value[set->original[k]] = set->point.value[k];
    for (Int k = set->model.n; k < set->model.n + set->model.m; k++)
        point->dual[set->original[k]] = set->point.dual[k];
    run->working_set = 0;
    price_whole_model(run, set->whole, point);
}

Int count_objections(const Model *model, const Point *point, const bool *chosen) {
    Int count = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        count += !chosen[k] && objects(model, point, k);
    return count;
}
