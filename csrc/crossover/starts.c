#include "crossover/starts.h"

#include "crossover/cross_over.h"
#include "crossover/first_point.h"
#include "crossover/sifting.h"
#include "interior/interior.h"

typedef enum { GIVEN_POINT, SIFTED_POINT, FIRST_POINT, INTERIOR_POINT } Start;
enum { BARE_EQUALITY_QP = 1, BARE_OTHER = 2, FROM_POINT = 4, ANY_CALL = 7 };

/* The strategy. The first row that gives a verdict ends the search. Each has the one budget of
 * patient_budget, of which PIVOT_BRIEFLY spends only what the next row would cost. A start that
 * ends on a rough point gets that much too. */
static const struct {
    int calls;
    Start start;
    Pivoting pivoting;
} STRATEGY[] = {
    /* Newton steps often settle a QP from anywhere, unless most of its rows are inequalities. */
    {BARE_EQUALITY_QP, GIVEN_POINT, PIVOT_NEVER},
    /* Most points show their active set. */
    {FROM_POINT, GIVEN_POINT, PIVOT_BRIEFLY},
    /* A rough one shows at least which part of the problem is undecided. */
    {FROM_POINT, SIFTED_POINT, PIVOT_PATIENTLY},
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
    Int inequalities = 0;
    for (Int k = model->n; k < model->n + model->m; k++)
        inequalities += !is_fixed(model, k);
    return is_quadratic(model) && inequalities <= model->m / 2 ? BARE_EQUALITY_QP : BARE_OTHER;
}

/* The model is scaled once. Each start then only chooses the size of the values anew. */
typedef struct {
    Run *run;
    const Model *model;
    const Point *given;
    const Settings *settings;
    Normalised normalised; /* zeroed until a start needs it */
    Point point;           /* in its units */
    Alternative alternative;
} Starter;

static void load_start(Starter *starter, const Point *start) {
    run_enter(starter->run, PHASE_SETUP);
    if (starter->normalised.unit)
        normalise_again(&starter->normalised, starter->model, start, &starter->point);
    else
        normalise(&starter->normalised, starter->run, starter->model, start, &starter->point);
}

static Approach start_from_first_point(Starter *starter) {
    Run *run = starter->run;
    Point first = point_copy(run, starter->given, starter->model);
    const Approach approach = find_first_point(run, starter->model, starter->settings, &first);
    load_start(starter, &first);
    RELEASE(run, first.value);
    RELEASE(run, first.dual);
    return approach;
}

static Approach prepare_start(Starter *starter, Start start) {
    Run *run = starter->run;
    if (start == FIRST_POINT)
        return start_from_first_point(starter);
    load_start(starter, starter->given);
    if (start == GIVEN_POINT) {
        route_add_step(&run->route, starter->settings->from_scratch ? "zero" : "given point");
        return APPROACHED_CLOSELY;
    }
    const Model *model = &starter->normalised.model;
    const Alternative *alternative = &starter->alternative;
    Point *point = &starter->point;
    Approach approach = APPROACHED_CLOSELY;
    run_follow(run, point->value, starter->normalised.unit);
    if (start == SIFTED_POINT)
        approach =
            approach_from_point(run, model, point, alternative->ordering, alternative->pivot_work);
    else
        solve_by_interior_steps(run, model, point, alternative->ordering);
    run_follow(run, NULL, NULL);
    restore_units(&starter->normalised, point, point);
    load_start(starter, point);
    return approach;
}

Outcome cross_from_best_start(Run *run, const Model *model, const Point *given,
                              const Settings *settings, Verdict *verdict) {
    const Scope scope = scope_open(run);
    const int call = settings->from_scratch ? kind_of_bare_model(model) : FROM_POINT;
    Ordering ordering = ordering_create(run, 0);
    Starter starter = {run, model, given, settings, .alternative = {.ordering = &ordering}};
    Outcome outcome = OUTCOME_STALLED;
    for (size_t row = 0; row < sizeof STRATEGY / sizeof *STRATEGY && outcome != OUTCOME_DONE;
         row++) {
        if (!(STRATEGY[row].calls & call))
            continue;
        const Approach approach = prepare_start(&starter, STRATEGY[row].start);
        const Pivoting pivoting =
            approach == APPROACHED_ROUGHLY ? PIVOT_BRIEFLY : STRATEGY[row].pivoting;
        starter.alternative.by_first_order = STRATEGY[row].start == GIVEN_POINT;
        outcome = cross_over_normalised(run, model, &starter.normalised, starter.point, settings,
                                        pivoting, &starter.alternative, verdict);
    }
    scope_close(run, scope);
    return outcome;
}
