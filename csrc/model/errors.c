#include "model/errors.h"

#include "model/settings.h"

/* A residual below this share (3e-14) of its terms is not worth a pivot. */
#define TERM_NOISE (ROUNDING_TOLERANCE / 10)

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

void spread_dual_sizes(const Sparse *rows, Real *size, Real if_empty) {
    for (Int i = 0; i < rows->lines; i++) {
        Real effect = 0;
        FOR_ENTRIES (e, rows, i)
            effect = real_max(effect, real_abs(rows->value[e]) / size[rows->index[e]]);
        size[rows->width + i] = effect > 0 ? 1 / effect : if_empty;
    }
}

/* Multiplier k's distance from the bound that its sign points at. */
static Real gap_of_dual(const Model *model, Int k, Real value, Real dual) {
    return real_abs(value - (dual > 0 ? model->lower[k] : model->upper[k]));
}

Errors measure_errors(Run *run, const Model *model, const Point *point) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    const Real *x = point->value;
    Real *size = NEW(run, Real, n + model->m);
    Errors errors = {0};
    for (Int j = 0; j < n; j++) {
        size[j] = dual_size(model, point, j);
        const Real residual = model->cost[j] + line_dot(&model->hessian, j, x) -
                              line_dot(&model->columns, j, point->dual + n) - point->dual[j];
        note_error(&errors.dual, real_abs(residual) * weight_of(size[j]), j);
    }
    spread_dual_sizes(&model->rows, size, 1);
    for (Int k = 0; k < n + model->m; k++) {
        const Real value = k < n ? x[k] : line_dot(&model->rows, k - n, x), dual = point->dual[k];
        const Real inside = real_clamp(value, model->lower[k], model->upper[k]);
        const Real weight = weight_of(primal_size(model, x, k, inside));
        note_error(&errors.primal, real_abs(value - inside) * weight, k);
        if (point->status[k] != INACTIVE)
            note_error(&errors.off_bound,
                       real_abs(value - active_bound(model, k, point->status[k])) * weight, k);
        if (dual != 0) {
            const Real gap = gap_of_dual(model, k, inside, dual) * weight;
            if (!(gap <= errors.complementarity.size))
                note_error(&errors.complementarity, real_min(gap, real_abs(dual) / size[k]), k);
        }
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

void find_allowances(const Model *model, const Point *point, Real relative, Real *primal,
                     Real *dual) {
    const Int n = model->n;
    const Real of_terms = real_clamp(TERM_NOISE, TERM_SHARE * relative, relative);
    for (Int j = 0; j < n; j++)
        dual[j] = relative * (model->dual_unit[j] + real_abs(model->cost[j])) +
                  of_terms * gradient_terms(model, point, j);
    spread_dual_sizes(&model->rows, dual, relative);
    for (Int k = n; k < n + model->m; k++) {
        const Real terms = value_terms(model, point->value, k);
        const Real datum = real_min(
            terms, real_abs(real_clamp(point->value[k], model->lower[k], model->upper[k])));
        primal[k] = relative * (model->primal_unit[k] + datum) + of_terms * terms;
    }
    for (Int j = 0; j < n; j++) {
        Real effect = 1 / (relative * (model->primal_unit[j] + real_abs(point->value[j])));
        FOR_ENTRIES (e, &model->columns, j)
            effect = real_max(effect, real_abs(model->columns.value[e]) /
                                          primal[n + model->columns.index[e]]);
        FOR_ENTRIES (e, &model->hessian, j)
            effect =
                real_max(effect, real_abs(model->hessian.value[e]) / dual[model->hessian.index[e]]);
        primal[j] = 1 / effect;
    }
}
