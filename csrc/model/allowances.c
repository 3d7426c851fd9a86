#include "model/allowances.h"

/* A residual below this share (3e-14) of its terms is not worth a pivot. */
#define TERM_NOISE (ROUNDING_TOLERANCE / 10)

Allowances allowances_create(Run *run, const Model *model) {
    Allowances allowed = {NEW(run, Real, model->n + model->m), NULL};
    allowed.dual = NEW(run, Real, model->n + model->m);
    return allowed;
}

/* The sums of the sizes of the terms: of the gradient in dual[0..n), and of the rows in primal. */
static void find_terms(const Model *model, const Point *point, Allowances terms) {
    const Int n = model->n;
    const Sparse *rows = &model->rows;
    for (Int j = 0; j < n; j++)
        terms.dual[j] = real_abs(point->dual[j]);
    add_hessian_product(model, point->value, NULL, terms.dual);
    for (Int i = 0; i < model->m; i++) {
        const Real y = point->dual[n + i];
        line_dot_and_size(rows, i, point->value, &terms.primal[n + i]);
        if (y != 0)
            FOR_ENTRIES (e, rows, i)
                terms.dual[rows->index[e]] += real_abs(rows->value[e] * y);
    }
}

/* A variable may move as little as the strictest of its rows and its gradients allows, and so may a
 * row's multiplier. Until the end, the variables' entries hold the inverses. */
void find_allowances(Run *run, const Model *model, const Point *point, Real relative,
                     Allowances allowed) {
    const Int n = model->n;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Real of_terms = real_clamp(TERM_NOISE, TERM_SHARE * relative, relative);
    Real *primal = allowed.primal, *dual = allowed.dual;
    find_terms(model, point, allowed);
    for (Int j = 0; j < n; j++) {
        dual[j] =
            1 / (relative * (model->dual_unit[j] + real_abs(model->cost[j])) + of_terms * dual[j]);
        primal[j] = 1 / (relative * (model->primal_unit[j] + real_abs(point->value[j])));
    }
    for (Int k = n; k < n + model->m; k++) {
        const Real inside = real_clamp(point->value[k], model->lower[k], model->upper[k]);
        primal[k] = relative * (model->primal_unit[k] + real_min(primal[k], real_abs(inside))) +
                    of_terms * primal[k];
        const Real inverse = 1 / primal[k];
        Real effect = 0;
        FOR_ENTRIES (e, rows, k - n) {
            const Int j = rows->index[e];
            effect = real_max(effect, real_abs(rows->value[e]) * dual[j]);
            primal[j] = real_max(primal[j], real_abs(rows->value[e]) * inverse);
        }
        dual[k] = effect > 0 ? 1 / effect : relative;
    }
    for (Int j = 0; is_quadratic(model) && j < n; j++) {
        Real effect = primal[j];
        FOR_ENTRIES (e, hessian, j)
            effect = real_max(effect, real_abs(hessian->value[e]) * dual[hessian->index[e]]);
        primal[j] = effect;
    }
    for (Int j = 0; j < n; j++) {
        primal[j] = 1 / primal[j];
        dual[j] = 1 / dual[j];
    }
    run_work(run, 4 * (int64_t)sparse_entries(rows) + 2 * (int64_t)sparse_entries(hessian));
}

void spread_dual_sizes(const Sparse *rows, Real *size) {
    for (Int i = 0; i < rows->lines; i++) {
        Real effect = 0;
        FOR_ENTRIES (e, rows, i)
            effect = real_max(effect, real_abs(rows->value[e]) / size[rows->index[e]]);
        size[rows->width + i] = effect > 0 ? 1 / effect : 1;
    }
}
