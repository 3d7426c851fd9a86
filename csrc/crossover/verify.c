#include "crossover/verify.h"

#include "basis/conditioning.h"
#include "crossover/identify.h"
#include "reduce/reduce.h"

/* At a vertex of a QP, a constraint that turns out active may or may not be independent. */
static bool settle_rank(Crossover *crossover, bool known_independent) {
    const Model *model = &crossover->normalised.model;
    const Int landed = land_on_bounds(crossover->run, model, &crossover->point, crossover->allowed,
                                      working_tolerance(crossover->settings));
    if (!is_quadratic(model))
        return basis_is_sound(&crossover->tableau.basis);
    return (landed == 0 && known_independent) ||
           reduce_active_set(crossover->run, model, &crossover->point, crossover->settings);
}

bool verify_vertex(Crossover *crossover, bool known_independent) {
    Run *run = crossover->run;
    Verdict *verdict = crossover->verdict;
    const Real tolerance = crossover->settings->tolerance;
    run_enter(run, PHASE_VERIFY);
    if (!settle_rank(crossover, known_independent))
        return false;
    run_enter(run, PHASE_VERIFY);
    restore_units(&crossover->normalised, &crossover->point, &verdict->point);
    enforce_statuses(crossover->given, &verdict->point);
    verdict->status = CRO_SUCCESS;
    const Scope scope = scope_open(run);
    const Model unitless = with_our_units(run, &crossover->normalised, crossover->given);
    const bool holds = verdict_holds(run, verdict, crossover->given,
                                     tolerance > DEFAULT_TOLERANCE ? NULL : &unitless, tolerance);
    scope_close(run, scope);
    return holds;
}

bool verify_ray(Crossover *crossover) {
    Verdict *verdict = crossover->verdict;
    const Real *unit = crossover->normalised.unit, *ray = crossover->referee.ray;
    verdict->status = crossover->referee.status;
    verdict->reducible = crossover->referee.reducible;
    if (verdict->status == CRO_INACCURATE)
        return false;
    restore_units(&crossover->normalised, &crossover->point, &verdict->point);
    for (Int k = 0; k < crossover->model.n + crossover->model.m; k++)
        verdict->ray[k] = verdict->status == CRO_INFEASIBLE ? ray[k] / unit[k] : ray[k] * unit[k];
    return verdict_holds(crossover->run, verdict, crossover->given, NULL,
                         crossover->settings->tolerance);
}
