#include "crossover/verify.h"

#include "basis/conditioning.h"
#include "basis/spanning.h"

/* The basis spans the constraints that are active in its tableau. Any others that have turned out
 * active leave it if they can, and are then independent too. That changes neither x nor the
 * multipliers. */
static void extend_span(Tableau *tableau, Point *point) {
    Basis *basis = &tableau->basis;
    const Status *spanned = tableau->point->status;
    Status *taken = NEW(tableau->run, Status, tableau->size);
    for (Int k = 0; k < tableau->size; k++)
        taken[k] = point->pinned[k] ? AT_LOWER : point->status[k];
    for (Int k = 0; k < tableau->size; k++)
        while (point->status[k] != INACTIVE && spanned[k] == INACTIVE && in_basis(basis, k) &&
               basis->repairs == 0 && bring_into_span(basis, taken, k))
            ;
    for (Int k = 0; k < tableau->size; k++)
        if (!in_basis(basis, k) && spanned[k] == INACTIVE)
            point->status[k] = side_of(point->status[k]);
}

/* Of the held constraints and the pins alone. False if they are too nearly dependent to choose one.
 */
static bool create_spanning_basis(Crossover *crossover, Tableau *tableau, Point *held) {
    *held = point_copy(crossover->run, &crossover->point, crossover->model);
    for (Int k = 0; k < crossover->model->n + crossover->model->m; k++)
        held->status[k] = (Status)(is_independent(held->status[k]) ? held->status[k]
                                   : held->pinned[k]               ? AT_LOWER
                                                                   : INACTIVE);
    tableau_create(tableau, crossover->run, crossover->model, held, crossover->settings);
    return select_spanning(tableau, 0);
}

static bool holds_in_callers_units(Crossover *crossover) {
    Verdict *verdict = crossover->verdict;
    const Real *unit = crossover->normalised.unit;
    restore_units(&crossover->normalised, &crossover->point, &verdict->point);
    if (verdict->status == CRO_SUCCESS)
        enforce_statuses(crossover->given, &verdict->point);
    else
        for (Int k = 0; k < crossover->model->n + crossover->model->m; k++)
            verdict->ray[k] *= verdict->status == CRO_INFEASIBLE ? 1 / unit[k] : unit[k];
    return verdict_holds(crossover->run, verdict, crossover->given, crossover->settings->tolerance);
}

/* The factors of the point's statuses, from whatever state the pivots left. */
static Factors create_factors(Crossover *crossover, Tableau *tableau, Kkt *kkt) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    Point *point = &crossover->point;
    for (Int k = 0; k < model->n + model->m; k++)
        point->status[k] = is_independent(point->status[k]) ? point->status[k] : INACTIVE;
    if (is_quadratic(model)) {
        kkt_create(kkt, run, model, point, crossover->settings);
        kkt_factorize(kkt);
        return (Factors){.kkt = kkt};
    }
    tableau_create(tableau, run, model, point, crossover->settings);
    tableau_select_free(tableau);
    return (Factors){.simplex = &tableau->basis};
}

/* `spanning` is the tableau that the point's statuses come from, or NULL. */
static bool verify_with(Crossover *crossover, Evidence *evidence, Tableau *spanning) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    run_enter(run, PHASE_VERIFY);
    judge_basic_set(run, &crossover->normalised, crossover->settings, evidence, &crossover->point,
                    crossover->verdict);
    if (crossover->verdict->status == CRO_INACCURATE)
        return false;
    const Scope scope = scope_open(run);
    Tableau tableau;
    Point held;
    if (spanning)
        extend_span(spanning, &crossover->point);
    else if (crossover->verdict->status == CRO_SUCCESS && is_quadratic(model) &&
             count_dependent(model, &crossover->point) > 0 &&
             create_spanning_basis(crossover, &tableau, &held))
        extend_span(&tableau, &crossover->point);
    scope_close(run, scope);
    return holds_in_callers_units(crossover);
}

bool verify_basic_set(Crossover *crossover, Evidence *evidence) {
    return verify_with(crossover, evidence, NULL);
}

/* Moves the point's multipliers onto an independent set. */
static bool reduce_point(Crossover *crossover, Tableau *tableau, Point *pushed) {
    run_enter(crossover->run, PHASE_BASIS);
    if (!create_spanning_basis(crossover, tableau, pushed))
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

bool verify_newton_point(Crossover *crossover, Equations *equations, bool independent) {
    const Point solved = point_copy(crossover->run, &crossover->point, crossover->model);
    Tableau tableau;
    Point pushed;
    Evidence evidence = {.factors.equations = equations, .suspect = NONE, .stays = true};
    const bool has_set = independent || reduce_point(crossover, &tableau, &pushed);
    if (has_set && !independent && has_active_in_basis(&tableau))
        evidence.factors.simplex = &tableau.basis;
    bool verified = has_set && verify_with(crossover, &evidence, independent ? NULL : &tableau);
    /* Newton's factors can neither follow a pivot nor resolve an ill-conditioned set. */
    verified = verified || (has_set && verify_from_statuses(crossover));
    if (!verified)
        point_assign(&crossover->point, &solved, crossover->model);
    return verified;
}

bool verify_cleaned_point(Crossover *crossover) {
    Evidence evidence = {.suspect = NONE};
    if (is_quadratic(crossover->model)) {
        evidence.factors.kkt = &crossover->kkt;
    } else {
        tableau_release_bounds(&crossover->tableau);
        evidence.factors.simplex = &crossover->tableau.basis;
    }
    return verify_basic_set(crossover, &evidence);
}

/* A conflict has one entry that is not held, and a descent one that is. */
static Int suspect_in_ray(const Crossover *crossover) {
    const Certificate *certificate = &crossover->certificate;
    Int suspect = NONE;
    for (Int k = 0; k < crossover->model->n + crossover->model->m; k++)
        if (certificate->status != CRO_INACCURATE && certificate->ray[k] != 0 &&
            is_held(&crossover->point, k) == (certificate->status == CRO_UNBOUNDED) &&
            (suspect == NONE ||
             real_abs(certificate->ray[k]) > real_abs(certificate->ray[suspect])))
            suspect = k;
    return suspect;
}

bool verify_from_statuses(Crossover *crossover) {
    Tableau tableau;
    Kkt kkt;
    const Int suspect = suspect_in_ray(crossover);
    Evidence evidence = {create_factors(crossover, &tableau, &kkt), .unproved = true, suspect};
    return verify_basic_set(crossover, &evidence);
}
