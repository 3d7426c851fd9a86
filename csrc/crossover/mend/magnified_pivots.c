#include "crossover/mend/magnified_pivots.h"

#include "lp/simplex.h"
#include "qp/active_set.h"

/* A round's tolerance, as a share (1e-9) of the largest violation. */
#define RESOLUTION NEAR_1E9(EPSILON)

Magnifier magnifier_create(Verifier *verifier, Engine *engine, const Model *model) {
    const BasicSet *set = &verifier->signs.set;
    Magnifier magnifier = {verifier, engine, *model, .point = point_allocate(set->run, model)};
    magnifier.model.lower = NEW(set->run, Real, set->size);
    magnifier.model.upper = NEW(set->run, Real, set->size);
    magnifier.stuck = NEW_ZEROED(set->run, bool, set->size);
    magnifier_restart(&magnifier);
    return magnifier;
}

void magnifier_restart(Magnifier *magnifier) {
    magnifier->finest[0] = magnifier->finest[1] = UNLIMITED;
    magnifier->idle_rounds = 0;
}

/* Of the entries that are held, or of the free ones. An entry that is no longer violated is no
 * longer stuck. */
static Real largest_violation(const Magnifier *magnifier, bool held) {
    const Signs *signs = &magnifier->verifier->signs;
    Real largest = 0;
    for (Int k = 0; k < signs->set.size; k++) {
        magnifier->stuck[k] &= is_violated(signs, k);
        if (signs->set.held[k] == held && is_violated(signs, k) && !magnifier->stuck[k])
            largest = real_max(largest, -signs->slack[k]);
    }
    return largest;
}

static void move_origin_to_solution(Magnifier *magnifier) {
    const Signs *signs = &magnifier->verifier->signs;
    const BasicSet *set = &signs->set;
    Point *point = &magnifier->point;
    for (Int k = 0; k < set->size; k++) {
        magnifier->model.lower[k] = -distance_to_bound(signs, k, AT_LOWER);
        magnifier->model.upper[k] = distance_to_bound(signs, k, AT_UPPER);
        point->value[k] = 0;
        point->dual[k] = set->held[k] ? shifted_multiplier(signs, k) : 0;
        point->status[k] = set->side[k];
        point->pinned[k] = is_pinned(set, k);
    }
}

/* The side that is repaired ignores what is uncertain or stuck. The other keeps the finest
 * structure that it has been seen to have. */
static Real tolerance_of(const Magnifier *magnifier, Int k, bool of_multiplier, bool repaired,
                         Real violation) {
    const Signs *signs = &magnifier->verifier->signs;
    if (!repaired)
        return real_max(RESOLUTION * real_min(magnifier->finest[of_multiplier], RESOLUTION),
                        (Real)DBL_MIN);
    const Real ignored = signs->set.held[k] != of_multiplier ? 0
                         : magnifier->stuck[k]               ? UNLIMITED
                                                             : signs->uncertainty[k];
    return real_max(RESOLUTION * violation, ignored);
}

static void run_phase(Magnifier *magnifier, bool of_values, Real violation) {
    Engine *engine = magnifier->engine;
    Tableau *tableau = &engine->tableau;
    Kkt *kkt = &engine->kkt;
    engine_load(engine, &magnifier->model, &magnifier->point);
    for (Int k = 0; k < magnifier->model.n + magnifier->model.m; k++) {
        const Real primal = tolerance_of(magnifier, k, false, of_values, violation),
                   dual = tolerance_of(magnifier, k, true, !of_values, violation);
        if (engine->quadratic) {
            kkt->unknowns.tolerance[value_unknown(kkt, k)] = primal;
            kkt->unknowns.tolerance[dual_unknown(kkt, k)] = dual * kkt->dual_factor;
        } else {
            tableau->primal.tolerance[k] = primal;
            tableau->dual.tolerance[k] = dual;
        }
    }
    if (engine->quadratic)
        active_set_repair(kkt, of_values, magnifier->verifier->on_ray);
    else
        simplex_repair(tableau, of_values, magnifier->verifier->on_ray);
}

static Real violation_after_phase(const Magnifier *magnifier, Int k, bool of_values) {
    const Model *model = &magnifier->model;
    const Real value = magnifier->point.value[k], dual = magnifier->point.dual[k];
    return real_abs(of_values ? value - real_clamp(value, model->lower[k], model->upper[k])
                              : dual - allowed_dual(model, k, magnifier->point.status[k], dual));
}

static void adopt_phase(Magnifier *magnifier, bool of_values, Real violation) {
    Verifier *verifier = magnifier->verifier;
    Signs *signs = &verifier->signs;
    BasicSet *set = &signs->set;
    const Scope scope = scope_open(set->run);
    const bool *was_held = COPY(NEW(set->run, bool, set->size), set->held, set->size);
    for (Int k = 0; k < set->size; k++)
        magnifier->stuck[k] |= set->held[k] != of_values && is_violated(signs, k) &&
                               violation_after_phase(magnifier, k, of_values) >
                                   tolerance_of(magnifier, k, !of_values, true, violation);
    basic_set_follow(set, &magnifier->model, &magnifier->point);
    for (Int k = 0; k < set->size; k++) {
        if (set->held[k] == was_held[k])
            continue;
        magnifier->has_pinned |= is_pinned(set, k);
        magnifier->stuck[k] = verifier->on_ray[k] = false;
        if (signs->shift)
            signs->shift[k].excused = 0;
    }
    scope_close(set->run, scope);
}

RoundOutcome pivot_on_magnified_problem(Magnifier *magnifier) {
    enum { MOST_IDLE_ROUNDS = 6 };
    Run *run = magnifier->verifier->signs.set.run;
    const Real of_free = largest_violation(magnifier, false);
    const bool of_values = of_free > 0;
    const Real violation = of_values ? of_free : largest_violation(magnifier, true);
    Real *finest = &magnifier->finest[!of_values];
    magnifier->idle_rounds = violation < *finest / 2 ? 0 : magnifier->idle_rounds + 1;
    if (violation == 0 || !real_is_finite(violation) || magnifier->idle_rounds > MOST_IDLE_ROUNDS)
        return ROUND_POINTLESS;
    *finest = real_min(*finest, violation);
    route_add_step(&run->route, "magnified pivots");
    const int64_t iterations = run->iterations, factorizations = run->lu.factorizations;
    move_origin_to_solution(magnifier);
    run_phase(magnifier, of_values, violation);
    adopt_phase(magnifier, of_values, violation);
    return run->iterations > iterations || run->lu.factorizations > factorizations
               ? ROUND_PIVOTED
               : ROUND_FOUND_NO_PIVOT;
}
