#include "verify/refinement.h"

#include "verify/excess.h"

/* An excess within this many roundings of doubled precision is left alone. */
enum { ROUNDINGS_LEFT = 16 };
/* What an iterative solve is asked for where only the size of the solution matters. */
#define ROUGH_REDUCTION ((Real)0.01)

/* A probe falls short by the margin once in as many tries. More probes buy a narrower one. */
static int probes_for(const BasicSet *set) {
    return set->doubled ? 3 : 1;
}

Real error_margin(const BasicSet *set) {
    enum { CONFIDENCE_BITS = 18 };
    return (Real)(1 << (CONFIDENCE_BITS / probes_for(set)));
}

WideSolution solution_create(const BasicSet *set) {
    WideSolution solution = {.value = NEW_ZEROED(set->run, Wide, set->size)};
    solution.dual = NEW_ZEROED(set->run, Wide, set->size);
    solution.error = NEW(set->run, Real, set->size);
    return solution;
}

void solution_clear(const BasicSet *set, const WideSolution *solution) {
    CLEAR(solution->value, set->size);
    CLEAR(solution->dual, set->size);
}

/* An unknown that consists of its last step may be only the noise of that solve. An equation with
 * no other terms has zero for a solution, and would go on shrinking for ever; so it calls for no
 * round, but for one spare that lets a real unknown prove itself. */
typedef struct {
    BasicSet *set;
    const WideSolution *solution;
    Real enough;
    Excess *excess;
    bool *fresh;
    Wide *left;
    Real *step;
    Real largest, reduction; /* of the excesses that call for a round, and what they need */
    bool termless;           /* some excess has only fresh terms */
    Real worst;              /* the largest share of its terms that one of those is */
} Refinement;

static Refinement refinement_create(BasicSet *set, const WideSolution *solution, Real enough) {
    Refinement refinement = {
        .set = set,
        .solution = solution,
        .enough = real_max(enough, is_small(set->model) ? DEEPEST_SHARE : DEEP_SHARE),
        .largest = UNLIMITED};
    refinement.excess = NEW(set->run, Excess, set->size);
    refinement.fresh = NEW_ZEROED(set->run, bool, set->size);
    refinement.left = NEW(set->run, Wide, set->size);
    refinement.step = NEW(set->run, Real, set->size);
    return refinement;
}

/* Leaves out the excesses that are within `share` of their terms, since a solve would spread them
 * into equations with smaller ones. The errors get the most that each excess could be. */
static void sift_excess(Refinement *refinement, const Real *cost, Real share) {
    compute_excess(refinement->set, cost, refinement->solution->value, refinement->solution->dual,
                   refinement->fresh, refinement->excess);
    const Real enough = refinement->enough;
    Real largest = 0, reduction = 1, worst = 0;
    bool termless = false;
    for (Int k = 0; k < refinement->set->size; k++) {
        const Excess excess = refinement->excess[k];
        const Wide sum = renormalise(excess.sum);
        const Real size = real_abs(sum.high), noise = (Real)EPSILON * excess.rounded;
        const Real allowed = real_max(ROUNDINGS_LEFT * noise, enough * excess.terms);
        const Real kept = size > real_max(noise, share * excess.terms);
        refinement->solution->error[k] = size + noise;
        refinement->left[k] = (Wide){kept * sum.high, kept * sum.low};
        const Real calling = size <= allowed || excess.terms == 0 ? 0 : size;
        termless |= (size > allowed) & (excess.terms == 0);
        largest = real_worst(largest, calling);
        if (reduction * calling > allowed)
            reduction = allowed / calling;
        if (calling > worst * excess.terms)
            worst = calling / excess.terms;
    }
    refinement->largest = largest;
    refinement->reduction = reduction;
    refinement->worst = worst;
    refinement->termless = termless;
}

static bool starts_from_zero(const BasicSet *set, const WideSolution *solution) {
    for (Int k = 0; k < set->size; k++)
        if (unknown_of(set, solution, k)->high != 0)
            return false;
    return true;
}

/* What is fresh and within the noise becomes zero. If it is not zero, a later round brings it back.
 */
static void take_step(const Refinement *refinement, Real reduction) {
    BasicSet *set = refinement->set;
    const Real *step = refinement->step;
    const bool whole = starts_from_zero(set, refinement->solution);
    basic_set_solve(set, refinement->left, refinement->step, reduction);
    const Real noise = whole ? 0 : STEP_NOISE * dense_largest(step, set->size);
    for (Int k = 0; k < set->size; k++) {
        if (step[k] == 0)
            continue;
        Wide *unknown = unknown_of(set, refinement->solution, k);
        *unknown = wide_subtract(*unknown, widen(step[k]));
        refinement->fresh[k] = !whole && real_abs(unknown->high) <= 2 * real_abs(step[k]);
        if (refinement->fresh[k] && real_abs(unknown->high) <= noise)
            *unknown = widen(0);
    }
}

void propagate_sizes(BasicSet *set, Real *size, int probes, Real margin) {
    Run *run = set->run;
    if (dense_largest(size, set->size) == 0)
        return;
    const Scope scope = scope_open(run);
    const Real *most = probes > 1 ? dense_copy(run, size, set->size) : size;
    Wide *excess = NEW(run, Wide, set->size);
    Real *step = NEW(run, Real, set->size);
    for (int probe = 0; probe < probes; probe++) {
        for (Int k = 0; k < set->size; k++)
            excess[k] = widen(most[k] * run_random_signed(run));
        basic_set_solve(set, excess, step, ROUGH_REDUCTION);
        for (Int k = 0; k < set->size; k++)
            size[k] = real_worst(probe > 0 ? size[k] : 0, margin * real_abs(step[k]));
    }
    scope_close(run, scope);
}

/* Returns whether the equations got as far as is usually enough, at least. */
static bool refine_unknowns(BasicSet *set, const Real *cost, const WideSolution *solution,
                            Real enough) {
    enum { MOST_ROUNDS = 16, HEADROOM = 64 };
    const int most_stalls = set->factors.equations ? 1 : 2; /* their rounds are the dearest */
    const Scope scope = scope_open(set->run);
    Refinement refinement = refinement_create(set, solution, enough);
    for (int round = 0, stalls = 0, spare_rounds = enough == 0 && is_small(set->model);; round++) {
        const Real before = refinement.largest;
        sift_excess(&refinement, cost, round == 0 ? 0 : refinement.enough / HEADROOM);
        stalls += before > 0 && !(refinement.largest < before / 2);
        const bool done = refinement.largest == 0 && !(refinement.termless && spare_rounds-- > 0);
        if (done || round == MOST_ROUNDS || stalls == most_stalls)
            break;
        take_step(&refinement, real_max(refinement.reduction / HEADROOM, MOST_REDUCTION));
    }
    scope_close(set->run, scope);
    return refinement.worst <= USUALLY_ENOUGH && real_is_finite(refinement.largest);
}

bool solve_accurately(BasicSet *set, const Real *cost, const WideSolution *solution, Real enough) {
    if (!refine_unknowns(set, cost, solution, enough) && !set->doubled) {
        if (set->factors.equations)
            return false;
        for (Int k = 0; k < set->size; k++)
            *unknown_of(set, solution, k) = widen(0);
        if (!basic_set_factorize_doubled(set))
            return false;
        refine_unknowns(set, cost, solution, 0);
    }
    propagate_sizes(set, solution->error, probes_for(set), error_margin(set));
    return real_is_finite(dense_largest(solution->error, set->size));
}

void correct_unknowns(BasicSet *set, const Real *cost, const WideSolution *solution) {
    const Scope scope = scope_open(set->run);
    Refinement refinement = refinement_create(set, solution, 0);
    sift_excess(&refinement, cost, 0);
    take_step(&refinement, ROUGH_REDUCTION);
    scope_close(set->run, scope);
}

bool refinement_contracts(BasicSet *set) {
    enum { MOST_ROUNDS = 3 };
    const Scope scope = scope_open(set->run);
    const WideSolution miss = solution_create(set);
    for (Int k = 0; k < set->size; k++)
        *unknown_of(set, &miss, k) = widen(run_random_signed(set->run));
    Real left = UNLIMITED;
    for (int round = 0; round < MOST_ROUNDS && left > PROBE_RECOVERY; round++) {
        correct_unknowns(set, NULL, &miss);
        left = 0;
        for (Int k = 0; k < set->size; k++)
            left = real_worst(left, real_abs(unknown_of(set, &miss, k)->high));
    }
    scope_close(set->run, scope);
    return left <= PROBE_RECOVERY;
}
