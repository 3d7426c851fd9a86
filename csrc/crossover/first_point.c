#include "crossover/first_point.h"

#include "crossover/budget.h"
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
} Search;

static void map_point_back(void *context) {
    Search *search = context;
    restore_units(&search->normalised, &search->point, &search->unscaled);
    postsolve(&search->presolved, &search->unscaled, search->whole);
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
    Forecast forecast;
    Alternative alternative = {&search->ordering, .by_first_order = true};
    const Budget budget = budget_while_promising(&forecast, run, model, &alternative, FROM_SLACKS);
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

Approach find_first_point(Run *run, const Model *model, const Settings *settings, Point *point) {
    const Scope scope = scope_open(run);
    Search search = {.run = run, .settings = settings, .whole = point};
    run_enter(run, PHASE_SETUP);
    if (!settings->without_presolve)
        route_add_step(&run->route, "presolve");
    presolve(&search.presolved, run, model, !settings->without_presolve);
    const Model *smaller = &search.presolved.model;
    search.unscaled = point_create(run, smaller);
    Approach approach = APPROACHED_CLOSELY;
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
            approach = approach_from_nothing(run, &search.normalised.model, &search.point,
                                             &search.ordering);
        run->last_point.refresh = NULL;
        run_follow(run, NULL, NULL);
        restore_units(&search.normalised, &search.point, &search.unscaled);
    }
    postsolve(&search.presolved, &search.unscaled, point);
    scope_close(run, scope);
    return approach;
}
