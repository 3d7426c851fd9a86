#include "model/certificates.h"

#include "model/errors.h"
#include "model/settings.h"

/* The share of the tolerance that a conflict or a descent may use up. The rest is for rounding. */
#define FORGIVABLE_SHARE ((Real)0.9)

/* A line times the ray; zero if its terms cancel. */
static Real rate_along(const Sparse *matrix, Int line, const Real *ray) {
    const Real rate = narrow(line_dot_wide(widen(0), 1, matrix, line, ray));
    return real_abs(rate) <= RANK_TOLERANCE * line_dot_size(matrix, line, ray) ? 0 : rate;
}

/* To a largest entry near 1, which the caller's type is sure to hold. */
static void scale_and_round(Real *ray, Int count) {
    const Real largest = dense_largest(ray, count);
    for (Int k = 0; largest > 0 && k < count; k++)
        ray[k] = (rpc_)(ray[k] / largest) + 0;
}

static bool is_decisive(Real gain, Real terms, Real forgiven) {
    return gain > FORGIVABLE_SHARE * forgiven + 4 * (Real)DATA_EPSILON * terms;
}

bool check_conflict(const Model *model, const Point *point, Real tolerance, Real *ray) {
    const Int n = model->n;
    Wide gap = widen(0);
    Real terms = 0, forgiven = 0;
    scale_and_round(ray + n, model->m);
    for (Int k = 0; k < n + model->m; k++) {
        if (k < n)
            ray[k] = 0 - (rpc_)rate_along(&model->columns, k, ray + n);
        if (ray[k] == 0)
            continue;
        const Real bound = ray[k] > 0 ? model->lower[k] : model->upper[k];
        gap = wide_add_product(gap, ray[k], bound);
        terms += real_abs(ray[k] * bound);
        if (k >= n) /* the bounds on x are met exactly */
            forgiven += real_abs(ray[k]) * primal_size(model, point->value, k, bound);
    }
    return is_decisive(narrow(gap), terms, tolerance * forgiven);
}

bool check_descent(const Model *model, const Point *point, Real tolerance, Real *ray) {
    const Int n = model->n;
    Wide fall = widen(0);
    Real terms = 0, forgiven = 0;
    bool endless = true;
    scale_and_round(ray, n);
    for (Int k = 0; k < n + model->m; k++) {
        if (k >= n)
            ray[k] = rate_along(&model->rows, k - n, ray);
        else if (rate_along(&model->hessian, k, ray) != 0)
            endless = false;
        if (ray[k] != 0 && real_is_finite(ray[k] > 0 ? model->upper[k] : model->lower[k]))
            endless = false;
        if (k < n && ray[k] != 0) {
            fall = wide_add_product(fall, -ray[k], model->cost[k]);
            terms += real_abs(ray[k] * model->cost[k]);
            forgiven += real_abs(ray[k]) * dual_size(model, point, k);
        }
    }
    return endless && is_decisive(narrow(fall), terms, tolerance * forgiven);
}

/* Whether an entry of a ray has a sign that its bounds rule out. */
static bool is_ruled_out(const Model *model, Int k, Real entry, bool conflict) {
    return conflict ? !real_is_finite(entry > 0 ? model->lower[k] : model->upper[k])
                    : real_is_finite(entry > 0 ? model->upper[k] : model->lower[k]);
}

/* Where weights are dropped, their terms fall on the bounds of variables. A bound that had no
 * weight depends on the other constraints. */
static bool adds_bounds(const Real *completed, const Real *offered, Int n) {
    for (Int j = 0; j < n; j++)
        if (completed[j] != 0 && offered[j] == 0)
            return true;
    return false;
}

bool check_ray(Certificate *certificate, int status, const Point *point, const Real *ray) {
    const Model *model = certificate->model;
    const bool conflict = status == CRO_INFEASIBLE;
    const Int first = conflict ? model->n : 0, count = conflict ? model->m : model->n;
    const Real noise = RANK_TOLERANCE * dense_largest(ray + first, count);
    bool decisive = false;
    /* Small entries may be noise, or the end of a long chain. */
    for (int whole = 0; whole < 2 && !decisive; whole++) {
        for (Int k = first; k < first + count; k++)
            certificate->ray[k] =
                (whole || real_abs(ray[k]) > noise) && !is_ruled_out(model, k, ray[k], conflict)
                    ? ray[k]
                    : 0;
        decisive = (conflict ? check_conflict : check_descent)(model, point, certificate->tolerance,
                                                               certificate->ray);
        run_work(certificate->run, 4 * (int64_t)sparse_entries(&model->rows));
    }
    certificate->reducible = conflict && adds_bounds(certificate->ray, ray, model->n);
    return decisive;
}

void offer_ray(Certificate *certificate, int status, const Point *point, const Real *ray) {
    if (check_ray(certificate, status, point, ray)) {
        certificate->status = status;
        run_abandon(certificate->run, OUTCOME_RAY);
    }
}
