#include "dense_qp/dense_qp.h"

#include "dense_qp/clear_signs.h"
#include "dense_qp/dual_steps.h"

DenseQp dense_qp_create(Run *run, const Model *model) {
    return suits_dense_algebra(model) ? (DenseQp){DENSE_UNTRIED, held_set_create(run, model)}
                                      : (DenseQp){.state = DENSE_UNSUITABLE};
}

Outcome solve_densely(DenseQp *dense, Run *run, const Model *model, const Point *start,
                      Real tolerance, Verdict *verdict) {
    HeldSet *held = &dense->held;
    if (dense->state == DENSE_UNTRIED)
        dense->state =
            invert_hessian(&held->inverse, run, model) ? DENSE_INVERTED : DENSE_UNSUITABLE;
    if (dense->state == DENSE_UNSUITABLE)
        return OUTCOME_SINGULAR;
    const Scope scope = scope_open(run);
    route_add_step(&run->route, "dense steps");
    run_enter(run, PHASE_CLEANUP);
    start_dual_steps(held, run, model, start);
    Outcome outcome = OUTCOME_STALLED;
    if (take_dual_steps(held, run, model, verdict->point.value)) {
        run_enter(run, PHASE_VERIFY);
        outcome = verify_clear_signs(held, run, model, tolerance, verdict) ? OUTCOME_DONE
                                                                           : OUTCOME_UNVERIFIED;
    }
    /* The factor may have drifted, and is then made afresh next time. */
    while (outcome != OUTCOME_DONE && held->count > 0)
        release_place(held, held->count - 1);
    route_end_attempt(&run->route, outcome);
    scope_close(run, scope);
    return outcome;
}
