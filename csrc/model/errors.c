#include "model/errors.h"

#include "model/settings.h"

static void note_error(Error *error, Real size, Int at) {
    if (!(size <= error->size))
        *error = (Error){real_worst(error->size, size), at};
}

/* Terms that overflow prove nothing, so they make any error infinite. */
static Real weight_of(Real size) {
    return real_is_finite(size) ? 1 / size : UNLIMITED;
}

Real value_terms(const Model *model, const Real *x, Int k) {
    return k < model->n ? real_abs(x[k]) : line_dot_size(&model->rows, k - model->n, x);
}

Real gradient_terms(const Model *model, const Point *point, Int j) {
    return real_abs(point->dual[j]) + line_dot_size(&model->hessian, j, point->value) +
           line_dot_size(&model->columns, j, point->dual + model->n);
}

Real primal_size(const Model *model, const Real *x, Int k, Real datum) {
    return model->primal_unit[k] + real_abs(datum) + TERM_SHARE * value_terms(model, x, k);
}

Real dual_size(const Model *model, const Point *point, Int j) {
    return model->dual_unit[j] + real_abs(model->cost[j]) +
           TERM_SHARE * gradient_terms(model, point, j);
}

/* Multiplier k's distance from the bound that its sign points at. */
static Real gap_of_dual(const Model *model, Int k, Real value, Real dual) {
    return real_abs(value - (dual > 0 ? model->lower[k] : model->upper[k]));
}

void find_equation_sums(const Model *model, const Point *point, Real *sum, Real *terms) {
    const Int n = model->n;
    const Real *x = point->value;
    const Sparse *rows = &model->rows;
    for (Int j = 0; j < n; j++) {
        sum[j] = model->cost[j] - point->dual[j];
        terms[j] = real_abs(point->dual[j]);
    }
    add_hessian_product(model, x, sum, terms);
    for (Int i = 0; i < model->m; i++) {
        const Real y = point->dual[n + i];
        sum[n + i] = line_dot_and_size(rows, i, x, &terms[n + i]);
        if (y == 0)
            continue;
        FOR_ENTRIES (e, rows, i) {
            const Real pull = rows->value[e] * y;
            sum[rows->index[e]] -= pull;
            terms[rows->index[e]] += real_abs(pull);
        }
    }
}

/* The largest share of an entry of the gradient that a unit of multiplier k makes. */
static Real effect_of_dual(const Model *model, Int k, const Real *weight) {
    Real effect = k < model->n ? weight[k] : line_length(&model->rows, k - model->n) == 0;
    if (k >= model->n)
        FOR_ENTRIES (e, &model->rows, k - model->n)
            effect =
                real_max(effect, real_abs(model->rows.value[e]) * weight[model->rows.index[e]]);
    return effect;
}

Errors measure_errors(Run *run, const Model *model, const Point *point) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    Real *sum = NEW(run, Real, n + model->m), *terms = NEW(run, Real, n + model->m),
         *dual_weight = terms;
    Errors errors = {0};
    find_equation_sums(model, point, sum, terms);
    for (Int j = 0; j < n; j++) {
        const Real size = real_abs(model->cost[j]) + TERM_SHARE * terms[j];
        dual_weight[j] = weight_of(model->dual_unit[j] + size);
        note_error(&errors.dual, real_abs(sum[j]) * dual_weight[j], j);
    }
    for (Int k = 0; k < n + model->m; k++) {
        const Real value = k < n ? point->value[k] : sum[k], dual = point->dual[k];
        const Real inside = real_clamp(value, model->lower[k], model->upper[k]);
        const Real size = real_abs(inside) + TERM_SHARE * (k < n ? real_abs(value) : terms[k]);
        const Real weight = weight_of(model->primal_unit[k] + size),
                   outside = real_abs(value - inside);
        const Real off = point->status[k] == INACTIVE
                             ? 0
                             : real_abs(value - active_bound(model, k, point->status[k]));
        note_error(&errors.primal, outside * weight, k);
        note_error(&errors.off_bound, off * weight, k);
        const Real gap = dual != 0 ? gap_of_dual(model, k, inside, dual) * weight : 0;
        if (!(gap <= errors.complementarity.size))
            note_error(&errors.complementarity,
                       real_min(gap, real_abs(dual) * effect_of_dual(model, k, dual_weight)), k);
    }
    run_work(run, 5 * (int64_t)sparse_entries(&model->rows) + sparse_entries(&model->hessian));
    scope_close(run, scope);
    return errors;
}

Real worst_error(const Errors *errors) {
    return real_max(real_max(errors->primal.size, errors->off_bound.size),
                    real_max(errors->dual.size, errors->complementarity.size));
}

Real normwise_error(const Model *model, const Point *point) {
    const Int n = model->n;
    const Real *x = point->value;
    Real primal = 0, dual = 0, gap = 0, largest_value = 0, largest_term = 0, curved = 0, linear = 0;
    for (Int j = 0; j < n; j++) {
        const Real curvature = line_dot(&model->hessian, j, x);
        const Real pull = line_dot(&model->columns, j, point->dual + n);
        dual = real_worst(dual, real_abs(curvature + model->cost[j] - pull - point->dual[j]));
        largest_term = real_max(real_max(largest_term, real_abs(model->cost[j])),
                                real_max(real_abs(curvature), real_abs(pull)));
        curved += x[j] * curvature / 2;
        linear += x[j] * model->cost[j];
    }
    for (Int k = 0; k < n + model->m; k++) {
        const Real value = k < n ? x[k] : line_dot(&model->rows, k - n, x);
        const Real distance = gap_of_dual(model, k, value, point->dual[k]);
        primal = real_worst(primal,
                            real_abs(value - real_clamp(value, model->lower[k], model->upper[k])));
        largest_value = real_max(largest_value, real_abs(value));
        if (real_is_finite(distance))
            gap += real_abs(point->dual[k]) * distance;
        else
            dual = real_worst(dual, real_abs(point->dual[k]));
    }
    return real_worst(
        real_worst(real_worst(0, primal / (1 + largest_value)), dual / (1 + largest_term)),
        gap / (1 + real_abs(curved) + real_abs(linear)));
}
