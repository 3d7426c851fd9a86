#include "crossover/cross_over.h"

#include "basis/conditioning.h"
#include "basis/dual_push.h"
#include "basis/primal_push.h"
#include "crossover/identify.h"
#include "lp/simplex.h"
#include "model/units.h"
#include "qp/active_set.h"
#include "qp/newton.h"
#include "reduce/reduce.h"

/* Pivoting may cost about what interior steps would, before those are tried in its place: some
 * factorizations, plus some passes over the data. */
enum { FACTORIZATIONS_TO_SHARPEN = 10, SIMPLEX_PASSES = 3000, ACTIVE_SET_PASSES = 500 };

enum { HEAVY_FILL = 50 }; /* operations in a factorization, for each entry of the problem */

typedef struct {
    Run *run;
    const Model *given;
    Normalised normalised;
    Model judged; /* the normalised model, with the units that the tolerance applies to */
    Model model;  /* the same with bounds of its own, which the referee may widen */
    const Settings *settings;
    Pivoting pivoting;
    Point point;
    Referee referee;
    Verdict *verdict;
    Tableau *tableau; /* of an LP */
    Settled settled;  /* what the first Newton steps on a QP found */
    int64_t size;     /* of the problem: the unit of budgets */
} Crossover;

/* A patient budget ignores `work` and allows many dense pivots on every constraint, so that only a
 * method that is lost runs out. */
static Budget pivoting_budget(const Crossover *crossover, bool patient, int64_t work) {
    const int64_t steps = 200 + 20 * ((int64_t)crossover->given->n + crossover->given->m);
    const double ample = fmin(1e18, 100 * (double)steps * (double)crossover->size);
    return (Budget){.work = patient ? (int64_t)ample : work, .steps = steps};
}

/* Takes the point as the result, if it passes in both sets of units. */
static bool verify_point(Crossover *crossover) {
    Run *run = crossover->run;
    Verdict *verdict = crossover->verdict;
    const Real tolerance = crossover->settings->tolerance;
    run_enter(run, PHASE_VERIFY);
    restore_units(&crossover->normalised, &crossover->point, &verdict->point);
    enforce_statuses(crossover->given, &verdict->point);
    verdict->status = CRO_SUCCESS;
    if (!verdict_holds(run, verdict, crossover->given, tolerance))
        return false;
    const Errors unitless = measure_errors(run, &crossover->judged, &crossover->point);
    return worst_error(&unitless) <= tolerance;
}

static bool verify_ray(Crossover *crossover) {
    Verdict *verdict = crossover->verdict;
    const Real *unit = crossover->normalised.unit, *ray = crossover->referee.ray;
    verdict->status = crossover->referee.status;
    if (verdict->status == CRO_INACCURATE)
        return false;
    restore_units(&crossover->normalised, &crossover->point, &verdict->point);
    for (Int k = 0; k < crossover->model.n + crossover->model.m; k++)
        verdict->ray[k] = verdict->status == CRO_INFEASIBLE ? ray[k] / unit[k] : ray[k] * unit[k];
    return verdict_holds(crossover->run, verdict, crossover->given, crossover->settings->tolerance);
}

/* The primal push must get each variable that H does not act on into the basis, or onto a bound. If
 * those can fill the basis by themselves, the others are not offered. */
static const Status *statuses_for_selection(const Tableau *tableau) {
    const Model *model = tableau->model;
    const Status *status = tableau->point->status;
    if (!is_quadratic(model))
        return status;
    Status *offered = NEW(tableau->run, Status, tableau->size);
    Int flat = 0;
    for (Int k = 0; k < tableau->size; k++) {
        offered[k] = is_curved(model, k) ? AT_LOWER : status[k];
        flat += offered[k] == INACTIVE;
    }
    return flat >= model->m - model->m / 20 ? offered : status;
}

/* Chooses a basis and pushes, as if the guessed active set were right. */
static void push_to_basis(Tableau *tableau, Real tolerance) {
    const Status *status = tableau->point->status;
    run_enter(tableau->run, PHASE_BASIS);
    const LuRule rule = {.rank_tolerance = DOUBTFUL_PIVOT, .least_row_size = 1};
    if (!select_inactive(&tableau->basis, statuses_for_selection(tableau), rule))
        secure_independence(&tableau->basis, status);
    tableau_set_tolerances(tableau, tolerance);
    push_duals(tableau, DOUBTFUL_PIVOT, NULL);
    push_primals(tableau);
}

static bool clean_up_linear(void *context) {
    Crossover *crossover = context;
    return simplex_clean_up(crossover->tableau, &crossover->referee,
                            working_tolerance(crossover->settings));
}

static bool cross_linear(Crossover *crossover) {
    Run *run = crossover->run;
    Tableau tableau;
    tableau_create(&tableau, run, &crossover->model, &crossover->point, crossover->settings);
    push_to_basis(&tableau, working_tolerance(crossover->settings));
    crossover->tableau = &tableau;
    const Budget budget =
        pivoting_budget(crossover, crossover->pivoting != PIVOT_BRIEFLY,
                        FACTORIZATIONS_TO_SHARPEN * run->work + SIMPLEX_PASSES * crossover->size);
    if (!run_within_budget(run, budget, clean_up_linear, crossover))
        return false;
    run_enter(run, PHASE_VERIFY);
    land_on_bounds(run, &crossover->normalised.model, &crossover->point);
    return basis_is_sound(&tableau.basis) && verify_point(crossover);
}

/* At a vertex of a QP, a constraint that turns out active may or may not be independent. */
static bool finish_quadratic(Crossover *crossover, bool independent) {
    Run *run = crossover->run;
    run_enter(run, PHASE_VERIFY);
    const bool settled =
        land_on_bounds(run, &crossover->normalised.model, &crossover->point) == 0 && independent;
    return (settled || reduce_active_set(run, &crossover->normalised.model, &crossover->point,
                                         crossover->settings)) &&
           verify_point(crossover);
}

/* Returns true if Newton steps alone reach a verified vertex. */
static bool finish_by_newton(Crossover *crossover, Settled *settled) {
    Run *run = crossover->run;
    *settled = settle_active_set(run, &crossover->model, &crossover->point, crossover->settings);
    if (!settled->optimal || !settled->unique.x)
        return false;
    const Point solved = point_copy(run, &crossover->point, &crossover->model);
    if (finish_quadratic(crossover, settled->unique.y))
        return true;
    point_assign(&crossover->point, &solved, &crossover->model);
    return false;
}

static bool pivot_quadratic(void *context) {
    Crossover *crossover = context;
    Run *run = crossover->run;
    const Int size = crossover->model.n + crossover->model.m;
    bool *superbasic = crossover->pivoting == PIVOT_DOWNHILL ? NEW(run, bool, size) : NULL;
    const Scope scope = scope_open(run);
    Tableau tableau;
    tableau_create(&tableau, run, &crossover->model, &crossover->point, crossover->settings);
    push_to_basis(&tableau, working_tolerance(crossover->settings));
    for (Int k = 0; superbasic && k < size; k++)
        superbasic[k] = is_superbasic(&tableau, k);
    scope_close(run, scope);
    /* Where the equations fill in, their symmetric factorization is much the cheaper one. */
    Settled again;
    if (crossover->settled.optimal && run->ldl.operations > HEAVY_FILL * crossover->size &&
        finish_by_newton(crossover, &again))
        return true;
    return active_set_clean_up(&crossover->referee, &crossover->model, &crossover->point,
                               superbasic, crossover->settings) &&
           finish_quadratic(crossover, false);
}

static bool cross_quadratic(Crossover *crossover) {
    const Settled *settled = &crossover->settled;
    if (crossover->pivoting != PIVOT_DOWNHILL && finish_by_newton(crossover, &crossover->settled))
        return true;
    const Budget budget = pivoting_budget(
        crossover, crossover->pivoting != PIVOT_BRIEFLY || settled->optimal,
        FACTORIZATIONS_TO_SHARPEN * settled->work + ACTIVE_SET_PASSES * crossover->size);
    return run_within_budget(crossover->run, budget, pivot_quadratic, crossover);
}

static void set_up_crossover(Crossover *crossover, const Point *start) {
    Run *run = crossover->run;
    const Model *given = crossover->given, *normal = &crossover->normalised.model;
    const Real tolerance = crossover->settings->tolerance;
    run_enter(run, PHASE_SETUP);
    crossover->size = 1000 + (int64_t)sparse_entries(&given->rows) +
                      sparse_entries(&given->hessian) + given->n + given->m;
    normalise(&crossover->normalised, run, given, start, &crossover->point);
    /* A tolerance that the caller has loosened is meant in the caller's units. */
    crossover->judged =
        tolerance > DEFAULT_TOLERANCE ? with_callers_units(run, &crossover->normalised) : *normal;
    crossover->model = *normal;
    crossover->model.lower = dense_copy(run, normal->lower, given->n + given->m);
    crossover->model.upper = dense_copy(run, normal->upper, given->n + given->m);
    crossover->referee = (Referee){.run = run,
                                   .model = &crossover->judged,
                                   .tolerance = tolerance,
                                   .status = CRO_INACCURATE,
                                   .ray = crossover->verdict->ray,
                                   .lower = crossover->model.lower,
                                   .upper = crossover->model.upper};
}

bool cross_over_from(Run *run, const Model *model, const Point *start, const Settings *settings,
                     Pivoting pivoting, Verdict *verdict) {
    const Scope scope = scope_open(run);
    Crossover crossover = {
        .run = run, .given = model, .settings = settings, .pivoting = pivoting, .verdict = verdict};
    set_up_crossover(&crossover, start);
    identify_active_set(&crossover.model, &crossover.point);
    const bool verified =
        (is_quadratic(model) ? cross_quadratic(&crossover) : cross_linear(&crossover)) ||
        verify_ray(&crossover);
    if (!verified)
        verdict->status = CRO_INACCURATE;
    scope_close(run, scope);
    return verified;
}
