#include "verify/forgiveness.h"

#include "model/errors.h"
#include "model/rounding.h"

/* The share of the tolerance that a ray may use up. The rest is for the rounding of the result. */
#define USABLE_SHARE ((Real)0.9)
/* The violated entry keeps this share (1e-14) of its violation, and so ends up on its bound. */
#define KEPT_SHARE (64 * (Real)EPSILON)

/* The rows of a conflict can give way, and the variables of a descent. */
typedef struct {
    Judgement *judgement;
    Point point;
    const Real *ray;
    bool conflict;
    Int first, end;
    Real gap; /* that is left to remove */
    /* The sums of the sizes of the terms that could remove it: of the bounds or costs, of those
     * among them that look rounded or are specks, and of the entries of A and H that look rounded.
     */
    Real data, rounded_data, specks, rounded;
    Scale scale;
} Forgiveness;

static Status side_in_ray(const Forgiveness *forgiveness, Int k) {
    return forgiveness->ray[k] > 0 ? AT_LOWER : AT_UPPER;
}

static Real datum_of(const Forgiveness *forgiveness, Int k) {
    const Model *model = forgiveness->judgement->model;
    return forgiveness->conflict ? active_bound(model, k, side_in_ray(forgiveness, k))
                                 : (k < model->n ? model->cost[k] : 0);
}

/* A tolerance that the caller has loosened is relative to 1 + |datum|, as the residuals are, unless
 * the datum and its whole block are in units far smaller than that. */
static Real loose_unit(Forgiveness *forgiveness, Int k) {
    enum { FAR_SMALLER = 16 };
    Scale *scale = &forgiveness->scale;
    if (forgiveness->judgement->settings->tolerance <= DEFAULT_TOLERANCE ||
        k < forgiveness->first || k >= forgiveness->end)
        return 0;
    const Real one = 1 / unit_of_datum(scale, k),
               usual = real_max(real_abs(datum_of(forgiveness, k)), mean_in_block_of(scale, k));
    return one <= FAR_SMALLER * usual ? one : usual;
}

static void weigh_data(Forgiveness *forgiveness) {
    const Judgement *judgement = forgiveness->judgement;
    Real *rounded = NEW(judgement->run, Real, judgement->set.size);
    sum_rounded_terms(judgement->normalised, &judgement->solution, rounded);
    for (Int k = 0; k < judgement->set.size; k++) {
        const Real weight = real_abs(forgiveness->ray[k]);
        if (weight == 0)
            continue;
        const Real datum = datum_of(forgiveness, k);
        forgiveness->data += weight * (real_abs(datum) + loose_unit(forgiveness, k));
        forgiveness->rounded_data += looks_rounded(datum * unit_of_datum(&forgiveness->scale, k))
                                         ? weight * real_abs(datum)
                                         : 0;
        forgiveness->rounded +=
            k >= forgiveness->first && k < forgiveness->end ? weight * rounded[k] : 0;
        if (is_speck_in_vector(&forgiveness->scale, k, datum))
            forgiveness->specks += weight * real_abs(datum);
    }
}

/* What a change in the entry is relative to. Its residual is measured against no less. */
static Real size_of_entry(const Forgiveness *forgiveness, Int k, Real beside) {
    const Model *model = forgiveness->judgement->model;
    const Real terms = forgiveness->conflict ? value_terms(model, forgiveness->point.value, k)
                                             : gradient_terms(model, &forgiveness->point, k);
    const Real unit = unit_of_datum(&forgiveness->scale, k);
    return real_abs(datum_of(forgiveness, k)) +
           real_min(terms + beside, 1 / unit + TERM_SHARE * terms);
}

/* How far the entry has given way already, in the direction that helps. */
static Real given_way(const Forgiveness *forgiveness, Int k) {
    const Shift *shift = &forgiveness->judgement->shift[k];
    if (forgiveness->conflict)
        return forgiveness->ray[k] > 0 ? shift->below : shift->above;
    return forgiveness->ray[k] > 0 ? -shift->cost : shift->cost;
}

static void give_way(const Forgiveness *forgiveness, Int k, Real further) {
    Judgement *judgement = forgiveness->judgement;
    Shift *shift = &judgement->shift[k];
    if (!forgiveness->conflict) {
        shift->cost -= forgiveness->ray[k] > 0 ? further : -further;
        return;
    }
    *(forgiveness->ray[k] > 0 ? &shift->below : &shift->above) += further;
    if (judgement->set.held[k])
        judgement->set.side[k] = side_in_ray(forgiveness, k);
}

/* As Result.adjusted reports it: against the datum and its terms, or what a speck is beside. */
static Real relative_change(const Forgiveness *forgiveness, Int k, Real change, Real size) {
    const Real own = size_of_entry(forgiveness, k, 0);
    return change / (forgiveness->specks == 0 && change < own / 2 ? own : size);
}

/* Each entry takes the same share of what it has left. Bounds never narrow, so this converges. */
static bool spread_gap(Forgiveness *forgiveness, Int violated, bool for_specks) {
    Judgement *judgement = forgiveness->judgement;
    const Real tolerance = USABLE_SHARE * judgement->settings->tolerance;
    Real *size = NEW_ZEROED(judgement->run, Real, forgiveness->end), capacity = 0;
    for (Int k = forgiveness->first; k < forgiveness->end; k++) {
        if (forgiveness->ray[k] != 0) {
            size[k] = size_of_entry(forgiveness, k,
                                    for_specks ? forgiveness->scale.largest /
                                                     unit_of_datum(&forgiveness->scale, k)
                                               : loose_unit(forgiveness, k));
            capacity += real_abs(forgiveness->ray[k]) *
                        real_max(0, tolerance * size[k] - given_way(forgiveness, k));
        }
    }
    if (!(forgiveness->gap <= capacity))
        return false;
    /* Where the violated entry can take it all unnoticed, nothing else need move. */
    const bool alone = violated >= forgiveness->first && violated < forgiveness->end &&
                       forgiveness->gap <= ROUNDING_TOLERANCE * size[violated];
    judgement->shift[violated].excused = 2 * forgiveness->gap * (alone ? 1 : KEPT_SHARE);
    if (alone)
        judgement->adjusted = real_max(judgement->adjusted, forgiveness->gap / size[violated]);
    for (Int k = forgiveness->first; !alone && k < forgiveness->end; k++) {
        if (size[k] == 0)
            continue;
        const Real left = real_max(0, tolerance * size[k] - given_way(forgiveness, k));
        give_way(forgiveness, k, left * ((1 - KEPT_SHARE) * forgiveness->gap / capacity));
        judgement->adjusted =
            real_max(judgement->adjusted,
                     relative_change(forgiveness, k, given_way(forgiveness, k), size[k]));
    }
    return true;
}

/* Such a descent is no ray, and is followed however slight it is. */
static bool meets_far_bound(const Forgiveness *forgiveness) {
    const Model *whole = forgiveness->judgement->settings->with_far_bounds;
    for (Int k = 0; whole && !forgiveness->conflict && k < whole->n + whole->m; k++)
        if (forgiveness->ray[k] != 0 &&
            real_is_finite(forgiveness->ray[k] > 0 ? whole->upper[k] : whole->lower[k]))
            return true;
    return false;
}

static bool forgive(Forgiveness *forgiveness, Int violated) {
    const Real tolerance = forgiveness->judgement->settings->tolerance;
    weigh_data(forgiveness);
    Real whole = forgiveness->gap;
    for (Int k = forgiveness->first; k < forgiveness->end; k++)
        whole += real_abs(forgiveness->ray[k]) * given_way(forgiveness, k);
    const Real explained =
        meets_far_bound(forgiveness)
            ? LAST_DIGITS * (forgiveness->rounded_data + forgiveness->rounded)
            : USABLE_SHARE * tolerance * forgiveness->data + ENTRY_TOLERANCE * forgiveness->rounded;
    return whole <= explained + (1 + tolerance) * forgiveness->specks &&
           spread_gap(forgiveness, violated, whole > explained);
}

bool forgive_ray(Judgement *judgement, Int violated, const Real *ray) {
    Run *run = judgement->run;
    const Model *model = judgement->model;
    const Scope scope = scope_open(run);
    const bool conflict = !judgement->set.held[violated];
    Forgiveness forgiveness = {.judgement = judgement,
                               .point = rounded_solution(judgement),
                               .ray = ray,
                               .conflict = conflict,
                               .first = conflict ? model->n : 0,
                               .end = conflict ? model->n + model->m : model->n,
                               .gap = -judgement->limit[violated].room};
    forgiveness.scale = scale_create(run, judgement->normalised, &judgement->solution, conflict);
    const bool forgiven = forgive(&forgiveness, violated);
    scope_close(run, scope);
    return forgiven;
}
