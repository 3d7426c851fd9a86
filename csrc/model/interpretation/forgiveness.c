#include "model/interpretation/forgiveness.h"

#include "model/interpretation/digits.h"
#include "model/interpretation/far_bounds.h"
#include "model/interpretation/interpretation.h"
#include "model/interpretation/rounding.h"

/* The share of the tolerance that a ray may use up. The rest is for the rounding of the result. */
#define USABLE_SHARE ((Real)0.9)
/* The violated entry keeps this share (1e-14) of its violation, and so ends up on its bound. */
#define KEPT_SHARE (64 * (Real)EPSILON)

typedef struct {
    Run *run;
    const Model *model;
    const Scales *scales;
    Ray ray;
    DataKind kind;
    Int first, end; /* the entries that can give way: the rows, or the variables of a descent */
    Real tolerance;
    Shift *shift;
    Adjustment *adjusted;
    /* The sums of the sizes of the terms that could remove the violation: of the bounds or costs,
     * of those among them that look rounded or are specks, and of the entries of A and H that look
     * rounded. */
    Real data, rounded_data, rounded_entries, specks;
} Forgiveness;

static bool can_give_way(const Forgiveness *forgiveness, Int k) {
    return k >= forgiveness->first && k < forgiveness->end;
}

static Real datum_of(const Forgiveness *forgiveness, Int k) {
    const Model *model = forgiveness->model;
    if (forgiveness->ray.conflict)
        return forgiveness->ray.weight[k] > 0 ? model->lower[k] : model->upper[k];
    return k < model->n ? model->cost[k] : 0;
}

static Real datum_unit(const Forgiveness *forgiveness, Int k) {
    return unit_of_datum(forgiveness->scales, forgiveness->kind, k);
}

static const Sizes *sizes_beside(const Forgiveness *forgiveness, Int k) {
    return &sizes_near(forgiveness->scales, k)->of[forgiveness->kind];
}

/* A tolerance that the caller has loosened is relative to 1 + |datum|, as the residuals are, unless
 * the datum and its whole block are in units far smaller than that. */
static Real loose_unit(const Forgiveness *forgiveness, Int k) {
    enum { FAR_SMALLER = 16 };
    if (forgiveness->tolerance <= DEFAULT_TOLERANCE || !can_give_way(forgiveness, k))
        return 0;
    const Sizes *sizes = sizes_beside(forgiveness, k);
    const Real mean = sizes->largest > 0 ? power_of_two(mean_log(sizes->mean)) : 0;
    const Real one = 1 / datum_unit(forgiveness, k),
               usual = real_max(real_abs(datum_of(forgiveness, k)), mean);
    return one <= FAR_SMALLER * usual ? one : usual;
}

static void weigh_data(Forgiveness *forgiveness) {
    const Scales *scales = forgiveness->scales;
    const Int size = forgiveness->model->n + forgiveness->model->m;
    Real *rounded = NEW(forgiveness->run, Real, size);
    sum_rounded_terms(scales->normalised, scales->point, rounded);
    for (Int k = 0; k < size; k++) {
        const Real weight = real_abs(forgiveness->ray.weight[k]);
        if (weight == 0)
            continue;
        const Real datum = datum_of(forgiveness, k), term = weight * real_abs(datum);
        forgiveness->data += term + weight * loose_unit(forgiveness, k);
        if (looks_rounded(datum * datum_unit(forgiveness, k)))
            forgiveness->rounded_data += term;
        if (is_speck_in_vector(scales, forgiveness->kind, k, datum))
            forgiveness->specks += term;
        if (can_give_way(forgiveness, k))
            forgiveness->rounded_entries += weight * rounded[k];
    }
}

/* What a change in the entry is relative to. Its residual is measured against no less. */
static Real size_of_entry(const Forgiveness *forgiveness, Int k, Real beside) {
    const Point *point = forgiveness->scales->point;
    const Real terms = forgiveness->ray.conflict ? value_terms(forgiveness->model, point->value, k)
                                                 : gradient_terms(forgiveness->model, point, k);
    return real_abs(datum_of(forgiveness, k)) +
           real_min(terms + beside, 1 / datum_unit(forgiveness, k) + TERM_SHARE * terms);
}

/* How far the entry has given way already, in the direction that helps. */
static Real given_way(const Forgiveness *forgiveness, Int k) {
    const Shift *shift = &forgiveness->shift[k];
    if (forgiveness->ray.conflict)
        return forgiveness->ray.weight[k] > 0 ? shift->below : shift->above;
    return forgiveness->ray.weight[k] > 0 ? -shift->cost : shift->cost;
}

static void give_way(const Forgiveness *forgiveness, Int k, Real further) {
    Shift *shift = &forgiveness->shift[k];
    const bool positive = forgiveness->ray.weight[k] > 0;
    if (forgiveness->ray.conflict)
        *(positive ? &shift->below : &shift->above) += further;
    else
        shift->cost -= positive ? further : -further;
}

static void report_change(const Forgiveness *forgiveness, Int k, Real relative) {
    const int cause = forgiveness->ray.conflict ? CRO_ADJUSTED_BOUND : CRO_ADJUSTED_COST;
    note_adjustment(forgiveness->adjusted, (Adjustment){relative, cause, k, NONE});
}

/* Where the violated entry can be put on its limit unnoticed, nothing else need move. For the
 * multiplier of a row, that is a change in the cost of each of the row's variables. */
static bool excuse_violation(const Forgiveness *forgiveness, const Real *size) {
    const Ray ray = forgiveness->ray;
    const Sparse *rows = &forgiveness->model->rows;
    Int changed = ray.violated;
    Real change = UNLIMITED;
    if (can_give_way(forgiveness, changed)) {
        change = ray.violation / size[changed];
    } else if (!ray.conflict) {
        change = 0;
        FOR_ENTRIES (e, rows, ray.violated - forgiveness->model->n) {
            const Int j = rows->index[e];
            const Real own = ray.violation * real_abs(rows->value[e]) /
                             real_max(size[j], size_of_entry(forgiveness, j, 0));
            changed = own > change ? j : changed;
            change = real_worst(change, own);
        }
    }
    if (!(change <= ROUNDING_TOLERANCE))
        return false;
    forgiveness->shift[ray.violated].excused = 2 * ray.violation;
    report_change(forgiveness, changed, change);
    return true;
}

/* Each entry takes the same share of what it has left. Bounds never narrow, so this converges. */
static bool spread_violation(const Forgiveness *forgiveness, bool for_specks) {
    const Ray ray = forgiveness->ray;
    const Real tolerance = USABLE_SHARE * forgiveness->tolerance;
    Real *size = NEW_ZEROED(forgiveness->run, Real, forgiveness->end), capacity = 0;
    for (Int k = forgiveness->first; k < forgiveness->end; k++) {
        if (ray.weight[k] == 0)
            continue;
        size[k] = size_of_entry(forgiveness, k,
                                for_specks ? sizes_beside(forgiveness, k)->largest_given /
                                                 datum_unit(forgiveness, k)
                                           : loose_unit(forgiveness, k));
        capacity +=
            real_abs(ray.weight[k]) * real_max(0, tolerance * size[k] - given_way(forgiveness, k));
    }
    if (!(ray.violation <= capacity))
        return false;
    if (excuse_violation(forgiveness, size))
        return true;
    forgiveness->shift[ray.violated].excused = 2 * ray.violation * KEPT_SHARE;
    for (Int k = forgiveness->first; k < forgiveness->end; k++) {
        if (size[k] == 0)
            continue;
        const Real left = real_max(0, tolerance * size[k] - given_way(forgiveness, k));
        give_way(forgiveness, k, left * ((1 - KEPT_SHARE) * ray.violation / capacity));
        /* It is reported against the datum and its terms, or against what a speck is beside. */
        const Real change = given_way(forgiveness, k), own = size_of_entry(forgiveness, k, 0);
        report_change(forgiveness, k,
                      change / (forgiveness->specks == 0 && change < own / 2 ? own : size[k]));
    }
    return true;
}

/* Such a descent is no ray, and is followed however slight it is. */
static bool meets_far_bound(const Forgiveness *forgiveness) {
    const Interpretation *interpretation = forgiveness->model->interpretation;
    return !forgiveness->ray.conflict &&
           real_is_finite(step_to_far_bound(interpretation->given, forgiveness->ray.weight,
                                            interpretation->far_limit));
}

bool forgive_ray(Run *run, const Scales *scales, Ray ray, Real tolerance, Shift *shift,
                 Adjustment *adjusted) {
    const Scope scope = scope_open(run);
    const Model *model = &scales->normalised->model;
    Forgiveness forgiveness = {.run = run,
                               .model = model,
                               .scales = scales,
                               .ray = ray,
                               .kind = ray.conflict ? OF_BOUNDS : OF_COSTS,
                               .first = ray.conflict ? model->n : 0,
                               .end = ray.conflict ? model->n + model->m : model->n,
                               .tolerance = tolerance,
                               .shift = shift,
                               .adjusted = adjusted};
    weigh_data(&forgiveness);
    Real whole = ray.violation; /* with what earlier rays have had */
    for (Int k = forgiveness.first; k < forgiveness.end; k++)
        whole += real_abs(ray.weight[k]) * given_way(&forgiveness, k);
    const Real explained =
        meets_far_bound(&forgiveness)
            ? LAST_DIGITS * (forgiveness.rounded_data + forgiveness.rounded_entries)
            : USABLE_SHARE * tolerance * forgiveness.data +
                  ENTRY_TOLERANCE * forgiveness.rounded_entries;
    const bool forgiven = whole <= explained + (1 + tolerance) * forgiveness.specks &&
                          spread_violation(&forgiveness, whole > explained);
    scope_close(run, scope);
    return forgiven;
}
