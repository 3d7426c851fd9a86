#include "crossover/vertex.h"

#include "crossover/proofs.h"
#include "crossover/refusal.h"
#include "crossover/saddles.h"
#include "crossover/starts.h"
#include "model/convexity.h"
#include "model/far_bounds.h"
#include "model/specks.h"
#include "model/units.h"

/* The problem as its writer probably meant it: without specks or far bounds. */
typedef struct {
    const Model *given;
    Specks specks;
    Real far_limit;
    Point start;
    Settings settings;
    Real *primal_unit,
        *dual_unit; /* the least natural ones so far; NULL if there never were specks */
} Simplified;

/* Returns whether H is convex, and not only nearly so. Small entries that make it more so are real.
 */
static bool simplify_hessian(Run *run, Simplified *simplified) {
    const Model *given = simplified->given;
    const Model plain = without_specks(run, given, &simplified->specks);
    Convexity convexity = find_convexity(run, &plain);
    if (convexity != CONVEX && sparse_entries(&plain.hessian) < sparse_entries(&given->hessian)) {
        const Specks fewer = specks_beyond_diagonal(run, &simplified->specks, given);
        const Model fuller = without_specks(run, given, &fewer);
        const Convexity with_more = find_convexity(run, &fuller);
        if (with_more < convexity) {
            simplified->specks = fewer;
            convexity = with_more;
        }
    }
    if (convexity == INDEFINITE)
        reject_indefinite(run, &plain);
    return convexity == CONVEX;
}

/* Takes in the bounds that are not far from a point; returns whether there were any. */
static bool raise_far_limit(Simplified *simplified, Real far_limit) {
    const bool gains = nearest_far_bound(simplified->given, simplified->far_limit) <=
                       real_min(far_limit, (Real)DBL_MAX);
    simplified->far_limit = real_max(simplified->far_limit, far_limit);
    return gains;
}

static void restart_from(Simplified *simplified, Point start) {
    simplified->start = start;
    simplified->settings.from_scratch = false;
}

/* Starts afresh where a descent meets a far bound, if it does. Out there, the rounding of Hx may
 * hide which way is down. */
static bool follow_to_far_bound(Run *run, Simplified *simplified, const Verdict *verdict) {
    const Model *given = simplified->given;
    const Real step = step_to_far_bound(given, verdict->ray, simplified->far_limit);
    if (!real_is_finite(step))
        return false;
    restart_from(simplified, point_create(run, given));
    for (Int j = 0; j < given->n; j++)
        simplified->start.value[j] = verdict->point.value[j] + step * verdict->ray[j];
    return raise_far_limit(simplified, far_limit_at(given, simplified->start.value, true));
}

/* The given model, in the least natural units so far if it has specks. */
static Model in_least_units(const Simplified *simplified) {
    Model model = *simplified->given;
    if (simplified->dual_unit) {
        model.primal_unit = simplified->primal_unit;
        model.dual_unit = simplified->dual_unit;
    }
    return model;
}

/* Takes at its word whatever spoils the verdict, or else everything. False if nothing was left. */
static bool restore_data(Run *run, Simplified *simplified, const Verdict *verdict, Real tolerance) {
    const Model *given = simplified->given;
    const Model as_checked = in_least_units(simplified);
    Specks *specks = &simplified->specks;
    if (verdict->status == CRO_SUCCESS &&
        raise_far_limit(simplified, far_limit_at(given, verdict->point.value, true)))
        return true;
    if (verdict->status == CRO_SUCCESS &&
        admit_specks_at(run, specks, &as_checked, &verdict->point, tolerance, true)) {
        if (simplified->settings.from_scratch)
            restart_from(simplified, point_copy(run, &verdict->point, given));
        return true;
    }
    if (verdict->status == CRO_UNBOUNDED && follow_to_far_bound(run, simplified, verdict))
        return true;
    if ((verdict->status == CRO_INFEASIBLE || verdict->status == CRO_UNBOUNDED) &&
        admit_specks_on(specks, given, verdict->ray, verdict->status == CRO_INFEASIBLE))
        return true;
    return (verdict->status != CRO_INACCURATE && admit_all_specks(specks)) ||
           raise_far_limit(simplified, UNLIMITED);
}

/* What the specks add to the errors counts as adjusted, and must be within the tolerance. An entry
 * in small units may have been taken for a speck, unless H has no room for it. And one that is
 * taken at its word can carry the point very far, which must not make the units grow. */
static bool holds_in_natural_units(Run *run, const Simplified *simplified, const Model *plain,
                                   Verdict *verdict, Real tolerance) {
    const Model *given = simplified->given;
    const Model earlier = in_least_units(simplified);
    Model natural = with_natural_units(run, &earlier, plain, &verdict->point, true);
    COPY(simplified->primal_unit, natural.primal_unit, given->n + given->m);
    COPY(simplified->dual_unit, natural.dual_unit, given->n);
    if (simplified->specks.count > 0) {
        const Specks certain = specks_beyond_diagonal(run, &simplified->specks, given);
        natural.hessian = without_specks(run, given, &certain).hessian;
    }
    Model without = *plain;
    without.primal_unit = natural.primal_unit;
    without.dual_unit = natural.dual_unit;
    const Errors before = measure_errors(run, &without, &verdict->point),
                 after = measure_errors(run, &natural, &verdict->point);
    const Real added = worst_error(&after) - worst_error(&before);
    verdict->accuracy.adjusted = real_max(verdict->accuracy.adjusted, added);
    /* A looser tolerance is meant in the caller's units. */
    return tolerance > DEFAULT_TOLERANCE ? added <= tolerance
                                         : verdict_holds(run, verdict, &natural, tolerance);
}

static bool holds_as_given(Run *run, const Simplified *simplified, const Model *plain,
                           Verdict *verdict, Real tolerance) {
    const Model *given = simplified->given;
    const Real far = nearest_far_bound(given, simplified->far_limit);
    if (!simplified->dual_unit && !real_is_finite(far))
        return verdict->status != CRO_INACCURATE;
    if (verdict->status == CRO_SUCCESS && simplified->dual_unit) {
        evaluate_rows(given, verdict->point.value);
        enforce_statuses(given, &verdict->point);
        if (!holds_in_natural_units(run, simplified, plain, verdict, tolerance))
            return false;
    }
    if (!verdict_holds(run, verdict, given, tolerance))
        return false;
    if (verdict->status == CRO_INFEASIBLE)
        return true;
    bool pinned = false;
    for (Int k = 0; k < given->n + given->m; k++) {
        const Real value = verdict->point.value[k];
        if (real_abs(value) >= far && (value <= given->lower[k] || value >= given->upper[k]))
            return false;
        pinned |= verdict->point.pinned[k];
    }
    if (verdict->status == CRO_UNBOUNDED)
        return measure_errors(run, given, &verdict->point).primal.size <= tolerance;
    return !pinned || far > far_limit_at(given, verdict->point.value, true);
}

Verdict find_vertex(Run *run, const Model *model, const Point *start, const Settings *settings) {
    Simplified simplified = {.given = model,
                             .specks = find_specks(run, model),
                             .far_limit = far_limit_at(model, start->value, false),
                             .start = *start,
                             .settings = *settings};
    if (simplified.specks.count > 0) {
        simplified.primal_unit = dense_copy(run, model->primal_unit, model->n + model->m);
        simplified.dual_unit = dense_copy(run, model->dual_unit, model->n);
    }
    Verdict verdict = verdict_create(run, model);
    int doubted = CRO_INACCURATE; /* a proof that held but for specks */
    simplified.settings.with_far_bounds = model;
    const bool convex = simplify_hessian(run, &simplified);
    do {
        const Scope scope = scope_open(run);
        const Model plain = without_specks(run, model, &simplified.specks);
        const Model near = without_far_bounds(run, &plain, simplified.far_limit);
        if (convex)
            cross_from_best_start(run, &near, &simplified.start, &simplified.settings, &verdict);
        else
            find_local_minimum(run, &near, &simplified.start, &simplified.settings, &verdict);
        complete_proof(run, &near, settings, &verdict);
        const bool holds = holds_as_given(run, &simplified, &plain, &verdict, settings->tolerance);

        if (holds && verdict.status == CRO_SUCCESS)
            verdict.accuracy.adjusted = real_max(
                real_max(verdict.accuracy.adjusted, largest_speck(run, &simplified.specks, model)),
                convex ? 0 : change_to_convex(run, &plain));
        scope_close(run, scope);
        if (holds)
            return verdict;
        if (simplified.specks.count > 0 &&
            (verdict.status == CRO_INFEASIBLE || verdict.status == CRO_UNBOUNDED))
            doubted = verdict.status;
    } while (restore_data(run, &simplified, &verdict, settings->tolerance));
    if (doubted != CRO_INACCURATE)
        run_fail(run, CRO_INACCURATE,
                 "the problem is %s but for entries that look like rounding errors of zero, and no "
                 "verdict could be verified with them; set them to zero",
                 doubted == CRO_INFEASIBLE ? "infeasible" : "unbounded");
    if (!convex)
        run_fail(run, CRO_NOT_CONVEX, "H is slightly indefinite, and no local minimum was found");
    refuse(run, model, verdict.trouble, settings->tolerance);
}
