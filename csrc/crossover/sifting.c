#include "crossover/sifting.h"

#include "crossover/budget.h"
#include "crossover/tuning.h"
#include "first_order/hybrid_gradient.h"
#include "interior/interior.h"
#include "model/errors.h"
#include "presolve/working_set.h"

typedef struct {
    Run *run;
    const Model *model;
    Point *point;
    Ordering *ordering;
    Point earlier; /* before the last round of first-order steps */
    bool *chosen;
    Pace pace;
    double first_order_work;
    double next_estimate; /* interior steps are considered again once that work has reached this */
} Sifting;

static void step_for_a_round(Sifting *sifting, const Model *model, Point *point) {
    Run *run = sifting->run;
    const int64_t before = run->work;
    take_first_order_steps(run, model, point, &sifting->pace,
                           PASSES_IN_ROUND * model_size(sifting->model));
    sifting->first_order_work += (double)(run->work - before);
}

static void step_on_whole_model(Sifting *sifting) {
    step_for_a_round(sifting, sifting->model, sifting->point);
    price_whole_model(sifting->run, sifting->model, sifting->point);
}

static void step_on_working_set(Sifting *sifting) {
    Run *run = sifting->run;
    const Scope scope = scope_open(run);
    WorkingSet set;
    working_set_create(&set, run, sifting->model, sifting->point, sifting->chosen);
    step_for_a_round(sifting, &set.model, &set.point);
    working_set_restore(&set, run, sifting->point);
    scope_close(run, scope);
}

/* Returns whether they are affordable, and then takes them. */
static bool try_interior_steps(Sifting *sifting, const Model *model, Point *point,
                               Ordering *ordering) {
    const double most =
        fmax(work_of_first_order_steps(model), FIRST_ORDER_SHARE * sifting->first_order_work);
    const bool affordable = work_of_interior_steps(sifting->run, model, most, ordering) <= most;
    if (affordable)
        solve_by_interior_steps(sifting->run, model, point, ordering);
    /* An estimate is dear, so the next one waits until the limit has grown much. */
    sifting->next_estimate = most / 2;
    return affordable;
}

/* It fails if the steps are too dear, or the set has no solution. */
static bool solve_working_set(Sifting *sifting) {
    Run *run = sifting->run;
    const Model *model = sifting->model;
    const Scope scope = scope_open(run);
    bool *wider = NEW(run, bool, model->n + model->m);
    add_nearest_blockers(run, model, sifting->point, sifting->chosen, wider);
    WorkingSet set;
    working_set_create(&set, run, model, sifting->point, wider);
    Ordering ordering = ordering_create(run, 0);
    const bool solved = try_interior_steps(sifting, &set.model, &set.point, &ordering) &&
                        normwise_error(&set.model, &set.point) <= SAFE_PIVOT;
    if (solved) {
        COPY(sifting->chosen, wider, model->n + model->m);
        working_set_restore(&set, run, sifting->point);
        point_assign(&sifting->earlier, sifting->point, model);
    }
    run->working_set = 0;
    scope_close(run, scope);
    return solved;
}

typedef enum { TOOK_FIRST_ORDER_STEPS, SOLVED_SET, SOLVED_WHOLE } Round;

/* A set that has been solved only grows, which ends such rounds at the latest on the whole model.
 */
static Round take_round(Sifting *sifting, Round last) {
    const Model *model = sifting->model;
    if (last != SOLVED_SET)
        CLEAR(sifting->chosen, model->n + model->m);
    const int64_t size =
        choose_working_set(sifting->run, model, sifting->point, &sifting->earlier, sifting->chosen);
    point_assign(&sifting->earlier, sifting->point, model);
    const bool on_part = size > 0 && size <= model_size(model) / 2;
    const bool estimates =
        last == SOLVED_SET || sifting->first_order_work >= sifting->next_estimate;
    if (estimates && on_part && solve_working_set(sifting))
        return SOLVED_SET;
    if (estimates && (!on_part || is_quadratic(model)) &&
        try_interior_steps(sifting, model, sifting->point, sifting->ordering))
        return SOLVED_WHOLE;
    if (on_part) {
        step_on_working_set(sifting);
    } else {
        memset(sifting->chosen, true, (size_t)model->n + (size_t)model->m);
        step_on_whole_model(sifting);
    }
    return TOOK_FIRST_ORDER_STEPS;
}

/* Each entry that is still changing its status, or objects from outside the set, is about one pivot
 * for the crossover. Doubling the work of the rounds about halves their number, so the total is
 * least if the rounds end once those pivots would cost no more than the rounds have. */
static Approach sift(Sifting *sifting, double pivot_work) {
    Run *run = sifting->run;
    const Model *model = sifting->model;
    const int64_t started = run->work;
    route_add_step(&run->route, "sifting");
    for (Round round = TOOK_FIRST_ORDER_STEPS;;) {
        round = take_round(sifting, round);
        if (round == SOLVED_WHOLE)
            return APPROACHED_CLOSELY;
        const Int objections = count_objections(model, sifting->point, sifting->chosen);
        const Int changes = round == TOOK_FIRST_ORDER_STEPS ? sifting->pace.changes : 0;
        if ((double)(objections + changes) * pivot_work <= (double)(run->work - started))
            return round == SOLVED_SET && objections == 0 ? APPROACHED_CLOSELY : APPROACHED_ROUGHLY;
    }
}

static Sifting sifting_create(Run *run, const Model *model, Point *point, Ordering *ordering) {
    run_enter(run, PHASE_INTERIOR);
    price_whole_model(run, model, point);
    Sifting sifting = {run, model, point, ordering, .pace = {0}};
    sifting.earlier = point_copy(run, point, model);
    sifting.chosen = NEW(run, bool, model->n + model->m);
    return sifting;
}

Approach approach_from_point(Run *run, const Model *model, Point *point, Ordering *ordering,
                             double pivot_work) {
    const Scope scope = scope_open(run);
    Sifting sifting = sifting_create(run, model, point, ordering);
    const Approach approach =
        sift(&sifting, pivot_work > 0 ? SLOWNESS_BESIDE_FIRST_ORDER * pivot_work
                                      : PASSES_IN_PIVOT * (double)model_size(model));
    scope_close(run, scope);
    return approach;
}

/* A first round of steps on the whole model shows what is undecided. */
Approach approach_from_nothing(Run *run, const Model *model, Point *point, Ordering *ordering) {
    const double most = work_of_first_order_steps(model);
    if (work_of_interior_steps(run, model, most, ordering) <= most) {
        solve_by_interior_steps(run, model, point, ordering);
        return APPROACHED_CLOSELY;
    }
    const Scope scope = scope_open(run);
    CLEAR(point->value, model->n + model->m);
    CLEAR(point->dual, model->n + model->m);
    Sifting sifting = sifting_create(run, model, point, ordering);
    step_on_whole_model(&sifting);
    const Approach approach = sift(&sifting, PASSES_IN_PIVOT * (double)model_size(model));
    scope_close(run, scope);
    return approach;
}
