#include "crossover/saddles.h"

#include "crossover/cross_over.h"
#include "crossover/starts.h"
#include "model/convexity.h"
#include "model/interpretation/interpretation.h"

/* The model with a cost that draws each weakly active constraint off its bound and, at a saddle,
 * each free variable that H acts on either way. */
static Model with_slight_pull(Run *run, const Model *model, const Point *point, bool at_saddle) {
    Normalised normalised;
    Point unused;
    normalise(&normalised, run, model, point, &unused);
    const Real size =
        2 * SLIGHT_DISTANCE * normalised.objective_unit / curvature_factor(&normalised.model);
    Real *pull = NEW_ZEROED(run, Real, model->n + model->m);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real way = point->status[k] != INACTIVE ? -side_of(point->status[k]) * run_random(run)
                         : at_saddle && is_curved(model, k) ? run_random_signed(run)
                                                            : 0;
        if (point->dual[k] == 0 && !is_fixed(model, k))
            pull[k] = way * size / normalised.unit[k];
    }
    Model pulled = *model;
    pulled.cost = dense_copy(run, model->cost, model->n);
    subtract_lines(pulled.cost, &model->rows, pull + model->n);
    for (Int j = 0; j < model->n; j++)
        pulled.cost[j] -= pull[j];
    return pulled;
}

/* Goes downhill under a slight pull, and from there without it. `other` has no verdict if nothing
 * stopped the steps. */
static void descend_with_pull(Run *run, const Model *model, const Point *point, bool at_saddle,
                              const Settings *settings, Verdict *other) {
    const Scope scope = scope_open(run);
    const Model pulled = with_slight_pull(run, model, point, at_saddle);
    if (cross_over_from(run, &pulled, point, settings, PIVOT_DOWNHILL, other) == OUTCOME_DONE) {
        const Point start =
            point_copy(run, other->status == CRO_SUCCESS ? &other->point : point, model);
        cross_over_from(run, model, &start, settings, PIVOT_DOWNHILL, other);
    }
    scope_close(run, scope);
}

/* -1 if the other point is lower or on a ray, 1 if it is higher, and else 0. */
static int compare_heights(const Model *model, const Verdict *other, const Verdict *own) {
    const Point *point = &own->point;
    const Real adjusted = real_max(own->accuracy.adjusted.size, other->accuracy.adjusted.size);
    if (other->status != CRO_SUCCESS)
        return -1;
    const Real rise = objective_value(model, other->point.value) -
                      objective_value(model, point->value),
               noise = real_max(LAST_DIGITS, adjusted) * objective_terms(model, point->value);
    return (rise > noise) - (rise < -noise);
}

static void adopt_verdict(Verdict *verdict, const Verdict *other, const Model *model) {
    verdict_adopt_ray(verdict, other, model);
    verdict->accuracy = other->accuracy;
    point_assign(&verdict->point, &other->point, model);
}

/* Pivots that count on convexity can go round in circles. So unless the start is a good one, a
 * convex neighbour of the problem gives a better. */
static void find_stationary_point(Run *run, const Model *model, const Point *start,
                                  const Settings *settings, Verdict *verdict) {
    const Pivoting first = settings->from_scratch ? PIVOT_NEVER : PIVOT_BRIEFLY;
    if (cross_over_from(run, model, start, settings, first, verdict) == OUTCOME_DONE)
        return;
    const Model neighbour = convexified(run, model);
    const Interpretation literal = interpret_literally(&neighbour);
    const Model convex = interpretation_apply(run, &literal);
    if (cross_from_best_start(run, &convex, start, settings, verdict) != OUTCOME_DONE ||
        verdict->status != CRO_SUCCESS)
        return;
    const Point near = point_copy(run, &verdict->point, model);
    if (cross_over_from(run, model, &near, settings, PIVOT_NEVER, verdict) != OUTCOME_DONE)
        cross_over_from(run, model, &near, settings, PIVOT_DOWNHILL, verdict);
}

/* Whether some way off the weakly active constraints curves down is a hard question in general, and
 * nearly dependent ones can make a minimum look like a saddle. Under a pull the steps run off if
 * they meet such a way, so a point that they keep coming back to is accepted. */
void find_local_minimum(Run *run, const Model *model, const Point *start, const Settings *settings,
                        Verdict *verdict) {
    enum { MOST_DESCENTS = 60, RETURNS = 3 };
    const Scope scope = scope_open(run);
    Verdict other = verdict_create(run, model);
    find_stationary_point(run, model, start, settings, verdict);
    const Point *point = &verdict->point;
    for (int descents = 0, returns = 0; verdict->status == CRO_SUCCESS && returns < RETURNS &&
                                        curves_down(run, model, point, false);) {
        const bool at_saddle = curves_down(run, model, point, true);
        if (descents++ == MOST_DESCENTS) {
            verdict->status = CRO_INACCURATE;
            break;
        }
        descend_with_pull(run, model, point, at_saddle, settings, &other);
        if (other.status == CRO_INACCURATE)
            continue;
        const int height = compare_heights(model, &other, verdict);
        if (height < 0)
            adopt_verdict(verdict, &other, model);
        returns = height < 0 ? 0 : returns + (height == 0 || !at_saddle);
    }
    scope_close(run, scope);
}
