#include "sensitivity/acceptance.h"

#include "crossover/mend/mend.h"
#include "crossover/vertex.h"
#include "model/convexity.h"

static void check_entry(Kept *kept, Int k) {
    const Model *model = &kept->model;
    const Point *point = &kept->point;
    const Status status = point->status[k];
    const Real value = point->value[k], bound = active_bound(model, k, status);
    const char *fault = NULL;
    if (status == INACTIVE ? is_fixed(model, k) : !real_is_finite(bound))
        fault = "a status that its bounds rule out";
    else if (k < model->n &&
             (status != INACTIVE ? value != bound
                                 : value < model->lower[k] || value > model->upper[k]))
        fault = "a value that is not where its status says";
    else if (point->dual[k] != allowed_dual(model, k, status, point->dual[k]))
        fault = "a multiplier that its status rules out";
    else if (point->pinned[k] && (status != INACTIVE || value != 0))
        fault = "a pin, but is not free and at zero";
    if (fault)
        run_fail(kept->run, CRO_BAD_INPUT, "this is not a vertex of the problem: %s has %s",
                 name_of_entry(kept->run, model, k).text, fault);
}

static bool is_near(const Real *given, const Real *solved, Int count, Real allowed) {
    for (Int k = 0; k < count; k++)
        if (real_abs(given[k] - solved[k]) > allowed)
            return false;
    return true;
}

/* Small residuals do not make the given numbers those of their basic set. The values of the rows
 * are always taken from that, since their terms may cancel in Ax. */
static void adopt_true_numbers(Kept *kept, const Point *in_callers_units) {
    const Model *model = &kept->model;
    const Point *solved = &kept->verified;
    const Int size = model->n + model->m;
    const Real tolerance = kept->settings.tolerance, value = dense_largest(solved->value, model->n);
    /* Ties are measured against what H could make of the values. */
    const Real gradient = kept->accuracy.adjusted.size > 0 && is_quadratic(model)
                              ? value / curvature_factor(&kept->normalised.model)
                              : 0;
    for (Int k = model->n; k < size; k++)
        if (kept->point.status[k] == INACTIVE)
            kept->point.value[k] = in_callers_units->value[k];
    if (is_near(kept->basic.value, solved->value, model->n, tolerance * value) &&
        is_near(kept->basic.dual, solved->dual, size,
                tolerance * real_max(gradient, dense_largest(solved->dual, size))))
        return;
    point_assign(&kept->point, in_callers_units, model);
    kept->accuracy.errors = measure_errors(kept->run, model, &kept->point);
    kept->outdated = ALL_PARTS;
}

/* What a relative change of the data can do to the objective is a share of these. */
static Real terms_of_lagrangian(const Model *model, const Point *point) {
    Real terms = objective_terms(model, point->value);
    for (Int k = 0; k < model->n + model->m; k++)
        terms += real_abs(point->dual[k]) * value_terms(model, point->value, k);
    return terms;
}

static bool is_as_good(const Kept *kept, const Verdict *verdict) {
    const Model *model = &kept->model;
    const Point *own = &kept->point, *other = &verdict->point;
    const Real share = verdict->accuracy.adjusted.size > 0 ? kept->settings.tolerance : LAST_DIGITS;
    return real_abs(objective_value(model, own->value) - objective_value(model, other->value)) <=
           share * real_max(terms_of_lagrangian(model, own), terms_of_lagrangian(model, other));
}

/* A basic set that does not pass as it is may still be one that rested on a forgiven ray, and
 * nearly dependent constraints can make a minimum look like a saddle. Such a point is held against
 * the solution that a crossover finds from it. Returns false if the set is singular. */
static bool verify_kept_set(Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    const Scope scope = scope_open(run);
    Evidence evidence = {.engine = kept_factors_serve(kept) ? &kept->engine : NULL,
                         .suspect = NONE,
                         .on_lines = true,
                         .mending = MEND_NOTHING};
    Verdict verdict = verdict_create(run, model);
    normalise_point(&kept->normalised, &kept->point, &kept->verified);
    const Outcome outcome = verify_and_mend(run, &kept->normalised, &kept->settings, &evidence,
                                            &kept->verified, &verdict);
    if (outcome == OUTCOME_SINGULAR) {
        scope_close(run, scope);
        return false;
    }
    if (outcome == OUTCOME_DONE) {
        restore_units(&kept->normalised, &kept->verified, &verdict.point);
        enforce_statuses(model, &verdict.point);
    }
    const bool saddle = !kept->interpretation.convex &&
                        curves_down(run, &kept->normalised.model, &kept->point, true);
    if (outcome == OUTCOME_DONE && !saddle &&
        interpretation_map_back(run, &kept->interpretation, &verdict, kept->settings.tolerance)) {
        kept->accuracy.adjusted = verdict.accuracy.adjusted;
        adopt_true_numbers(kept, &verdict.point);
    } else {
        const Int k = verdict.trouble.entry;
        verdict = find_vertex(run, model, &kept->point, &kept->settings);
        const bool as_good = verdict.status == CRO_SUCCESS && is_as_good(kept, &verdict);
        if (!as_good && saddle)
            run_fail(run, CRO_NOT_CONVEX,
                     "H is not positive semi-definite, and this point is a saddle");
        if (!as_good)
            run_fail(
                run, CRO_BAD_INPUT,
                "this is not a solution of the problem: its residuals are small, but its basic "
                "set is not optimal%s%s",
                k == NONE ? "" : " at ", k == NONE ? "" : name_of_entry(run, model, k).text);
    }
    kept->accuracy.error_bound = verdict.accuracy.error_bound;
    kept->accuracy.adjusted = verdict.accuracy.adjusted;
    scope_close(run, scope);
    return true;
}

void accept_kept_point(Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    for (Int k = 0; k < model->n + model->m; k++)
        check_entry(kept, k);
    kept->accuracy.errors = measure_errors(run, model, &kept->point);
    const Real error = worst_error(&kept->accuracy.errors);
    if (!(error <= kept->settings.tolerance))
        run_fail(run, CRO_BAD_INPUT,
                 "this is not a solution of the problem: its error is %.2g, and the tolerance %.2g",
                 (double)error, (double)kept->settings.tolerance);
    evaluate_rows(model, kept->point.value);
    enforce_statuses(model, &kept->point);
    kept_prepare(kept, ALL_PARTS);
    while (!verify_kept_set(kept)) {
        if (kept->interpretation.specks.count == 0)
            run_fail(run, CRO_BAD_INPUT,
                     "this is a solution but not a vertex: its basic constraints are dependent, or "
                     "leave a flat direction");
        kept->needs_specks = true;
        kept->outdated = ALL_PARTS;
        kept_prepare(kept, ALL_PARTS);
    }
}
