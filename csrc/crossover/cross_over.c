#include "crossover/cross_over.h"

#include "crossover/identify.h"
#include "crossover/pivoting.h"
#include "crossover/verify.h"

/* Returns true if Newton steps alone reach a verified vertex of a QP. */
static bool finish_by_newton(Crossover *crossover) {
    if (!is_quadratic(&crossover->model) || crossover->pivoting == PIVOT_DOWNHILL)
        return false;
    const Settled settled = settle_active_set(crossover->run, &crossover->model, &crossover->point,
                                              crossover->settings, crossover->allowed);
    if (!crossover->settled.optimal)
        crossover->settled = settled;
    if (!settled.optimal || !settled.unique.x)
        return false;
    const Point solved = point_copy(crossover->run, &crossover->point, &crossover->model);
    if (verify_vertex(crossover, settled.unique.y))
        return true;
    point_assign(&crossover->point, &solved, &crossover->model);
    return false;
}

/* Where the equations fill in, their symmetric factorization is much cheaper than the clean-up's.
 */
static bool newton_may_pay_again(const Crossover *crossover) {
    enum { HEAVY_FILL = 50 }; /* operations in a factorization, for each entry of the problem */
    return crossover->settled.optimal &&
           crossover->run->ldl.operations > HEAVY_FILL * model_size(&crossover->model);
}

/* The steps of docs/method.md. */
static bool take_steps(Crossover *crossover, const Point *start) {
    normalise_problem(crossover, crossover->given, start);
    identify_active_set(&crossover->model, &crossover->point);
    if (finish_by_newton(crossover))
        return true;
    if ((crossover->pivoting == PIVOT_NEVER && !crossover->settled.optimal) ||
        !push_to_basis(crossover))
        return false;
    if (newton_may_pay_again(crossover) && finish_by_newton(crossover))
        return true;
    return clean_up(crossover) ? verify_vertex(crossover, false) : verify_ray(crossover);
}

bool cross_over_from(Run *run, const Model *model, const Point *start, const Settings *settings,
                     Pivoting pivoting, Verdict *verdict) {
    const Scope scope = scope_open(run);
    Crossover crossover = {
        .run = run, .settings = settings, .pivoting = pivoting, .given = model, .verdict = verdict};
    const bool verified = take_steps(&crossover, start);
    if (!verified)
        verdict->status = CRO_INACCURATE;
    scope_close(run, scope);
    return verified;
}
