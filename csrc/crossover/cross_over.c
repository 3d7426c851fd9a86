#include "crossover/cross_over.h"

#include "basis/conditioning.h"
#include "crossover/identify.h"
#include "crossover/pivoting.h"
#include "crossover/verify.h"

void normalise_problem(Crossover *crossover, const Model *plain, const Point *start) {
    Run *run = crossover->run;
    run_enter(run, PHASE_SETUP);
    normalise(&crossover->normalised, run, plain, start, &crossover->point);
    crossover->model = &crossover->normalised.model;
    crossover->certificate = (Certificate){.run = run,
                                           .model = crossover->model,
                                           .tolerance = crossover->settings->tolerance,
                                           .status = CRO_INACCURATE,
                                           .ray = crossover->verdict->ray};
}

/* Returns true if Newton steps alone reach a verified vertex of a QP. */
static bool finish_by_newton(Crossover *crossover) {
    if (!is_quadratic(crossover->model) || crossover->pivoting == PIVOT_DOWNHILL)
        return false;
    const Scope scope = scope_open(crossover->run);
    Equations equations;
    const Settled settled = settle_active_set(crossover->run, crossover->model, &crossover->point,
                                              crossover->settings, &equations);
    if (!crossover->settled.optimal)
        crossover->settled = settled;
    const bool verified = settled.optimal && settled.unique.x &&
                          verify_newton_point(crossover, &equations, settled.unique.y);
    scope_close(crossover->run, scope);
    return verified;
}

static bool newton_may_pay_again(const Crossover *crossover) {
    return crossover->settled.optimal &&
           crossover->run->ldl.operations > HEAVY_FILL * model_size(crossover->model);
}

/* The steps of docs/method.md. */
static bool take_steps(void *context) {
    Crossover *crossover = context;
    if (crossover->pivoting == PIVOT_CAREFULLY) {
        hold_variables(crossover->model, &crossover->point);
        return verify_from_statuses(crossover);
    }
    identify_active_set(crossover->model, &crossover->point);
    if (finish_by_newton(crossover))
        return true;
    if ((crossover->pivoting == PIVOT_NEVER && !crossover->settled.optimal) ||
        !push_to_basis(crossover))
        return false;
    if (newton_may_pay_again(crossover) && finish_by_newton(crossover))
        return true;
    const bool finished = clean_up(crossover);
    if (finished && (is_quadratic(crossover->model) || basis_is_sound(&crossover->tableau.basis)))
        return verify_cleaned_point(crossover);
    return (crossover->certificate.status != CRO_INACCURATE ||
            crossover->pivoting >= PIVOT_TO_THE_END) &&
           verify_from_statuses(crossover);
}

bool cross_over_from(Run *run, const Model *model, const Point *start, const Settings *settings,
                     Pivoting pivoting, Ordering *ordering, Verdict *verdict) {
    const Scope scope = scope_open(run);
    Crossover crossover = {.run = run,
                           .settings = settings,
                           .pivoting = pivoting,
                           .ordering = ordering,
                           .given = model,
                           .verdict = verdict};
    normalise_problem(&crossover, model, start);
    run_follow(run, crossover.point.value, crossover.normalised.unit);
    /* The steps have budgets of their own. A breakdown in one need not recur from another start. */
    const bool verified =
        run_tentatively(run, (Budget){INT64_MAX / 2, INT64_MAX / 2, NULL}, take_steps, &crossover);

    if (!verified)
        verdict->status = CRO_INACCURATE;
    run_follow(run, NULL, NULL);
    scope_close(run, scope);
    return verified;
}
