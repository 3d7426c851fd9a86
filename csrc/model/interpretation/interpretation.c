#include "model/interpretation/interpretation.h"

#include "model/convexity.h"
#include "model/interpretation/digits.h"
#include "model/interpretation/far_bounds.h"
#include "model/interpretation/scales.h"

static bool has_rounded_entry(const Sparse *matrix) {
    for (Int e = 0; e < sparse_entries(matrix); e++)
        if (looks_rounded(matrix->value[e]))
            return true;
    return false;
}

/* The errors of a point must be small in the caller's units, and in the sizes of its own blocks. */
static Weighing weighing_at(Run *run, const Interpretation *interpretation, const Point *at,
                            Real allowed) {
    const Model *given = interpretation->given;
    const Int n = given->n;
    Real *size = NEW(run, Real, n + given->m);
    const Scope scope = scope_open(run);
    const Model plain = without_specks(run, given, &interpretation->specks);
    Normalised normalised;
    Point point;
    normalise(&normalised, run, &plain, at, &point);
    normalise_matrices(&normalised, run, given);
    const Scales scales = scales_create(run, &normalised, &point);
    for (Int k = 0; k < n + given->m; k++) {
        const Real for_caller =
            k < n ? dual_size(given, at, k)
                  : primal_size(given, at->value, k, line_dot(&given->rows, k - n, at->value));
        size[k] = real_min(for_caller, size_of_equation(&scales, k));
    }
    scope_close(run, scope);
    return (Weighing){.x = at->value, .y = at->dual + n, .size = size, .allowed = allowed};
}

/* A ray, once it has been completed on the given model, allows specks nothing in the equations
 * where it has a weight. */
static Weighing weighing_on_ray(Run *run, const Model *given, const Real *ray, bool conflict) {
    const Int n = given->n;
    const Real *zeros = NEW_ZEROED(run, Real, n + given->m);
    Real *size = NEW(run, Real, n + given->m);
    for (Int k = 0; k < n + given->m; k++)
        size[k] = ray[k] != 0 || (k < n && !conflict) ? 0 : UNLIMITED;
    return (Weighing){.x = conflict ? zeros : ray, .y = conflict ? ray + n : zeros, .size = size};
}

/* Each speck that is admitted may add to the rank, so the point must clearly depend on it. */
Interpretation interpret_entries(Run *run, const Model *given, const Point *point, Real tolerance) {
    enum { FAR_ABOVE = 250 };
    Interpretation interpretation = {
        .given = given, .specks = find_specks(run, given), .far_limit = UNLIMITED, .convex = true};
    if (interpretation.specks.count > 0) {
        const Scope scope = scope_open(run);
        Weighing weighing = weighing_at(run, &interpretation, point, FAR_ABOVE * tolerance);
        weigh_specks(&interpretation.specks, given, &weighing, true);
        scope_close(run, scope);
    }
    return interpretation;
}

/* Small entries that make H more nearly convex are real. */
static void settle_convexity(Run *run, Interpretation *interpretation) {
    const Model *given = interpretation->given;
    Specks *specks = &interpretation->specks;
    const Scope scope = scope_open(run);
    Model plain = without_specks(run, given, specks);
    Convexity convexity = find_convexity(run, &plain);
    if (convexity != CONVEX && sparse_entries(&plain.hessian) < sparse_entries(&given->hessian)) {
        const Specks fewer = specks_beyond_diagonal(run, specks, given);
        const Model fuller = without_specks(run, given, &fewer);
        const Convexity with_more = find_convexity(run, &fuller);
        if (with_more < convexity) {
            COPY(specks->in_hessian, fewer.in_hessian, sparse_entries(&given->hessian));
            specks->count = fewer.count;
            plain = fuller;
            convexity = with_more;
        }
    }
    if (convexity == INDEFINITE)
        reject_indefinite(run, &plain);
    interpretation->convex = convexity == CONVEX;
    interpretation->for_convexity = largest_indefinite_speck(run, specks, given);
    if (convexity == NEARLY_CONVEX)
        note_adjustment(
            &interpretation->for_convexity,
            (Adjustment){change_to_convex(run, &plain), CRO_ADJUSTED_CURVATURE, NONE, NONE});
    scope_close(run, scope);
}

Interpretation interpret_literally(const Model *given) {
    return (Interpretation){.given = given,
                            .has_rounded_entries = has_rounded_entry(&given->rows) ||
                                                   has_rounded_entry(&given->hessian),
                            .far_limit = UNLIMITED,
                            .convex = true};
}

Interpretation interpret(Run *run, const Model *given, const Point *point, Real tolerance) {
    Interpretation interpretation = interpret_literally(given);
    interpretation.specks = interpret_entries(run, given, point, tolerance).specks;
    settle_convexity(run, &interpretation);
    return interpretation;
}

Interpretation interpret_convex(Run *run, const Model *given, const Point *point, Real tolerance) {
    Interpretation interpretation = interpret_literally(given);
    interpretation.specks = interpret_entries(run, given, point, tolerance).specks;
    if (interpretation.specks.count > 0)
        settle_convexity(run, &interpretation);
    return interpretation;
}

void set_aside_far_bounds(Interpretation *interpretation, const Point *start) {
    interpretation->far_limit = far_limit_at(interpretation->given, start->value, false);
}

void take_specks_literally(Interpretation *interpretation) {
    interpretation->specks.count = 0;
}

Model interpretation_apply(Run *run, const Interpretation *interpretation) {
    const Model plain = without_specks(run, interpretation->given, &interpretation->specks);
    Model near = without_far_bounds(run, &plain, interpretation->far_limit);
    near.interpretation = interpretation;
    return near;
}

Model with_specks(const Model *model) {
    const Interpretation *interpretation = model->interpretation;
    Model whole = *model;
    if (interpretation->specks.count > 0) {
        whole.rows = interpretation->given->rows;
        whole.columns = interpretation->given->columns;
        whole.hessian = is_quadratic(model) ? interpretation->given->hessian : model->hessian;
    }
    return whole;
}

/* For a verdict that was reached without them. */
static Weighing weigh_in_verdict(Run *run, Interpretation *interpretation, const Verdict *verdict,
                                 Real tolerance, bool admit) {
    const Model *given = interpretation->given;
    if (interpretation->specks.count == 0 || verdict->status == CRO_INACCURATE)
        return (Weighing){0};
    const Scope scope = scope_open(run);
    Weighing weighing =
        verdict->status == CRO_SUCCESS
            ? weighing_at(run, interpretation, &verdict->point, tolerance / 4)
            : weighing_on_ray(run, given, verdict->ray, verdict->status == CRO_INFEASIBLE);
    weigh_specks(&interpretation->specks, given, &weighing, admit);
    scope_close(run, scope);
    return weighing;
}

/* A vertex must keep clear of the far bounds, and they must be far from it too if it has pins. */
static bool holds_with_far_bounds(Run *run, const Model *given, Real far, const Verdict *verdict,
                                  Real tolerance) {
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

bool interpretation_map_back(Run *run, Interpretation *interpretation, Verdict *verdict,
                             Real tolerance) {
    const Model *given = interpretation->given;
    const Real far = real_is_finite(interpretation->far_limit)
                         ? nearest_far_bound(given, interpretation->far_limit)
                         : UNLIMITED;
    const bool solved = verdict->status == CRO_SUCCESS,
               without_specks = verdict->accuracy.without_specks;
    note_adjustment(&verdict->accuracy.adjusted, interpretation->for_convexity);
    if (solved && !without_specks && !real_is_finite(far))
        return true;
    if (solved && without_specks) {
        const Weighing weighing = weigh_in_verdict(run, interpretation, verdict, tolerance, false);
        if (weighing.too_heavy > 0)
            return false;
        note_adjustment(&verdict->accuracy.adjusted, weighing.heaviest);
        evaluate_rows(given, verdict->point.value);
        enforce_statuses(given, &verdict->point);
    }
    return verdict_holds(run, verdict, given, tolerance) &&
           (verdict->status == CRO_INFEASIBLE ||
            holds_with_far_bounds(run, given, far, verdict, tolerance));
}

/* Takes in the bounds up to the limit; returns whether there were any. */
static bool raise_far_limit(Interpretation *interpretation, Real far_limit) {
    const bool gains = nearest_far_bound(interpretation->given, interpretation->far_limit) <=
                       real_min(far_limit, (Real)DBL_MAX);
    interpretation->far_limit = real_max(interpretation->far_limit, far_limit);
    return gains;
}

/* Starts afresh where a descent meets a far bound, if it does. Out there, the rounding of Hx may
 * hide which way is down. */
static bool follow_to_far_bound(Run *run, Interpretation *interpretation, const Verdict *verdict,
                                Point *start) {
    const Model *given = interpretation->given;
    const Real step = step_to_far_bound(given, verdict->ray, interpretation->far_limit);
    if (!real_is_finite(step))
        return false;
    *start = point_create(run, given);
    for (Int j = 0; j < given->n; j++)
        start->value[j] = verdict->point.value[j] + step * verdict->ray[j];
    return raise_far_limit(interpretation, far_limit_at(given, start->value, true));
}

Revision interpretation_revise(Run *run, Interpretation *interpretation, const Verdict *verdict,
                               Real tolerance, Point *start) {
    const Model *given = interpretation->given;
    if (verdict->status == CRO_SUCCESS &&
        raise_far_limit(interpretation, far_limit_at(given, verdict->point.value, true)))
        return TOOK_FAR_BOUNDS;
    if (verdict->status == CRO_UNBOUNDED &&
        follow_to_far_bound(run, interpretation, verdict, start))
        return MOVED_TO_FAR_BOUND;
    if (weigh_in_verdict(run, interpretation, verdict, tolerance, true).too_heavy > 0)
        return TOOK_SPECKS;
    if (raise_far_limit(interpretation, UNLIMITED))
        return TOOK_FAR_BOUNDS;
    /* No single speck spoils the verdict, but their sum does, or there is none without them. */
    const bool had_specks = interpretation->specks.count > 0;
    take_specks_literally(interpretation);
    return had_specks ? TOOK_SPECKS : NOTHING_TO_REVISE;
}
