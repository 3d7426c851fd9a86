#include "interior/interior.h"

#include "interior/start.h"
#include "interior/step.h"
#include "linalg/tuning.h"
#include "model/optimality_matrix.h"

static double work_with_factor(const Model *model, double operations, double entries) {
    return USUAL_STEPS * (operations / PRODUCTS_PER_WORK + SOLVES_IN_STEP * entries +
                          PASSES_IN_STEP * (double)model_size(model));
}

double least_work_of_interior_steps(const Model *model) {
    return work_with_factor(model, 0, (double)sparse_entries(&model->rows));
}

double work_of_interior_steps(Run *run, const Model *model, double most, Ordering *ordering) {
    const double operations = GAIN_OF_DISSECTION * most * PRODUCTS_PER_WORK / USUAL_STEPS;
    if (!ordering->chosen && operations > ordering->given_up_at) {
        const Scope scope = scope_open(run);
        Int *place = NEW(run, Int, model->n + model->m), size = 0, variables = 0;
        for (Int k = 0; k < model->n + model->m; k++) {
            place[k] = takes_part(model, k) ? size++ : NONE;
            variables += k < model->n && place[k] != NONE;
        }
        const Sparse matrix = optimality_matrix(run, model, place, 1, 1, 1);
        choose_ordering(run, &matrix, variables, USUAL_STEPS, operations, ordering);
        scope_close(run, scope);
    }
    return work_with_factor(model, ordering->operations, ordering->entries);
}

/* How the iterates have gone so far. */
typedef struct {
    Real best, reached; /* the least weighted error, and that iterate's plain one */
    Real milestone, least_gap, residual;
    int idle;      /* steps since the error last halved */
    Int undecided; /* as of the step before */
    bool decided;  /* the last iterate shows its active set */
} History;

static Tally copy_segment(const Interior *interior, Segment segment, const void *context) {
    const Point *to = context;
    const Int first = segment.first;
    COPY(to->value + first, interior->point.value + first, segment.end - first);
    COPY(to->dual + first, interior->point.dual + first, segment.end - first);
    return (Tally){0};
}

/* Takes note of an iterate. Returns whether the steps go on. */
static bool review_iterate(Interior *interior, History *history, Point *best) {
    const Real residual = assess_point(interior), gap = interior->mean_gap / interior->cost_scale;
    const Real progress = real_worst(residual, gap),
               weighted = residual * (FINAL_GAP / INTERIOR_TARGET);
    const Real error = real_worst(weighted, gap);
    const Real size = interior->largest_residual;
    interior->needs_krylov |=
        size > 2 * interior->shrinking * history->residual + interior->mean_gap / 10;
    interior->run->remaining = (double)progress;
    history->decided = !is_quadratic(interior->model) && progress <= DECISIVE_ERROR &&
                       interior->undecided <= FEW_UNDECIDED;
    if (error < history->best || history->decided) {
        history->best = error;
        history->reached = progress;
        pass_over_entries(interior, copy_segment, best);
    }
    /* The costs that are paid may fall along with the gap. */
    const Real unscaled = real_worst(weighted, interior->mean_gap);
    history->idle = unscaled < history->milestone / 2 ? 0 : history->idle + 1;
    history->milestone = history->idle == 0 ? unscaled : history->milestone;
    history->least_gap = real_min(history->least_gap, interior->mean_gap);
    history->residual = size;
    const bool nearly_done = real_min(gap, history->reached / 10) < INTERIOR_TARGET;
    /* Along a chain, a few wrong statuses cost thousands of pivots. */
    const bool deciding = interior->undecided > 0 && interior->undecided < history->undecided / 2;
    history->undecided = interior->undecided;
    return !history->decided && (error > FINAL_GAP || deciding) && real_is_finite(error) &&
           history->idle < (nearly_done ? FINAL_PATIENCE : FAR_PATIENCE);
}

/* The crossover takes its units from the point. Where that is nearly all zeros, what is left of
 * their slacks would outweigh the rest. */
static void land_on_bounds(const Interior *interior, Point *point) {
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        if (barrier->entry < interior->model->n &&
            barrier->slack < DECISIVE_ERROR * barrier->multiplier)
            point->value[barrier->entry] = barrier->bound;
    }
}

void solve_by_interior_steps(Run *run, const Model *model, Point *point, Ordering *ordering) {
    const Scope scope = scope_open(run);
    run_enter(run, PHASE_INTERIOR);
    route_add_step(&run->route, "interior steps");
    Interior interior;
    interior_create(&interior, run, model, point, ordering);
    start_interior_steps(&interior);
    History history = {.best = UNLIMITED,
                       .reached = UNLIMITED,
                       .milestone = UNLIMITED,
                       .least_gap = UNLIMITED,
                       .residual = 1 / (Real)EPSILON};
    interior.shrinking = 1;
    interior.undecided = interior.count;
    interior.boldness = is_quadratic(model) ? 1 : LP_BOLDNESS;
    for (int step = 0; step < MOST_STEPS && review_iterate(&interior, &history, point); step++) {
        if (history.idle >= DIVERGENT_PATIENCE &&
            interior.mean_gap > DIVERGENT_GROWTH * history.least_gap)
            break;
        take_interior_step(&interior);
    }
    if (history.decided)
        land_on_bounds(&interior, point);
    scope_close(run, scope);
}
