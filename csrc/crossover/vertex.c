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
    Real reach;
    Point start;
    Settings settings;
    Real *primal_unit,
        *dual_unit; /* the least natural ones so far; NULL if there never were specks */
} Reading;

/* Returns whether H is convex, and not only nearly so. Small entries that make it more so are real.
 */
static bool read_hessian(Run *run, Reading *reading) {
    const Model *given = reading->given;
    const Model plain = without_specks(run, given, &reading->specks);
    Convexity convexity = find_convexity(run, &plain);
    if (convexity != CONVEX && sparse_entries(&plain.hessian) < sparse_entries(&given->hessian)) {
        const Specks fewer = specks_beyond_diagonal(run, &reading->specks, given);
        const Model fuller = without_specks(run, given, &fewer);
        const Convexity with_more = find_convexity(run, &fuller);
        if (with_more < convexity) {
            reading->specks = fewer;
            convexity = with_more;
        }
    }
    if (convexity == INDEFINITE)
        reject_indefinite(run, &plain);
    return convexity == CONVEX;
}

/* Takes in the bounds that are not far from a point; returns whether there were any. */
static bool extend_reach(Reading *reading, Real reach) {
    const bool gains =
        nearest_far_bound(reading->given, reading->reach) <= real_min(reach, (Real)DBL_MAX);
    reading->reach = real_max(reading->reach, reach);
    return gains;
}

static void restart_from(Reading *reading, Point start) {
    reading->start = start;
    reading->settings.from_scratch = false;
}

/* Starts afresh where a descent meets a far bound, if it does. Out there, the rounding of Hx may
 * hide which way is down. */
static bool follow_to_far_bound(Run *run, Reading *reading, const Verdict *verdict) {
    const Model *given = reading->given;
    const Real step = step_to_far_bound(given, verdict->ray, reading->reach);
    if (!real_is_finite(step))
        return false;
    restart_from(reading, point_create(run, given));
    for (Int j = 0; j < given->n; j++)
        reading->start.value[j] = verdict->point.value[j] + step * verdict->ray[j];
    return extend_reach(reading, reach_of(given, reading->start.value, true));
}

/* Takes at its word whatever spoils the verdict, or else everything. False if nothing was left. */
static bool read_more_literally(Run *run, Reading *reading, const Verdict *verdict,
                                Real tolerance) {
    const Model *given = reading->given;
    Specks *specks = &reading->specks;
    if (verdict->status == CRO_SUCCESS &&
        (extend_reach(reading, reach_of(given, verdict->point.value, true)) ||
         admit_specks_at(run, specks, given, &verdict->point, tolerance, true))) {
        if (reading->settings.from_scratch)
            restart_from(reading, point_copy(run, &verdict->point, given));
        return true;
    }
    if (verdict->status == CRO_UNBOUNDED && follow_to_far_bound(run, reading, verdict))
        return true;
    if ((verdict->status == CRO_INFEASIBLE || verdict->status == CRO_UNBOUNDED) &&
        admit_specks_on(specks, given, verdict->ray, verdict->status == CRO_INFEASIBLE))
        return true;
    return (verdict->status != CRO_INACCURATE && admit_all_specks(specks)) ||
           extend_reach(reading, UNLIMITED);
}

/* An entry in small units may have been taken for a speck, unless H has no room for it. And one
 * that is taken at its word can carry the point very far, which must not make the units grow. */
static bool holds_in_natural_units(Run *run, const Reading *reading, const Model *plain,
                                   Verdict *verdict, Real tolerance) {
    const Model *given = reading->given;
    Model earlier = *given;
    earlier.primal_unit = reading->primal_unit;
    earlier.dual_unit = reading->dual_unit;
    Model natural = with_natural_units(run, &earlier, plain, &verdict->point, true);
    COPY(reading->primal_unit, natural.primal_unit, given->n + given->m);
    COPY(reading->dual_unit, natural.dual_unit, given->n);
    if (reading->specks.count > 0) {
        const Specks certain = specks_beyond_diagonal(run, &reading->specks, given);
        natural.hessian = without_specks(run, given, &certain).hessian;
    }
    return tolerance > DEFAULT_TOLERANCE || verdict_holds(run, verdict, &natural, tolerance);
}

static bool holds_as_given(Run *run, const Reading *reading, const Model *plain, Verdict *verdict,
                           Real tolerance) {
    const Model *given = reading->given;
    const Real far = nearest_far_bound(given, reading->reach);
    if (!reading->dual_unit && !real_is_finite(far))
        return verdict->status != CRO_INACCURATE;
    if (verdict->status == CRO_SUCCESS && reading->dual_unit) {
        evaluate_rows(given, verdict->point.value);
        enforce_statuses(given, &verdict->point);
        if (!holds_in_natural_units(run, reading, plain, verdict, tolerance))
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
    return !pinned || far > reach_of(given, verdict->point.value, true);
}

Verdict find_vertex(Run *run, const Model *model, const Point *start, const Settings *settings) {
    Reading reading = {model,
                       find_specks(run, model),
                       reach_of(model, start->value, false),
                       *start,
                       *settings,
                       NULL,
                       NULL};
    if (reading.specks.count > 0) {
        reading.primal_unit = dense_copy(run, model->primal_unit, model->n + model->m);
        reading.dual_unit = dense_copy(run, model->dual_unit, model->n);
    }
    Verdict verdict = verdict_create(run, model);
    int doubted = CRO_INACCURATE; /* a proof that held but for specks */
    reading.settings.with_far_bounds = model;
    const bool convex = read_hessian(run, &reading);
    do {
        const Scope scope = scope_open(run);
        const Model plain = without_specks(run, model, &reading.specks);
        const Model near = without_far_bounds(run, &plain, reading.reach);
        if (convex)
            cross_from_best_start(run, &near, &reading.start, &reading.settings, &verdict);
        else
            find_local_minimum(run, &near, &reading.start, &reading.settings, &verdict);
        complete_proof(run, &near, settings, &verdict);
        const bool holds = holds_as_given(run, &reading, &plain, &verdict, settings->tolerance);
        if (holds && verdict.status == CRO_SUCCESS)
            verdict.accuracy.adjusted = real_max(
                real_max(verdict.accuracy.adjusted, largest_speck(run, &reading.specks, model)),
                convex ? 0 : change_to_convex(run, &plain));
        scope_close(run, scope);
        if (holds)
            return verdict;
        if (reading.specks.count > 0 &&
            (verdict.status == CRO_INFEASIBLE || verdict.status == CRO_UNBOUNDED))
            doubted = verdict.status;
    } while (read_more_literally(run, &reading, &verdict, settings->tolerance));
    if (doubted != CRO_INACCURATE)
        run_fail(run, CRO_INACCURATE,
                 "the problem is %s but for entries that look like rounding errors of zero, and no "
                 "verdict could be verified with them; set them to zero",
                 doubted == CRO_INFEASIBLE ? "infeasible" : "unbounded");
    if (!convex)
        run_fail(run, CRO_NOT_CONVEX, "H is slightly indefinite, and no local minimum was found");
    refuse(run, model, verdict.trouble, settings->tolerance);
}
