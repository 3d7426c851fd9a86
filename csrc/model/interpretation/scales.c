#include "model/interpretation/scales.h"

#include "model/errors.h"
#include "model/interpretation/digits.h"
#include "model/interpretation/specks.h"

static inline void include_in_sizes(Sizes *sizes, Real number, Real unit, bool of_variable) {
    const Real size = real_abs(number);
    sizes->largest = real_max(sizes->largest, size);
    include_in_mean(&sizes->mean, size);
    sizes->largest_given = real_max(sizes->largest_given, size * unit);
    if (of_variable)
        sizes->largest_given_of_variables =
            real_max(sizes->largest_given_of_variables, size * unit);
}

static void include_entry(const Scales *scales, Int k, BlockSizes *sizes) {
    const Model *model = &scales->normalised->model;
    const Real value = real_clamp(scales->point->value[k], model->lower[k], model->upper[k]);
    include_in_sizes(&sizes->of[OF_BOUNDS], value, unit_of_datum(scales, OF_BOUNDS, k),
                     k < model->n);
    if (k < model->n) {
        include_in_sizes(&sizes->of[OF_COSTS], model->cost[k], unit_of_datum(scales, OF_COSTS, k),
                         true);
        const Real diagonal = hessian_diagonal(model, k);
        if (diagonal > 0 && (sizes->curvature == 0 || diagonal < sizes->curvature))
            sizes->curvature = diagonal;
    }
}

static bool has_no_entries(const Model *model, Int k) {
    return k < model->n ? line_length(&model->columns, k) == 0 && !is_curved(model, k)
                        : line_length(&model->rows, k - model->n) == 0;
}

Scales scales_create(Run *run, const Normalised *normalised, const Point *point) {
    const Model *model = &normalised->model;
    const Int size = model->n + model->m;
    Scales scales = {normalised, point, .block = NEW(run, Int, size)};
    const Int whole = find_blocks(model, true, scales.block);
    scales.sizes = NEW_ZEROED(run, BlockSizes, scales.blocks = whole + 1);
    bool needs_whole = false;
    for (Int k = 0; k < size; k++) {
        if (has_no_entries(model, k)) {
            scales.block[k] = whole;
            needs_whole = true;
        } else {
            include_entry(&scales, k, &scales.sizes[scales.block[k]]);
        }
    }
    for (Int k = 0; needs_whole && k < size; k++)
        include_entry(&scales, k, &scales.sizes[whole]);
    run_work(run, 2 * model_size(model));
    return scales;
}

/* A variable with few entries may be in quite the wrong unit. Its value or its cost is then huge,
 * and must not set the size of the whole block. */
static Real usual_size(const Sizes *sizes) {
    enum { ABOVE_MEAN = 10 }; /* bits */
    return real_min(sizes->largest, power_of_two(mean_log(sizes->mean) + ABOVE_MEAN));
}

/* A tiny value, as beside a big M, shows by how much the variable's own gradient is too large. */
Real size_of_equation(const Scales *scales, Int k) {
    const Model *model = &scales->normalised->model;
    const BlockSizes *sizes = sizes_near(scales, k);
    const Real *value = scales->point->value;
    const Real usual_value = usual_size(&sizes->of[OF_BOUNDS]);
    if (k >= model->n)
        return real_max(usual_value, value_terms(model, value, k)) *
               unit_of_datum(scales, OF_BOUNDS, k);
    const Real usual_gradient =
        real_max(usual_size(&sizes->of[OF_COSTS]), sizes->curvature * usual_value);
    const Real correction = value[k] != 0 ? real_max(1, 1 / real_abs(value[k])) : 1;
    return real_max(correction * usual_gradient, gradient_terms(model, scales->point, k)) *
           unit_of_datum(scales, OF_COSTS, k);
}

/* The largest coefficient beside the datum, in the caller's units. */
static Real largest_entry_beside(const Scales *scales, DataKind kind, Int k) {
    const Model *model = &scales->normalised->model;
    const Real *unit = scales->normalised->unit;
    const Int n = model->n;
    Real largest = k < n ? kind == OF_BOUNDS : line_length(&model->rows, k - n) == 0;
    if (k >= n)
        FOR_ENTRIES (e, &model->rows, k - n)
            largest = real_max(largest, real_abs(model->rows.value[e]) *
                                            (unit[k] / unit[model->rows.index[e]]));
    else if (kind == OF_COSTS)
        FOR_ENTRIES (e, &model->columns, k)
            largest = real_max(largest, real_abs(model->columns.value[e]) *
                                            (unit[n + model->columns.index[e]] / unit[k]));
    return largest;
}

/* The value of a big-M row says nothing about the other rows, so the variables' values count too.
 * What cancellation leaves of a zero has few bits, like an exact number in small units, and only
 * the normalised sizes tell those apart. */
bool is_speck_in_vector(const Scales *scales, DataKind kind, Int k, Real datum) {
    enum { STRICTER = 8 }; /* since nothing else can show that it is only in small units */
    const Sizes *sizes = &sizes_near(scales, k)->of[kind];
    const Real given = datum * unit_of_datum(scales, kind, k);
    if (datum == 0 || !is_speck(STRICTER * given, sizes->largest_given, UNLIMITED))
        return false;
    const Real entry = largest_entry_beside(scales, kind, k);
    return is_speck(STRICTER * given, entry,
                    real_max(1, entry) * sizes->largest_given_of_variables) &&
           (looks_rounded(given) || is_speck(STRICTER * datum, sizes->largest, UNLIMITED) ||
            has_no_entries(&scales->normalised->model, k));
}

Allowances allowances_in_blocks(Run *run, const Scales *scales, Real relative) {
    Model model = scales->normalised->model;
    const Allowances allowed = allowances_create(run, &model);
    const Scope scope = scope_open(run);
    const Allowances unit = allowances_create(run, &model);
    for (Int k = 0; k < model.n + model.m; k++) {
        unit.primal[k] = real_min(largest_in_block(scales, OF_BOUNDS, k),
                                  1 / unit_of_datum(scales, OF_BOUNDS, k));
        unit.dual[k] =
            real_min(largest_in_block(scales, OF_COSTS, k), 1 / unit_of_datum(scales, OF_COSTS, k));
    }
    for (Int j = 0; j < model.n; j++) /* a big M makes a real cost look tiny */
        if (model.cost[j] != 0)
            unit.dual[j] =
                real_min(unit.dual[j], real_abs(model.cost[j]) * (DEFAULT_TOLERANCE / relative));
    model.primal_unit = unit.primal;
    model.dual_unit = unit.dual;
    find_allowances(run, &model, scales->point, relative, allowed);
    scope_close(run, scope);
    return allowed;
}
