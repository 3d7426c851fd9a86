#include "crossover/starts.h"

#include "crossover/cross_over.h"
#include "crossover/first_point.h"
#include "interior/interior.h"

typedef enum { GIVEN_POINT, FIRST_POINT, INTERIOR_POINT } Start;
enum { BARE_EQUALITY_QP = 1, BARE_OTHER = 2, FROM_POINT = 4, ANY_CALL = 7 };

/* The strategy. The first row that gives a verdict ends the search. Each has the one budget of
 * patient_budget, of which PIVOT_BRIEFLY spends only what the next row would cost. */
static const struct {
    int calls;
    Start start;
    Pivoting pivoting;
} STRATEGY[] = {
    /* Newton steps often settle a QP from anywhere, unless it has rows that are inequalities. */
    {BARE_EQUALITY_QP, GIVEN_POINT, PIVOT_NEVER},
    /* Most points show their active set. */
    {FROM_POINT, GIVEN_POINT, PIVOT_BRIEFLY},
    /* With no point, one from the presolved model. */
    {BARE_EQUALITY_QP | BARE_OTHER, FIRST_POINT, PIVOT_PATIENTLY},
    /* This depends on neither the point nor presolve. Where it stalls there is often a ray, which
     * pivots find.
     */
    {ANY_CALL, INTERIOR_POINT, PIVOT_PATIENTLY},
    /* Interior steps can run off to where the units mislead. */
    {ANY_CALL, GIVEN_POINT, PIVOT_TO_THE_END},
    /* Slow, but it shares no tolerance with the others. */
    {ANY_CALL, GIVEN_POINT, PIVOT_CAREFULLY},
};

static int kind_of_bare_model(const Model *model) {
    for (Int k = model->n; k < model->n + model->m; k++)
        if (!is_fixed(model, k))
            return BARE_OTHER;
    return is_quadratic(model) ? BARE_EQUALITY_QP : BARE_OTHER;
}

static void find_interior_point(Run *run, const Model *model, Point *start, Ordering *ordering) {
    const Scope scope = scope_open(run);
    Normalised normalised;
    Point point;
    normalise(&normalised, run, model, start, &point);
    run_follow(run, point.value, normalised.unit);
    solve_by_interior_steps(run, &normalised.model, &point, ordering);
    run_follow(run, NULL, NULL);
    restore_units(&normalised, &point, start);
    scope_close(run, scope);
}

Outcome cross_from_best_start(Run *run, const Model *model, const Point *given,
                              const Settings *settings, Verdict *verdict) {
    const int call = settings->from_scratch ? kind_of_bare_model(model) : FROM_POINT;
    Ordering ordering = ordering_create(run, 0);
    Outcome outcome = OUTCOME_STALLED;
    for (size_t row = 0; row < sizeof STRATEGY / sizeof *STRATEGY && outcome != OUTCOME_DONE;
         row++) {
        const Start start = STRATEGY[row].start;
        if (!(STRATEGY[row].calls & call))
            continue;
        Point point = start == GIVEN_POINT ? *given : point_copy(run, given, model);
        if (start == GIVEN_POINT)
            route_add_step(&run->route, settings->from_scratch ? "zero" : "given point");
        else if (start == FIRST_POINT)
            find_first_point(run, model, settings, &point);
        else
            find_interior_point(run, model, &point, &ordering);
        outcome = cross_over_from(run, model, &point, settings, STRATEGY[row].pivoting, &ordering,
                                  verdict);
    }
    return outcome;
}
