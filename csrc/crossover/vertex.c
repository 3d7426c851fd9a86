#include "crossover/vertex.h"

#include "crossover/proofs.h"
#include "crossover/refusal.h"
#include "crossover/saddles.h"
#include "crossover/starts.h"
#include "dense_qp/dense_qp.h"
#include "model/interpretation/interpretation.h"
#include "model/lone_variables.h"

static void solve_as_interpreted(Run *run, const Interpretation *interpretation, const Point *start,
                                 const Settings *settings, Verdict *verdict) {
    const Model model = interpretation_apply(run, interpretation);
    if (interpretation->convex)
        cross_from_best_start(run, &model, start, settings, verdict);
    else
        find_local_minimum(run, &model, start, settings, verdict);
    complete_proof(run, &model, settings, verdict);
}

static bool find_verdict(Run *run, Interpretation *interpretation, const Point *start,
                         const Settings *settings, Verdict *verdict) {
    const Scope scope = scope_open(run);
    const Connected connected =
        without_lone_variables(run, interpretation->given, start->value, interpretation->far_limit);
    if (connected.original) {
        Interpretation of_connected = *interpretation;
        of_connected.given = &connected.model;
        const Point part = connected_point(run, &connected, start);
        Verdict found = verdict_create(run, &connected.model);
        follow_lone_variables(run, &connected);
        run_follow_part(run, connected.original, connected.model.n);
        solve_as_interpreted(run, &of_connected, &part, settings, &found);
        run_follow_part(run, NULL, 0);
        restore_lone_variables(&connected, &found, verdict);
    } else {
        solve_as_interpreted(run, interpretation, start, settings, verdict);
    }
    scope_close(run, scope);
    return interpretation_map_back(run, interpretation, verdict, settings->tolerance);
}

/* Where dense steps end on a close call, the sparse methods go on from their point. */
static bool find_dense_vertex(Run *run, const Model *model, Point *start, Settings *settings,
                              Verdict *verdict) {
    const Scope scope = scope_open(run);
    DenseQp dense = dense_qp_create(run, model);
    const Outcome outcome = solve_densely(&dense, run, model, NULL, settings->tolerance, verdict);
    scope_close(run, scope);
    if (outcome == OUTCOME_UNVERIFIED &&
        real_is_finite(dense_largest(verdict->point.value, model->n) +
                       dense_largest(verdict->point.dual, model->n + model->m))) {
        *start = point_copy(run, &verdict->point, model);
        settings->from_scratch = false;
    }
    return outcome == OUTCOME_DONE;
}

Verdict find_vertex(Run *run, const Model *model, const Point *start, const Settings *settings) {
    run_expect_points(run);
    Verdict verdict = verdict_create(run, model);
    Point from = *start;
    Settings own = *settings;
    if (own.from_scratch && find_dense_vertex(run, model, &from, &own, &verdict))
        return verdict;
    Interpretation interpretation = interpret(run, model, &from, settings->tolerance);
    set_aside_far_bounds(&interpretation, &from);
    int spoiled = CRO_INACCURATE; /* a proof that held but for specks */
    while (!find_verdict(run, &interpretation, &from, &own, &verdict)) {
        if (interpretation.specks.count > 0 &&
            (verdict.status == CRO_INFEASIBLE || verdict.status == CRO_UNBOUNDED))
            spoiled = verdict.status;
        const Revision revision =
            interpretation_revise(run, &interpretation, &verdict, settings->tolerance, &from);
        if (revision == NOTHING_TO_REVISE && spoiled != CRO_INACCURATE)
            run_fail(
                run, CRO_INACCURATE,
                "the problem is %s but for entries that look like rounding errors of zero, and no "
                "verdict could be verified with them; set them to zero",
                spoiled == CRO_INFEASIBLE ? "infeasible" : "unbounded");
        if (revision == NOTHING_TO_REVISE && !interpretation.convex)
            run_fail(run, CRO_NOT_CONVEX,
                     "H is slightly indefinite, and no local minimum was found");
        if (revision == NOTHING_TO_REVISE)
            refuse(run, model, verdict.trouble, settings->tolerance);
        own.from_scratch &= revision != MOVED_TO_FAR_BOUND;
        route_add_step(&run->route, revision == TOOK_SPECKS ? "with specks" : "with far bounds");
    }
    return verdict;
}
