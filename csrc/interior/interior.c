#include "interior/interior.h"

#include "interior/start.h"
#include "interior/step.h"
#include "linalg/tuning.h"
#include "model/optimality_matrix.h"

int64_t work_of_interior_steps(Run *run, const Model *model) {
    const Scope scope = scope_open(run);
    Int *place = NEW(run, Int, model->n + model->m), size = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        place[k] = takes_part(model, k) ? size++ : NONE;
    const Sparse matrix = optimality_matrix(run, model, place, 1, 1, 1);
    const LdlCost cost = ldl_estimate(run, &matrix);
    scope_close(run, scope);
    const double step = cost.operations / PRODUCTS_PER_WORK + SOLVES_IN_STEP * cost.entries +
                        PASSES_IN_STEP * (double)model_size(model);
    return (int64_t)fmin(1e18, USUAL_STEPS * step);
}

InteriorStatus solve_by_interior_steps(Run *run, const Model *model, Point *point, bool cold) {
    const Scope scope = scope_open(run);
    run_enter(run, PHASE_INTERIOR);
    Interior interior;
    interior_create(&interior, run, model, point);
    (cold ? start_cold : start_warm)(&interior);
    Real best = UNLIMITED, reached = UNLIMITED, milestone = UNLIMITED;
    for (int step = 0, idle = 0; step < MOST_STEPS; step++, idle++) {
        const Real residual = assess_point(&interior);
        const Real progress = real_worst(residual, interior.mean_gap);
        const Real error = progress <= 1000 * INTERIOR_TARGET
                               ? real_max(residual, interior.mean_gap / GAP_WEIGHT)
                               : progress / GAP_WEIGHT;
        if (error < best) {
            best = error;
            reached = progress;
            point_assign(point, &interior.point, model);
        }
        if (error < milestone / 2) {
            milestone = error;
            idle = 0;
        }
        const bool nearly_done = real_min(interior.mean_gap, reached / 10) < 1000 * INTERIOR_TARGET;
        if (error <= INTERIOR_TARGET ||
            (!is_quadratic(model) && progress <= 1000 * INTERIOR_TARGET) ||
            !real_is_finite(error) ||
            idle >= (nearly_done ? FINAL_PATIENCE
                     : cold      ? FAR_PATIENCE
                                 : NEAR_PATIENCE))
            break;
        take_interior_step(&interior);
    }
    scope_close(run, scope);
    return reached <= IDENTIFIABLE_ERROR ? INTERIOR_CONVERGED : INTERIOR_STALLED;
}
