#include "qp/active_set.h"

#include "model/allowances.h"
#include "qp/complementary_pivots.h"
#include "qp/descent.h"

static Bounded with_own_bounds(const Kkt *kkt) {
    Bounded bounded = kkt->unknowns;
    bounded.lower = NEW(kkt->run, Real, kkt->unknown_count);
    bounded.upper = NEW(kkt->run, Real, kkt->unknown_count);
    return bounded;
}

/* Random margins break the ties that a long run of degenerate pivots points to. */
static void perturb_guards(ActiveSet *phase) {
    enum { MARGIN = 1000 };
    const Bounded *guarded = &phase->guarded;
    for (Int unknown = 0; unknown < phase->kkt->unknown_count; unknown++) {
        const Real margin = MARGIN * guarded->tolerance[unknown] * run_random(phase->kkt->run);
        guarded->lower[unknown] -= margin;
        guarded->upper[unknown] += margin;
    }
    phase->stalls = 0;
}

static bool is_held_between_bounds(const Kkt *kkt, Int k) {
    return kkt->held[k] && kkt->point->status[k] == INACTIVE && !kkt->point->pinned[k];
}

/* The moves from the origin of a magnified problem solve the equations with no cost. */
static void solve_again(const ActiveSet *phase) {
    Kkt *kkt = phase->kkt;
    Real *value = kkt->unknowns.value;
    if (!phase->origin) {
        basis_solve_values(&kkt->basis, kkt->offset, value);
        return;
    }
    Real *move = NEW(kkt->run, Real, kkt->unknown_count);
    for (Int unknown = 0; unknown < kkt->unknown_count; unknown++)
        move[unknown] = value[unknown] - phase->origin[unknown];
    basis_solve_values(&kkt->basis, NULL, move);
    for (Int unknown = 0; unknown < kkt->unknown_count; unknown++)
        if (in_basis(&kkt->basis, unknown))
            value[unknown] = phase->origin[unknown] + move[unknown];
    RELEASE(kkt->run, move);
}

static bool repair_violations(ActiveSet *phase) {
    enum { STALLS_BEFORE_PERTURBING = 50, MOST_TURNS = 100 };
    Kkt *kkt = phase->kkt;
    Run *run = kkt->run;
    int64_t factorizations = run->lu.factorizations;
    for (;;) {
        const Int unknown = violations_worst(run, &phase->violations);
        if (unknown == NONE)
            return true;
        /* Each turn makes an unknown less urgent, and their number is limited, so this ends. */
        const Real turns = phase->violations.weight[unknown]++;
        const DriveOutcome outcome =
            turns <= MOST_TURNS ? drive_to_bound(phase, unknown) : DRIVE_STUCK;
        if (outcome == DRIVE_BROKE_BASIS)
            return false;
        if (outcome == DRIVE_STUCK) /* verification has the last word */
            kkt->unknowns.tolerance[unknown] = 2 * real_abs(shortfall(&phase->repaired, unknown));
        if (phase->stalls >= STALLS_BEFORE_PERTURBING)
            perturb_guards(phase);
        if (run->lu.factorizations > factorizations) {
            factorizations = run->lu.factorizations;
            solve_again(phase);
            violations_scan(&phase->violations, kkt->unknown_count);
        }
    }
}

static bool release_superbasics(ActiveSet *phase) {
    Kkt *kkt = phase->kkt;
    for (Int k = 0; k < kkt->pairs; k++)
        if (is_held_between_bounds(kkt, k) &&
            drive_to_bound(phase, dual_unknown(kkt, k)) == DRIVE_BROKE_BASIS)
            return false;
    return true;
}

/* Returns whether it changed anything. */
static bool run_active_set_phase(Kkt *kkt, bool protects_values, bool *on_ray) {
    Run *run = kkt->run;
    const Scope scope = scope_open(run);
    const int64_t before = run->iterations;
    ActiveSet phase = {.kkt = kkt, .protects_values = protects_values, .on_ray = on_ray};
    phase.origin = on_ray ? dense_copy(run, kkt->unknowns.value, kkt->unknown_count) : NULL;
    phase.guarded = with_own_bounds(kkt);
    phase.repaired = with_own_bounds(kkt);
    for (Int unknown = 0; unknown < kkt->unknown_count; unknown++)
        refresh_bounds(&phase, unknown);
    phase.violations = violations_create(run, &phase.repaired, kkt->unknown_count);
    const bool intact =
        repair_violations(&phase) && (!protects_values || release_superbasics(&phase));
    scope_close(run, scope);
    for (Int k = 0; intact && k < kkt->pairs; k++) /* complementary */
        ASSERT(in_basis(&kkt->basis, kkt->held[k] ? dual_unknown(kkt, k) : value_unknown(kkt, k)));
    if (!intact) {
        kkt->breakdowns++;
        basis_grow_cautious(&kkt->basis);
        kkt_rebuild(kkt);
    }
    return !intact || run->iterations > before;
}

/* Puts the unknowns outside the basis back on their bounds. A multiplier that is far from zero
 * stays, for the primal phase to drive there without losing feasibility. */
static void remove_small_shifts(Kkt *kkt) {
    const Bounded *unknowns = &kkt->unknowns;
    for (Int k = 0; k < kkt->pairs; k++) {
        const Int dual = dual_unknown(kkt, k);
        if (kkt->point->status[k] != INACTIVE)
            unknowns->value[value_unknown(kkt, k)] =
                active_bound(kkt->model, k, kkt->point->status[k]);
        else if (!kkt->held[k] && real_abs(unknowns->value[dual]) <= 2 * unknowns->tolerance[dual])
            unknowns->value[dual] = 0;
    }
}

static bool values_are_feasible(const Kkt *kkt) {
    for (Int k = 0; k < kkt->pairs; k++)
        if (shortfall(&kkt->unknowns, value_unknown(kkt, k)) != 0)
            return false;
    return true;
}

/* Returns false if there is no flat direction that the factorization missed. A variable that was
 * held for that and has been freed again has shown its curvature, which is the better evidence. */
static bool hold_flat_variable(Kkt *kkt, Int *last_held) {
    const Int flat = kkt_find_flat_variable(kkt);
    if (flat == NONE || flat == *last_held)
        return false;
    kkt_set_status(kkt, *last_held = flat, INACTIVE, true);
    kkt_rebuild(kkt);
    return true;
}

/* Noise in the multipliers can keep the rounds going for ever, so after the last one verification
 * decides. Returns false if the basis is not that of a vertex. */
static bool run_rounds(Kkt *kkt, Real tolerance) {
    enum { MOST_ROUNDS = 20, STRICT_ROUNDS = 10, MOST_BREAKDOWNS = 8 };
    Real relative = AIMED_SHARE * tolerance;
    Int last_held = NONE;
    bool changed = true;
    for (int round = 0; changed && round < MOST_ROUNDS; round++) {
        if (kkt->breakdowns >= MOST_BREAKDOWNS)
            return false;
        if (round == STRICT_ROUNDS)
            relative = tolerance / 10;
        remove_small_shifts(kkt);
        kkt_solve(kkt, relative);
        changed = !values_are_feasible(kkt) && run_active_set_phase(kkt, false, NULL);
        if (changed) {
            remove_small_shifts(kkt);
            kkt_solve(kkt, relative);
        }
        changed |= run_active_set_phase(kkt, true, NULL);
        changed = changed || hold_flat_variable(kkt, &last_held);
    }
    return !changed || kkt_find_flat_variable(kkt) == NONE;
}

static bool has_superbasic_entry(const Kkt *kkt) {
    for (Int k = 0; k < kkt->pairs; k++)
        if (is_held_between_bounds(kkt, k))
            return true;
    return false;
}

Outcome active_set_resume(Kkt *kkt, Real tolerance) {
    kkt->breakdowns = 0;
    if (!run_rounds(kkt, tolerance))
        return OUTCOME_SINGULAR;
    return has_superbasic_entry(kkt) ? OUTCOME_STALLED : OUTCOME_DONE;
}

void active_set_repair(Kkt *kkt, bool of_values, bool *on_ray) {
    run_active_set_phase(kkt, !of_values, on_ray);
    kkt_export(kkt);
}

bool active_set_follow(Kkt *kkt) {
    const int64_t before = kkt->run->iterations;
    remove_small_shifts(kkt);
    kkt_correct(kkt);
    if (!values_are_feasible(kkt))
        run_active_set_phase(kkt, false, NULL);
    if (any_shortfall(&kkt->unknowns, kkt->unknown_count))
        run_active_set_phase(kkt, true, NULL);
    kkt_export(kkt);
    return !has_superbasic_entry(kkt) &&
           (kkt->run->iterations == before || kkt_find_flat_variable(kkt) == NONE);
}

Outcome active_set_clean_up(Kkt *kkt, const bool *superbasic, Real tolerance) {
    for (Int k = 0; superbasic && k < kkt->pairs; k++)
        if (superbasic[k])
            kkt_set_status(kkt, k, INACTIVE, true);
    kkt->downhill = superbasic != NULL;
    kkt_rebuild(kkt);
    CLEAR(kkt->unknowns.tolerance, kkt->unknown_count);
    remove_small_shifts(kkt);
    if (!kkt->downhill)
        descend_to_basic_solution(kkt, AIMED_SHARE * tolerance);
    return active_set_resume(kkt, tolerance);
}
