#include "verify/rounded_data.h"

#include "model/rounding.h"
#include "model/specks.h"

Real unit_of_datum(const Scale *scale, Int k) {
    const Normalised *normalised = scale->normalised;
    return scale->of_bounds ? normalised->unit[k]
                            : normalised->objective_unit / normalised->unit[k];
}

static inline Real size_in_scale(const Scale *scale, Int k) {
    const Model *model = &scale->normalised->model;
    if (!scale->of_bounds)
        return k < model->n ? real_abs(model->cost[k]) : 0;
    const Real value = scale->solution->value[k].high;
    const Real known = real_abs(value) > scale->solution->error[k] ? value : 0;
    return real_abs(real_clamp(known, model->lower[k], model->upper[k]));
}

Scale scale_create(Run *run, const Normalised *normalised, const WideSolution *solution,
                   bool of_bounds) {
    const Model *model = &normalised->model;
    Scale scale = {
        .normalised = normalised, .of_bounds = of_bounds, .solution = solution, .run = run};
    for (Int k = 0; k < model->n + (of_bounds ? model->m : 0); k++) {
        scale.largest =
            real_max(scale.largest, size_in_scale(&scale, k) * unit_of_datum(&scale, k));
        scale.of_variables = k < model->n ? scale.largest : scale.of_variables;
    }
    return scale;
}

static void size_blocks(Scale *scale) {
    const Model *model = &scale->normalised->model;
    Int *block = scale->block = NEW(scale->run, Int, model->n + model->m);
    Sizes *sizes = scale->sizes = NEW_ZEROED(scale->run, Sizes, find_blocks(model, block));
    for (Int k = 0; k < model->n + model->m; k++) {
        if (block[k] != NONE) {
            sizes[block[k]].largest = real_max(sizes[block[k]].largest, size_in_scale(scale, k));
            include_in_mean(&sizes[block[k]].mean, size_in_scale(scale, k));
        }
    }
}

/* An empty row is in no block, and has nothing to be small beside. */
static Sizes size_of_block(Scale *scale, Int k) {
    if (!scale->block)
        size_blocks(scale);
    return scale->block[k] == NONE ? (Sizes){0} : scale->sizes[scale->block[k]];
}

Real mean_in_block_of(Scale *scale, Int k) {
    const Sizes sizes = size_of_block(scale, k);
    return sizes.largest > 0 ? power_of_two(mean_log(sizes.mean)) : 0;
}

/* The largest coefficient beside the datum, in the caller's units. */
static Real largest_entry_beside(const Scale *scale, Int k) {
    const Model *model = &scale->normalised->model;
    const Real *unit = scale->normalised->unit;
    const Int n = model->n;
    Real largest = k < n ? scale->of_bounds : line_length(&model->rows, k - n) == 0;
    if (k >= n)
        FOR_ENTRIES (e, &model->rows, k - n)
            largest = real_max(largest, real_abs(model->rows.value[e]) *
                                            (unit[k] / unit[model->rows.index[e]]));
    else if (!scale->of_bounds)
        FOR_ENTRIES (e, &model->columns, k)
            largest = real_max(largest, real_abs(model->columns.value[e]) *
                                            (unit[n + model->columns.index[e]] / unit[k]));
    return largest;
}

/* The value of a big-M row says nothing about the other rows. What cancellation leaves of a zero
 * has few bits, like an exact number in small units, and only the rest of its block tells those
 * apart. */
bool is_speck_in_vector(Scale *scale, Int k, Real datum) {
    const Real given = datum * unit_of_datum(scale, k);
    if (datum == 0 || !is_speck_beside(given, scale->largest))
        return false;
    const Real entry = largest_entry_beside(scale, k);
    return is_speck_beside(given, entry) &&
           is_speck_beside(given, real_max(1, entry) * scale->of_variables) &&
           (looks_rounded(given) || is_speck_beside(datum, size_of_block(scale, k).largest) ||
            scale->block[k] == NONE);
}

void sum_rounded_terms(const Normalised *normalised, const WideSolution *solution, Real *terms) {
    const Model *model = &normalised->model;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Real *unit = normalised->unit;
    const Int n = model->n;
    CLEAR(terms, n + model->m);
    for (Int k = n; k < n + model->m; k++) {
        FOR_ENTRIES (e, rows, k - n) {
            const Int j = rows->index[e];
            if (has_many_bits(rows->value[e]) && !is_whole(rows->value[e] * (unit[k] / unit[j]))) {
                terms[k] += real_abs(rows->value[e] * solution->value[j].high);
                terms[j] += real_abs(rows->value[e] * solution->dual[k].high);
            }
        }
    }
    for (Int j = 0; j < n; j++) {
        const Real x = solution->value[j].high, factor = normalised->objective_unit / unit[j];
        if (x != 0)
            FOR_ENTRIES (e, hessian, j)
                if (looks_rounded(hessian->value[e] * (factor / unit[hessian->index[e]])))
                    terms[hessian->index[e]] += real_abs(hessian->value[e] * x);
    }
}

/* What the rounding of a bound or a cost is a share of. */
static Real doubtful_size(Scale *scale, Int k, Real datum) {
    if (datum == 0 || !real_is_finite(datum))
        return 0;
    if (is_speck_in_vector(scale, k, datum))
        return real_abs(datum) / (Real)DATA_EPSILON;
    return looks_rounded(datum * unit_of_datum(scale, k)) ? real_abs(datum) : 0;
}

/* Adds those of the costs and the held bounds to the terms of the equations. Returns those of the
 * bounds that the free entries are nearest to. */
static Real *add_doubtful_vectors(const Normalised *normalised, const BasicSet *set,
                                  const WideSolution *solution, Real *terms) {
    const Model *model = set->model;
    const Int n = model->n;
    Scale costs = scale_create(set->run, normalised, solution, false),
          bounds = scale_create(set->run, normalised, solution, true);
    Real *own = NEW(set->run, Real, set->size);
    for (Int k = 0; k < set->size; k++) {
        const Status side = nearer_side(model, k, solution->value[k].high);
        const Real size = doubtful_size(&bounds, k, active_bound(model, k, side));
        own[k] = set->held[k] ? 0 : size;
        terms[k] += k < n ? doubtful_size(&costs, k, model->cost[k]) : size - own[k];
        if (k >= n || size == own[k])
            continue;
        FOR_ENTRIES (e, &model->columns, k)
            terms[n + model->columns.index[e]] += real_abs(model->columns.value[e]) * size;
        FOR_ENTRIES (e, &model->hessian, k)
            terms[model->hessian.index[e]] += real_abs(model->hessian.value[e]) * size;
    }
    return own;
}

void find_effect_on_solution(const Normalised *normalised, BasicSet *set,
                             const WideSolution *solution, bool with_vectors, int probes,
                             Real *effect) {
    const Scope scope = scope_open(set->run);
    sum_rounded_terms(normalised, solution, effect);
    const Real *own = with_vectors ? add_doubtful_vectors(normalised, set, solution, effect) : NULL;
    propagate_sizes(set, effect, probes, 1);
    for (Int k = 0; own && k < set->size; k++)
        effect[k] += own[k];
    scope_close(set->run, scope);
}

/* The same datum gets the same change each time, so that the verdicts on rates agree. */
typedef struct {
    const Normalised *normalised;
    uint64_t probe;
    bool any;
} Perturbation;

/* A relative change, between half of ENTRY_TOLERANCE and all of it, for a pair of entries. */
static Real change_at(const Perturbation *perturbation, Int one, Int other) {
    uint64_t bits = (uint64_t)int_min(one, other) * 0x9e3779b97f4a7c15U +
                    (uint64_t)int_max(one, other) * 0xc2b2ae3d27d4eb4fU + perturbation->probe;
    bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 29) * 0x94d049bb133111ebU;
    const Real size = ENTRY_TOLERANCE * (Real)(0.5 + (double)(int64_t)(bits >> 12) * 0x1p-53);
    return (bits >> 11 & 1) ? size : -size;
}

typedef enum { A_BY_ROWS, A_BY_COLUMNS, H_BY_LINES } Layout;

/* Only the lines whose weight is not zero take part. */
static void perturb_matrix(Run *run, Perturbation *perturbation, Sparse *matrix, Layout layout,
                           const Wide *weight) {
    const Normalised *normalised = perturbation->normalised;
    const Real *unit = normalised->unit;
    const Int n = normalised->model.n;
    matrix->value = dense_copy(run, matrix->value, sparse_entries(matrix));
    for (Int line = 0; line < matrix->lines; line++) {
        if (weight[line].high == 0)
            continue;
        const Int k = layout == A_BY_ROWS ? n + line : line;
        FOR_ENTRIES (e, matrix, line) {
            const Int other = matrix->index[e] + (layout == A_BY_COLUMNS ? n : 0);
            const Real factor = layout == A_BY_ROWS ? unit[k] / unit[other]
                                : layout == A_BY_COLUMNS
                                    ? unit[other] / unit[k]
                                    : normalised->objective_unit / unit[k] / unit[other];
            if (looks_rounded(matrix->value[e] * factor)) {
                matrix->value[e] *= 1 + change_at(perturbation, k, other);
                perturbation->any = true;
            }
        }
    }
}

static void probe_rounding(Perturbation *perturbation, const BasicSet *set, const Real *cost,
                           const WideSolution *rates, Real *effect) {
    enum { ORDERS = 3 };
    Run *run = set->run;
    const Scope scope = scope_open(run);
    Model model = *set->model;
    BasicSet perturbed = *set;
    perturbed.model = &model;
    const WideSolution moved = solution_create(set);
    COPY(moved.value, rates->value, set->size);
    COPY(moved.dual, rates->dual, set->size);
    perturb_matrix(run, perturbation, &model.rows, A_BY_ROWS, rates->dual + model.n);
    perturb_matrix(run, perturbation, &model.columns, A_BY_COLUMNS, rates->value);
    perturb_matrix(run, perturbation, &model.hessian, H_BY_LINES, rates->value);
    for (int order = 0; perturbation->any && order < ORDERS; order++)
        correct_unknowns(&perturbed, cost, &moved);
    for (Int k = 0; perturbation->any && k < set->size; k++) {
        const Wide move = wide_subtract(*unknown_of(set, &moved, k), *unknown_of(set, rates, k));
        effect[k] = real_worst(effect[k], real_abs(move.high) * (1 / ENTRY_TOLERANCE));
    }
    scope_close(run, scope);
}

void find_effect_on_rates(const Normalised *normalised, const BasicSet *set, const Real *cost,
                          const WideSolution *rates, Real *effect) {
    enum { SAMPLES_OF_ROUNDING = 2 };
    Perturbation perturbation = {normalised, 0, false};
    CLEAR(effect, set->size);
    do
        probe_rounding(&perturbation, set, cost, rates, effect);
    while (perturbation.any && ++perturbation.probe < SAMPLES_OF_ROUNDING);
}
