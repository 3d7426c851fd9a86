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
} Pardon;

static Status side_in_ray(const Pardon *pardon, Int k) {
    return pardon->ray[k] > 0 ? AT_LOWER : AT_UPPER;
}

static Real datum_of(const Pardon *pardon, Int k) {
    const Model *model = pardon->judgement->model;
    return pardon->conflict ? active_bound(model, k, side_in_ray(pardon, k))
                            : (k < model->n ? model->cost[k] : 0);
}

/* A tolerance that the caller has loosened is relative to 1 + |datum|, as the residuals are, unless
 * the datum and its whole block are in units far smaller than that. */
static Real loose_unit(Pardon *pardon, Int k) {
    enum { FAR_SMALLER = 16 };
    Scale *scale = &pardon->scale;
    if (pardon->judgement->settings->tolerance <= DEFAULT_TOLERANCE || k < pardon->first ||
        k >= pardon->end)
        return 0;
    const Real one = 1 / unit_of_datum(scale, k),
               usual = real_max(real_abs(datum_of(pardon, k)), mean_in_block_of(scale, k));
    return one <= FAR_SMALLER * usual ? one : usual;
}

static void weigh_data(Pardon *pardon) {
    const Judgement *judgement = pardon->judgement;
    Real *rounded = NEW(judgement->run, Real, judgement->set.size);
    sum_rounded_terms(judgement->normalised, &judgement->solution, rounded);
    for (Int k = 0; k < judgement->set.size; k++) {
        const Real weight = real_abs(pardon->ray[k]);
        if (weight == 0)
            continue;
        const Real datum = datum_of(pardon, k);
        pardon->data += weight * (real_abs(datum) + loose_unit(pardon, k));
        pardon->rounded_data +=
            looks_rounded(datum * unit_of_datum(&pardon->scale, k)) ? weight * real_abs(datum) : 0;
        pardon->rounded += k >= pardon->first && k < pardon->end ? weight * rounded[k] : 0;
        if (is_speck_in_vector(&pardon->scale, k, datum))
            pardon->specks += weight * real_abs(datum);
    }
}

/* What a change in the entry is relative to. Its residual is measured against no less. */
static Real size_of_entry(const Pardon *pardon, Int k, Real beside) {
    const Model *model = pardon->judgement->model;
    const Real terms = pardon->conflict ? value_terms(model, pardon->point.value, k)
                                        : gradient_terms(model, &pardon->point, k);
    const Real unit = unit_of_datum(&pardon->scale, k);
    return real_abs(datum_of(pardon, k)) + real_min(terms + beside, 1 / unit + TERM_SHARE * terms);
}

/* How far the entry has given way already, in the direction that helps. */
static Real given_way(const Pardon *pardon, Int k) {
    const Leeway *leeway = &pardon->judgement->leeway[k];
    if (pardon->conflict)
        return pardon->ray[k] > 0 ? leeway->below : leeway->above;
    return pardon->ray[k] > 0 ? -leeway->cost : leeway->cost;
}

static void give_way(const Pardon *pardon, Int k, Real further) {
    Judgement *judgement = pardon->judgement;
    Leeway *leeway = &judgement->leeway[k];
    if (!pardon->conflict) {
        leeway->cost -= pardon->ray[k] > 0 ? further : -further;
        return;
    }
    *(pardon->ray[k] > 0 ? &leeway->below : &leeway->above) += further;
    if (judgement->set.held[k])
        judgement->set.side[k] = side_in_ray(pardon, k);
}

/* As Result.adjusted reports it: against the datum and its terms, or what a speck is beside. */
static Real relative_change(const Pardon *pardon, Int k, Real change, Real size) {
    const Real own = size_of_entry(pardon, k, 0);
    return change / (pardon->specks == 0 && change < own / 2 ? own : size);
}

/* Each entry takes the same share of what it has left. Bounds never narrow, so this converges. */
static bool spread_gap(Pardon *pardon, Int violated, bool for_specks) {
    Judgement *judgement = pardon->judgement;
    const Real tolerance = USABLE_SHARE * judgement->settings->tolerance;
    Real *size = NEW_ZEROED(judgement->run, Real, pardon->end), capacity = 0;
    for (Int k = pardon->first; k < pardon->end; k++) {
        if (pardon->ray[k] != 0) {
            size[k] =
                size_of_entry(pardon, k,
                              for_specks ? pardon->scale.largest / unit_of_datum(&pardon->scale, k)
                                         : loose_unit(pardon, k));
            capacity +=
                real_abs(pardon->ray[k]) * real_max(0, tolerance * size[k] - given_way(pardon, k));
        }
    }
    if (!(pardon->gap <= capacity))
        return false;
    /* Where the violated entry can take it all unnoticed, nothing else need move. */
    const bool alone = violated >= pardon->first && violated < pardon->end &&
                       pardon->gap <= ROUNDING_TOLERANCE * size[violated];
    judgement->leeway[violated].excused = 2 * pardon->gap * (alone ? 1 : KEPT_SHARE);
    if (alone)
        judgement->adjusted = real_max(judgement->adjusted, pardon->gap / size[violated]);
    for (Int k = pardon->first; !alone && k < pardon->end; k++) {
        if (size[k] == 0)
            continue;
        const Real left = real_max(0, tolerance * size[k] - given_way(pardon, k));
        give_way(pardon, k, left * ((1 - KEPT_SHARE) * pardon->gap / capacity));
        judgement->adjusted = real_max(judgement->adjusted,
                                       relative_change(pardon, k, given_way(pardon, k), size[k]));
    }
    return true;
}

/* Such a descent is no ray, and is followed however slight it is. */
static bool meets_far_bound(const Pardon *pardon) {
    const Model *whole = pardon->judgement->settings->with_far_bounds;
    for (Int k = 0; whole && !pardon->conflict && k < whole->n + whole->m; k++)
        if (pardon->ray[k] != 0 &&
            real_is_finite(pardon->ray[k] > 0 ? whole->upper[k] : whole->lower[k]))
            return true;
    return false;
}

static bool forgive(Pardon *pardon, Int violated) {
    const Real tolerance = pardon->judgement->settings->tolerance;
    weigh_data(pardon);
    Real whole = pardon->gap;
    for (Int k = pardon->first; k < pardon->end; k++)
        whole += real_abs(pardon->ray[k]) * given_way(pardon, k);
    const Real explained =
        meets_far_bound(pardon)
            ? LAST_DIGITS * (pardon->rounded_data + pardon->rounded)
            : USABLE_SHARE * tolerance * pardon->data + ENTRY_TOLERANCE * pardon->rounded;
    return whole <= explained + (1 + tolerance) * pardon->specks &&
           spread_gap(pardon, violated, whole > explained);
}

bool forgive_ray(Judgement *judgement, Int violated, const Real *ray) {
    Run *run = judgement->run;
    const Model *model = judgement->model;
    const Scope scope = scope_open(run);
    const bool conflict = !judgement->set.held[violated];
    Pardon pardon = {.judgement = judgement,
                     .point = rounded_solution(judgement),
                     .ray = ray,
                     .conflict = conflict,
                     .first = conflict ? model->n : 0,
                     .end = conflict ? model->n + model->m : model->n,
                     .gap = -judgement->limit[violated].room};
    pardon.scale = scale_create(run, judgement->normalised, &judgement->solution, conflict);
    const bool forgiven = forgive(&pardon, violated);
    scope_close(run, scope);
    return forgiven;
}
