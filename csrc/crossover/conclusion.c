#include "crossover/conclusion.h"

#include "basis/conditioning.h"
#include "basis/spanning.h"
#include "model/interpretation/interpretation.h"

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

bool create_spanning_basis(Tableau *tableau, Run *run, const Model *model, const Point *point,
                           const Settings *settings, Point *held) {
    *held = point_copy(run, point, model);
    for (Int k = 0; k < model->n + model->m; k++)
        held->status[k] = (Status)(is_independent(held->status[k]) ? held->status[k]
                                   : held->pinned[k]               ? AT_LOWER
                                                                   : INACTIVE);
    tableau_create(tableau, run, model, held, settings);
    return select_spanning(tableau, 0);
}

Outcome conclude(Run *run, const Model *given, const Normalised *normalised,
                 const Settings *settings, Point *point, Tableau *spanning, Verdict *verdict) {
    const Model *model = &normalised->model;
    const Model verified = verdict->accuracy.without_specks ? *given : with_specks(given);
    const Scope scope = scope_open(run);
    Tableau tableau;
    Point held;
    if (spanning)
        extend_span(spanning, point);
    else if (verdict->status == CRO_SUCCESS && is_quadratic(model) &&
             count_dependent(model, point) > 0 &&
             create_spanning_basis(&tableau, run, model, point, settings, &held))
        extend_span(&tableau, point);
    scope_close(run, scope);
    restore_units(normalised, point, &verdict->point);
    if (verdict->status == CRO_SUCCESS)
        enforce_statuses(given, &verdict->point);
    for (Int k = 0; verdict->status != CRO_SUCCESS && k < model->n + model->m; k++)
        verdict->ray[k] *=
            verdict->status == CRO_INFEASIBLE ? 1 / normalised->unit[k] : normalised->unit[k];
    return verdict_holds(run, verdict, &verified, settings->tolerance) ? OUTCOME_DONE
                                                                       : OUTCOME_UNVERIFIED;
}
