#include "crossover/proofs.h"

#include "crossover/starts.h"

static Verdict test_feasibility(Run *run, const Model *model, const Point *start,
                                const Settings *settings) {
    Model flat = *model;
    flat.cost = NEW_ZEROED(run, Real, model->n);
    flat.hessian.start = NEW_ZEROED(run, Int, model->n + 1);
    Point values = point_copy(run, start, model);
    CLEAR(values.dual, model->n + model->m);
    Verdict found = verdict_create(run, model);
    cross_from_best_start(run, &flat, &values, settings, &found);
    return found;
}

static void find_feasible_point(Run *run, const Model *model, const Settings *settings,
                                Verdict *verdict) {
    const Verdict found = test_feasibility(run, model, &verdict->point, settings);
    point_assign(&verdict->point, &found.point, model);
    if (found.status != CRO_SUCCESS)
        verdict_adopt_ray(verdict, &found, model);
}

/* Looks for a conflict among the constraints of this one. Returns whether it has fewer. */
static bool shrink_conflict(Run *run, const Model *model, const Settings *settings,
                            Verdict *verdict) {
    const Scope scope = scope_open(run);
    const Int size = model->n + model->m;
    Model part = *model;
    part.lower = NEW(run, Real, size);
    part.upper = NEW(run, Real, size);
    for (Int k = 0; k < size; k++) {
        part.lower[k] = verdict->ray[k] > 0 ? model->lower[k] : -UNLIMITED;
        part.upper[k] = verdict->ray[k] < 0 ? model->upper[k] : UNLIMITED;
    }
    Settings from_here = *settings;
    from_here.from_scratch = false;
    const Verdict found = test_feasibility(run, &part, &verdict->point, &from_here);
    bool shrunk = false;
    for (Int k = 0; found.status == CRO_INFEASIBLE && k < size; k++)
        shrunk |= verdict->ray[k] != 0 && found.ray[k] == 0;
    if (shrunk)
        verdict_adopt_ray(verdict, &found, model);
    scope_close(run, scope);
    return shrunk;
}

void complete_proof(Run *run, const Model *model, const Settings *settings, Verdict *verdict) {
    if (verdict->status == CRO_UNBOUNDED)
        find_feasible_point(run, model, settings, verdict);
    while (verdict->status == CRO_INFEASIBLE && verdict->reducible)
        if (!shrink_conflict(run, model, settings, verdict))
            break;
}
