#include "crossover/verify.h"

#include "basis/spanning.h"
#include "crossover/conclusion.h"
#include "crossover/mend/mend.h"
#include "verify/factors/newton_factors.h"

/* `spanning` is the tableau that the point's statuses come from, or NULL. */
static Outcome verify_with(Crossover *crossover, Evidence *evidence, Tableau *spanning) {
    Run *run = crossover->run;
    const Outcome outcome = verify_and_mend(run, &crossover->normalised, crossover->settings,
                                            evidence, &crossover->point, crossover->verdict);
    return outcome != OUTCOME_DONE
               ? outcome
               : conclude(run, crossover->given, &crossover->normalised, crossover->settings,
                          &crossover->point, spanning, crossover->verdict);
}

/* Moves the point's multipliers onto an independent set. */
static bool reduce_point(Crossover *crossover, Tableau *tableau, Point *pushed) {
    run_enter(crossover->run, PHASE_BASIS);
    if (!create_spanning_basis(tableau, crossover->run, crossover->model, &crossover->point,
                               crossover->settings, pushed))
        return false;
    tableau_set_tolerances(tableau, AIMED_SHARE * working_tolerance(crossover->settings));
    if (!push_to_secure_basis(tableau, NULL))
        return false;
    for (Int k = 0; k < tableau->size; k++) {
        crossover->point.status[k] = in_basis(&tableau->basis, k) ? INACTIVE : pushed->status[k];
        crossover->point.dual[k] = pushed->dual[k];
    }
    return true;
}

Outcome verify_newton_point(Crossover *crossover, Equations *equations, bool independent) {
    const Point solved = point_copy(crossover->run, &crossover->point, crossover->model);
    Tableau tableau;
    Point pushed;
    Outcome outcome = OUTCOME_SINGULAR;
    if (independent || reduce_point(crossover, &tableau, &pushed)) {
        NewtonFactors newton = {
            equations, !independent && has_active_in_basis(&tableau) ? &tableau.basis : NULL};
        Evidence evidence = {.factors = factors_of_newton(&newton), .suspect = NONE};
        outcome = verify_with(crossover, &evidence, independent ? NULL : &tableau);
        /* Newton's factors can neither follow a pivot nor resolve an ill-conditioned set. */
        if (outcome != OUTCOME_DONE)
            outcome = verify_from_statuses(crossover);
    }
    if (outcome != OUTCOME_DONE)
        point_assign(&crossover->point, &solved, crossover->model);
    return outcome;
}

Outcome verify_cleaned_point(Crossover *crossover) {
    Evidence evidence = {.engine = &crossover->engine, .suspect = NONE};
    return verify_with(crossover, &evidence, NULL);
}

Int suspect_in_ray(const Certificate *certificate, const Point *point) {
    const Real *ray = certificate->ray;
    Int suspect = NONE;
    for (Int k = 0; k < certificate->model->n + certificate->model->m; k++)
        if (certificate->status != CRO_INACCURATE && ray[k] != 0 &&
            is_held(point, k) == (certificate->status == CRO_UNBOUNDED) &&
            (suspect == NONE || real_abs(ray[k]) > real_abs(ray[suspect])))
            suspect = k;
    return suspect;
}

Outcome verify_from_statuses(Crossover *crossover) {
    const Model *model = crossover->model;
    Point *point = &crossover->point;
    Engine engine;
    Evidence evidence = {.engine = &engine,
                         .unproved = true,
                         .mending = crossover->pivoting == PIVOT_CAREFULLY ? MEND_BY_CAREFUL_PIVOTS
                                                                           : MEND_BY_ANY_PIVOTS,
                         .suspect = suspect_in_ray(&crossover->certificate, point)};
    for (Int k = 0; k < model->n + model->m; k++)
        point->status[k] = is_independent(point->status[k]) ? point->status[k] : INACTIVE;
    engine_create(&engine, crossover->run, model, point, crossover->settings);
    return verify_with(crossover, &evidence, NULL);
}
