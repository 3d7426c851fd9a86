#include "crossover/first_point.h"

#include "crossover/tuning.h"
#include "interior/interior.h"
#include "lp/simplex.h"
#include "model/units.h"
#include "presolve/presolve.h"

typedef struct {
    Run *run;
    const Settings *settings;
    Presolved presolved;
    Normalised normalised; /* of the presolved model */
    Point point, unscaled, *whole;
    Ordering ordering;
    Tableau tableau;
    Certificate certificate;
    int64_t first_work, last_work, last_pivots; /* at the start, and at the last look */
    double most_remaining;                      /* at any look */
} Search;

static void map_point_back(void *context) {
    Search *search = context;
    restore_units(&search->normalised, &search->point, &search->unscaled);
    postsolve(&search->presolved, &search->unscaled, search->whole);
}

/* A violation is priced at one of the last pivots, plus an equal share of the work so far among the
 * most that there have been, which tells against a slow descent. The ordering can be dear, so it
 * waits until the least that interior steps could cost no longer decides. */
static int64_t work_while_promising(void *context) {
    Search *search = context;
    Run *run = search->run;
    const Model *model = &search->normalised.model;
    const int64_t before = run->work, spent = before - search->first_work;
    const double each =
        (double)(before - search->last_work) / (double)(1 + run->iterations - search->last_pivots);
    search->most_remaining = fmax(search->most_remaining, run->remaining);
    const double price = each + (double)spent / fmax(search->most_remaining, 1);
    const double needed =
        ((double)spent + PRICES_PER_VIOLATION * run->remaining * price) * 100 / SIMPLEX_PERCENT;
    const bool promising = needed < least_work_of_interior_steps(model) ||
                           needed < (double)work_of_interior_steps(run, model, &search->ordering);
    search->first_work += run->work - before;
    search->last_work = run->work;
    search->last_pivots = run->iterations;
    return promising ? spent / 3 : 0;
}

static Outcome pivot_from_slacks(void *context) {
    Search *search = context;
    tableau_create(&search->tableau, search->run, &search->normalised.model, &search->point,
                   search->settings);
    return simplex_from_slacks(&search->tableau, &search->certificate);
}

/* A ray counts as an end too: the crossover will find it again from there. */
static bool simplex_finishes(Search *search) {
    Run *run = search->run;
    const Model *model = &search->normalised.model;
    search->certificate = (Certificate){run, model, .status = CRO_INACCURATE,
                                        .ray = NEW(run, Real, model->n + model->m)};
    search->first_work = search->last_work = run->work;
    search->last_pivots = run->iterations;
    const Budget budget = {SIMPLEX_PASSES * model_size(model), patient_budget(model).steps,
                           work_while_promising, search};
    route_add_step(&run->route, "simplex method");
    const Outcome outcome = run_tentatively(run, budget, pivot_from_slacks, search);
    return outcome == OUTCOME_DONE || outcome == OUTCOME_RAY;
}

/* The normalised model shares only its patterns. */
static void release_numbers(Run *run, Model *presolved) {
    RELEASE(run, presolved->rows.value);
    RELEASE(run, presolved->columns.value);
    RELEASE(run, presolved->lower);
    RELEASE(run, presolved->upper);
}

void find_first_point(Run *run, const Model *model, const Settings *settings, Point *point) {
    const Scope scope = scope_open(run);
    Search search = {.run = run, .settings = settings, .whole = point};
    run_enter(run, PHASE_SETUP);
    if (!settings->without_presolve)
        route_add_step(&run->route, "presolve");
    presolve(&search.presolved, run, model, !settings->without_presolve);
    const Model *smaller = &search.presolved.model;
    search.unscaled = point_create(run, smaller);
    if (smaller->n > 0) {
        normalise(&search.normalised, run, smaller, &search.unscaled, &search.point);
        RELEASE(run, search.normalised.model.primal_unit);
        search.normalised.model.primal_unit = search.normalised.model.dual_unit =
            smaller->primal_unit;
        release_numbers(run, &search.presolved.model);
        search.ordering = ordering_create(run, 0);
        run_follow(run, point->value, model->primal_unit);
        run->last_point.refresh = map_point_back;
        run->last_point.context = &search;
        if (is_quadratic(smaller) || !simplex_finishes(&search))
            solve_by_interior_steps(run, &search.normalised.model, &search.point, &search.ordering);
        run->last_point.refresh = NULL;
        run_follow(run, NULL, NULL);
        restore_units(&search.normalised, &search.point, &search.unscaled);
    }
    postsolve(&search.presolved, &search.unscaled, point);
    scope_close(run, scope);
}
