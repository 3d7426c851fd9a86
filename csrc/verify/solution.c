#include "verify/solution.h"

#include "linalg/refinement.h"
#include "verify/residuals.h"

/* A residual within this many roundings of doubled precision is left alone. */
enum { ROUNDINGS_LEFT = 16 };
/* A step aims this many times lower than it must. */
enum { SAFETY_FACTOR = 64 };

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

/* An unknown is *fresh* if it consists of its last step, and so may be only the noise of that
 * solve. An equation whose terms are all fresh may have zero for a solution, and would then go on
 * shrinking for ever. So it calls for a round only while the rounds keep confirming fresh unknowns,
 * as they do along a solution that decays. */
typedef struct {
    BasicSet *set;
    const Real *cost;
    const WideSolution *solution;
    Depth wanted;
    EquationSum *sums; /* by entry */
    bool *fresh;       /* likewise */
    bool confirming;
    Wide *residual; /* by place in the core: the part that the next step is to remove */
    Real *step;
    Real reduction; /* that this step needs */
    Real worst; /* the largest share of its terms that a residual is, of those that are too large */
    bool fully; /* none is too large for SOLVED_FULLY either */
} Refiner;

static Refiner refiner_create(BasicSet *set, const Real *cost, const WideSolution *solution,
                              Depth wanted) {
    Refiner refiner = {set, cost, solution, wanted, .confirming = true};
    refiner.sums = NEW(set->run, EquationSum, set->size);
    refiner.fresh = NEW_ZEROED(set->run, bool, set->size);
    refiner.residual = NEW(set->run, Wide, set->core_size);
    refiner.step = NEW(set->run, Real, set->core_size);
    return refiner;
}

/* What the arithmetic may have added to a sum. Near underflow, the low parts of products are lost.
 */
static inline Real noise_in(EquationSum sum) {
    return (Real)EPSILON * sum.rounded +
           (sum.terms < NEAR_UNDERFLOW ? (Real)EPSILON * sum.terms : 0);
}

/* A residual that is small enough, yet larger than all that are not, is left out of the next step.
 * A solve would only spread it into the equations with smaller terms. */
static void leave_out_residuals_above(const Refiner *refiner, Real largest) {
    for (Int place = 0; place < refiner->set->core_size; place++)
        if (real_abs(refiner->residual[place].high) > SAFETY_FACTOR * largest)
            refiner->residual[place] = widen(0);
}

static Residual measure_residuals(void *context) {
    Refiner *refiner = context;
    const BasicSet *set = refiner->set;
    const Real aim = refiner->wanted == SOLVED_FULLY ? DEEPEST_SHARE : USUALLY_ENOUGH;
    sum_equations(set, refiner->cost, refiner->solution->value, refiner->solution->dual,
                  refiner->fresh, refiner->sums);
    Real largest = 0, largest_fresh = 0, reduction = 1, worst = 0;
    bool fully = true;
    for (Int place = 0; place < set->core_size; place++) {
        const EquationSum sum = refiner->sums[set->core[place]];
        const Wide residual = renormalise(sum.sum);
        const Real size = real_abs(residual.high), noise = noise_in(sum);
        const Real rounding = real_max(ROUNDINGS_LEFT * noise, (Real)DBL_MIN);
        const Real allowed = real_max(rounding, aim * sum.terms);
        const Real kept = size > noise;
        refiner->residual[place] = (Wide){kept * residual.high, kept * residual.low};
        fully &= size <= real_max(rounding, DEEPEST_SHARE * sum.terms);
        if (size <= allowed)
            continue;
        if (sum.terms == 0) {
            largest_fresh = real_max(largest_fresh, size);
            continue;
        }
        largest = real_worst(largest, size);
        reduction = real_min(reduction, allowed / size);
        worst = real_max(worst, size / sum.terms);
    }
    refiner->reduction = reduction;
    refiner->worst = worst;
    refiner->fully = fully;
    const bool tests_fresh = largest_fresh > 0 && refiner->confirming;
    refiner->confirming &= largest > 0;
    if (largest > 0 || tests_fresh)
        leave_out_residuals_above(refiner, real_max(largest, largest_fresh));
    return (Residual){largest, largest == 0 && !tests_fresh};
}

static bool starts_from_zero(const BasicSet *set, const WideSolution *solution) {
    for (Int place = 0; place < set->core_size; place++)
        if (unknown_of(set, solution, set->core[place])->high != 0)
            return false;
    return true;
}

/* What is fresh and within the noise becomes zero, and so does such a low part, which lets
 * exact numbers come out exactly. If it is not zero, a later round brings it back. */
static void correct_unknowns(void *context) {
    Refiner *refiner = context;
    const BasicSet *set = refiner->set;
    const Real *step = refiner->step;
    const bool whole = starts_from_zero(set, refiner->solution);
    basic_set_solve(set, refiner->residual, refiner->step,
                    real_max(refiner->reduction / SAFETY_FACTOR, MOST_REDUCTION));
    const Real noise = whole ? 0 : STEP_NOISE * dense_largest(step, set->core_size);
    for (Int place = 0; place < set->core_size; place++) {
        const Int k = set->core[place];
        Wide *unknown = unknown_of(set, refiner->solution, k);
        *unknown = wide_subtract(*unknown, widen(step[place]));
        const Real size = real_abs(unknown->high);
        const bool fresh = !whole && size <= 2 * real_abs(step[place]);
        refiner->confirming |= refiner->fresh[k] && !fresh;
        refiner->fresh[k] = fresh && size > noise;
        if (fresh && size <= noise)
            *unknown = widen(0);
        else if (real_abs(unknown->low) <= real_min(real_min(noise, 2 * real_abs(step[place])),
                                                    USUALLY_ENOUGH / SAFETY_FACTOR * size))
            unknown->low = 0;
    }
}

/* Sets the unknowns outside the core, and the errors to the most that each residual could be. */
static void complete_solution(const Refiner *refiner) {
    const BasicSet *set = refiner->set;
    for (Int k = 0; k < set->size; k++) {
        const EquationSum sum = refiner->sums[k];
        const Wide total = renormalise(sum.sum);
        const bool in_core = is_in_core(set, k);
        refiner->solution->error[k] = noise_in(sum) + (in_core ? real_abs(total.high) : 0);
        if (!in_core)
            *unknown_of(set, refiner->solution, k) = total;
    }
}

static Depth refine_unknowns(BasicSet *set, const Real *cost, const WideSolution *solution,
                             Depth wanted) {
    /* Enough rounds for a decay over the whole range of the type. Newton's are the dearest. */
    const Refinement refinement = {measure_residuals, correct_unknowns, .most_rounds = 80,
                                   .most_stalls = has_newton_factors(set) ? 1 : 2, .least_gain = 2};
    const Scope scope = scope_open(set->run);
    Refiner refiner = refiner_create(set, cost, solution, wanted);
    const Residual left = refine(&refinement, &refiner);
    complete_solution(&refiner);
    scope_close(set->run, scope);
    const Real stalled_at_most = wanted == SOLVED_FULLY ? NEARLY_FULL_DEPTH : USUALLY_ENOUGH;
    if (!(refiner.worst <= stalled_at_most && real_is_finite(left.size)))
        return NOT_SOLVED;
    return refiner.fully ? SOLVED_FULLY : wanted;
}

/* Replaces the size of each residual with that of the change that such residuals cause in its
 * unknown: the largest of some solves with random signs, times the margin. */
static void propagate_errors(const BasicSet *set, Real *error) {
    Run *run = set->run;
    if (dense_largest(error, set->size) == 0)
        return;
    const Scope scope = scope_open(run);
    const int probes = probes_for(set);
    const Real margin = error_margin(set);
    const Real *residual = probes > 1 ? dense_copy(run, error, set->size) : error;
    Real *change = probes > 1 ? NEW(run, Real, set->size) : error;
    for (int probe = 0; probe < probes; probe++) {
        for (Int k = 0; k < set->size; k++)
            change[k] = residual[k] * run_random_signed(run);
        basic_set_respond(set, change);
        for (Int k = 0; k < set->size; k++)
            error[k] = real_worst(probe > 0 ? error[k] : 0, margin * real_abs(change[k]));
    }
    scope_close(run, scope);
}

Depth solve_accurately(BasicSet *set, const Real *cost, const WideSolution *solution,
                       Depth wanted) {
    Depth depth = refine_unknowns(set, cost, solution, wanted);
    if (depth == NOT_SOLVED && !set->doubled) {
        if (!can_change(set) || !basic_set_factorize_doubled(set))
            return NOT_SOLVED;
        for (Int k = 0; k < set->size; k++)
            *unknown_of(set, solution, k) = widen(0);
        refine_unknowns(set, cost, solution, SOLVED_FULLY);
    }
    if (set->doubled && (depth == NOT_SOLVED || wanted == SOLVED_FULLY))
        depth = SOLVED_FULLY;
    propagate_errors(set, solution->error);
    return real_is_finite(dense_largest(solution->error, set->size)) ? depth : NOT_SOLVED;
}

/* With no cost and no given numbers, the unknowns are their own errors. */
static Residual measure_unknowns(void *context) {
    Refiner *refiner = context;
    const BasicSet *set = refiner->set;
    Real left = 0;
    for (Int place = 0; place < set->core_size; place++)
        left =
            real_worst(left, real_abs(unknown_of(set, refiner->solution, set->core[place])->high));
    if (left > PROBE_RECOVERY)
        measure_residuals(refiner);
    return (Residual){left, left <= PROBE_RECOVERY};
}

bool refinement_contracts(BasicSet *set) {
    static const Refinement refinement = {measure_unknowns, correct_unknowns, .most_rounds = 3,
                                          .most_stalls = 3, .least_gain = 1};
    const Scope scope = scope_open(set->run);
    const WideSolution miss = solution_create(set);
    for (Int place = 0; place < set->core_size; place++)
        *unknown_of(set, &miss, set->core[place]) = widen(run_random_signed(set->run));
    Refiner refiner = refiner_create(set, NULL, &miss, SOLVED_FULLY);
    const bool contracts = refine(&refinement, &refiner).small_enough;
    scope_close(set->run, scope);
    return contracts;
}
