#include "crossover/cross_over.h"

#include "basis/conditioning.h"
#include "crossover/identify.h"
#include "crossover/pivoting.h"
#include "crossover/tuning.h"
#include "crossover/verify.h"
#include "model/errors.h"

/* Whether Newton steps alone reach a verified vertex of a QP. */
static bool finish_by_newton(Crossover *crossover) {
    if (!is_quadratic(crossover->model) || crossover->pivoting == PIVOT_DOWNHILL)
        return false;
    const Scope scope = scope_open(crossover->run);
    Equations equations;
    route_add_step(&crossover->run->route, "Newton steps");
    const Settled settled = settle_active_set(crossover->run, crossover->model, &crossover->point,
                                              crossover->settings, &equations);
    if (!crossover->settled.optimal)
        crossover->settled = settled;
    const bool verified =
        settled.optimal && settled.unique.x &&
        verify_newton_point(crossover, &equations, settled.unique.y) == OUTCOME_DONE;
    scope_close(crossover->run, scope);
    return verified;
}

static bool newton_may_pay_again(const Crossover *crossover) {
    return crossover->settled.optimal &&
           crossover->run->ldl.operations > HEAVY_FILL * model_size(crossover->model);
}

/* The steps of docs/method.md. */
static Outcome take_steps(void *context) {
    Crossover *crossover = context;
    if (crossover->pivoting == PIVOT_CAREFULLY) {
        hold_variables(crossover->model, &crossover->point);
        return verify_from_statuses(crossover);
    }
    crossover->may_sift = sifts_by_working_set(crossover->alternative, crossover->model) &&
                          normwise_error(crossover->model, &crossover->point) > DECISIVE_ERROR;
    identify_active_set(crossover->model, &crossover->point);
    if (finish_by_newton(crossover))
        return OUTCOME_DONE;
    if (crossover->pivoting == PIVOT_NEVER && !crossover->settled.optimal)
        return OUTCOME_STALLED;
    route_add_step(&crossover->run->route, "pivots");
    Outcome outcome = push_to_basis(crossover);
    if (outcome != OUTCOME_DONE)
        return outcome;
    if (newton_may_pay_again(crossover) && finish_by_newton(crossover))
        return OUTCOME_DONE;
    outcome = clean_up(crossover);
    Engine *engine = &crossover->engine;
    if (outcome == OUTCOME_DONE && !engine->quadratic && !basis_is_sound(&engine->tableau.basis))
        outcome = OUTCOME_SINGULAR;
    if (outcome == OUTCOME_DONE)
        return verify_cleaned_point(crossover);
    return outcome == OUTCOME_RAY || crossover->pivoting >= PIVOT_TO_THE_END
               ? verify_from_statuses(crossover)
               : outcome;
}

Outcome cross_over_normalised(Run *run, const Model *model, const Normalised *normalised,
                              Point point, const Settings *settings, Pivoting pivoting,
                              Alternative *alternative, Verdict *verdict) {
    const Scope scope = scope_open(run);
    Crossover crossover = {.run = run,
                           .settings = settings,
                           .pivoting = pivoting,
                           .alternative = alternative,
                           .given = model,
                           .normalised = *normalised,
                           .model = &crossover.normalised.model,
                           .point = point,
                           .verdict = verdict};
    crossover.certificate =
        certificate_create(run, crossover.model, settings->tolerance, verdict->ray);
    run_follow(run, point.value, normalised->unit);
    /* The steps have budgets of their own. A breakdown in one need not recur from another start. */
    const Budget unlimited = {.work = INT64_MAX / 2, .steps = INT64_MAX / 2};
    const Outcome outcome = run_tentatively(run, unlimited, take_steps, &crossover);
    if (outcome != OUTCOME_DONE)
        verdict->status = CRO_INACCURATE;
    route_end_attempt(&run->route, outcome);
    run_follow(run, NULL, NULL);
    scope_close(run, scope);
    return outcome;
}

Outcome cross_over_from(Run *run, const Model *model, const Point *start, const Settings *settings,
                        Pivoting pivoting, Verdict *verdict) {
    const Scope scope = scope_open(run);
    Normalised normalised;
    Point point;
    run_enter(run, PHASE_SETUP);
    normalise(&normalised, run, model, start, &point);
    const Outcome outcome = cross_over_normalised(run, model, &normalised, point, settings,
                                                  pivoting, &(Alternative){0}, verdict);
    scope_close(run, scope);
    return outcome;
}
