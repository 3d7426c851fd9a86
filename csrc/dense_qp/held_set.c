#include "dense_qp/held_set.h"

#include "linalg/dense/product.h"

HeldSet held_set_create(Run *run, const Model *model) {
    const int64_t n = model->n;
    HeldSet set = {inverse_create(run, model), .entry = NEW(run, Int, n)};
    set.multiplier = NEW(run, Real, n);
    set.side = NEW_ZEROED(run, Status, n + model->m);
    set.factor = NEW(run, Real, (n + 1) * n);
    set.work = NEW(run, Real, 2 * n);
    return set;
}

static Real *line_of_factor(const HeldSet *set, Int place) {
    return set->factor + (ptrdiff_t)place * set->inverse.n;
}

static void solve_with_factor(const HeldSet *set, Real *vector) {
    for (Int p = 0; p < set->count; p++) {
        const Real *line = line_of_factor(set, p);
        vector[p] = (vector[p] - dense_dot(line, vector, p)) * line[p];
    }
}

VECTORISED static void solve_with_transposed_factor(const HeldSet *set, Real *vector) {
    for (Int p = set->count - 1; p >= 0; p--) {
        const Real *line = line_of_factor(set, p);
        vector[p] *= line[p];
        subtract_multiple(vector, vector[p], line, p);
    }
}

void solve_with_held(const HeldSet *set, Real *vector) {
    solve_with_factor(set, vector);
    solve_with_transposed_factor(set, vector);
}

bool hold_entry(HeldSet *set, const Model *model, Int k, Status side, Real multiplier,
                Real *combination) {
    const Real *response = response_of(&set->inverse, model, k);
    const Int count = set->count;
    Real *line = line_of_factor(set, count);
    for (Int p = 0; p < count; p++)
        line[p] = value_of_entry(model, set->entry[p], response);
    solve_with_factor(set, line);
    const Real whole = value_of_entry(model, k, response),
               left = whole - dense_dot(line, line, count);
    if (count == model->n || !(left > NEAR_1E10(EPSILON) * whole)) {
        solve_with_transposed_factor(set, COPY(combination, line, count));
        return false;
    }
    line[count] = 1 / real_sqrt(left);
    set->entry[count] = k;
    set->multiplier[count] = multiplier;
    set->side[k] = side;
    set->count++;
    set->condition = 0;
    return true;
}

/* Without its line, each later one reaches one place past the diagonal. A rotation of two
 * neighbouring columns removes that, and acts on all the lines below. */
void release_place(HeldSet *set, Int place) {
    Real *cosine = set->work, *sine = set->work + set->inverse.n;
    set->side[set->entry[place]] = INACTIVE;
    set->count--;
    set->condition = 0;
    for (Int p = place; p < set->count; p++) {
        const Real *old = line_of_factor(set, p + 1);
        Real *line = COPY(line_of_factor(set, p), old, place), carried = old[place];
        for (Int q = place; q < p; q++) {
            line[q] = cosine[q] * carried + sine[q] * old[q + 1];
            carried = cosine[q] * old[q + 1] - sine[q] * carried;
        }
        const Real diagonal = 1 / old[p + 1];
        line[p] = 1 / real_sqrt(carried * carried + diagonal * diagonal);
        cosine[p] = carried * line[p];
        sine[p] = diagonal * line[p];
        set->entry[p] = set->entry[p + 1];
        set->multiplier[p] = set->multiplier[p + 1];
    }
}

void estimate_held_condition(HeldSet *set, Run *run) {
    const Real *length = set->inverse.length;
    for (Int p = 0; p < set->count; p++)
        set->work[p] = run_random_signed(run) * length[set->entry[p]];
    solve_with_held(set, set->work);
    set->condition = 1;
    for (Int p = 0; p < set->count; p++)
        set->condition = real_worst(set->condition, real_abs(set->work[p]) * length[set->entry[p]]);
}
