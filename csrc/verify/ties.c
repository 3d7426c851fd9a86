#include "verify/ties.h"

#include "model/interpretation/rounding.h"

/* What counts as a tie in one block. Each is a relative size. */
typedef struct {
    Real wrong_sign; /* the change of the data that may explain one */
    Real right_sign; /* the same for a number that is not zero, but would be */
    Real slight;     /* such a number must be this small beside the largest of its kind, too */
    /* A tied entry is put on its limit without the others following. However large the effect of
     * rounding, that may add no more than this to any error. */
    Real most_error;
} TieRule;

/* Where the last digits alone move a block's solution by more than the tolerance, its constraints
 * are nearly dependent, and pivots would only lead to others that are more so. If a sign objects
 * there, the data counts as good to twelve digits. That leaves some tens of times more in the
 * numbers that should be zero, and a sample needs the same margin for chance there as LAST_DIGITS
 * has. */
static TieRule rule_for(bool ill_conditioned) {
    const Real most = DEFAULT_TOLERANCE / 4;
    return ill_conditioned
               ? (TieRule){ENTRY_TOLERANCE, most * (LAST_DIGITS / (Real)DATA_EPSILON), most, most}
               : (TieRule){LAST_DIGITS, LAST_DIGITS, ROUNDING_TOLERANCE, DEFAULT_TOLERANCE / 1000};
}

/* One sample can miss an effect by chance, and more cost far less than the pivots that it calls
 * for. */
enum { SAMPLES_FOR_TIES = 3 };

typedef struct {
    Signs *signs;
    const bool *on_ray;
    Point point;
    Scales scales;
    Real *effect; /* of the last digits on each slack: the largest of any sample so far */
    bool *ill_conditioned,
        *needs_more; /* by block; the second if the last digits leave a wrong sign */
} Ties;

static TieRule rule_at(const Ties *ties, Int k) {
    return rule_for(ties->ill_conditioned[ties->scales.block[k]] &&
                    ties->needs_more[ties->scales.block[k]]);
}

static Real largest_of_kind(const Ties *ties, Int k) {
    return largest_in_block(&ties->scales, ties->signs->set.held[k] ? OF_COSTS : OF_BOUNDS, k);
}

static Real slight_size(const Ties *ties, Int k) {
    return rule_at(ties, k).slight * largest_of_kind(ties, k);
}

static Real explained_at(const Ties *ties, Int k) {
    const TieRule rule = rule_at(ties, k);
    const Real per_change = ties->effect[k] / LAST_DIGITS;
    return ties->signs->slack[k] < 0 ? rule.wrong_sign * per_change
                                     : real_min(rule.right_sign * per_change, slight_size(ties, k));
}

/* How far a tie would move the entry, beyond its uncertainty: to its limit or, if that is nearer
 * and it is not there already, to zero. */
static Real distance_to_tie(const Signs *signs, Int k) {
    const Real own = real_abs(unknown_of(&signs->set, &signs->solution, k)->high);
    const Real slack = signs->slack[k], uncertainty = signs->uncertainty[k];
    return (own > uncertainty && own < slack ? own : real_abs(slack)) - uncertainty;
}

static bool has_unexplained_candidate(const Ties *ties) {
    const Signs *signs = ties->signs;
    for (Int k = 0; k < signs->set.size; k++) {
        const Real distance = distance_to_tie(signs, k);
        if (distance > 0 && (signs->slack[k] < 0 || distance <= slight_size(ties, k)) &&
            distance > explained_at(ties, k))
            return true;
    }
    return false;
}

static void sample_matrices(const Ties *ties, Sample sample, Real *change) {
    const BasicSet *set = &ties->signs->set;
    const Int n = set->model->n;
    CLEAR(change, set->size);
    add_errors_of_matrices(set->run, &set->whole, sample, ties->point.value, ties->point.dual + n,
                           change);
    basic_set_respond(set, change);
    for (Int k = 0; k < set->size; k++)
        ties->effect[k] = real_worst(ties->effect[k], real_abs(change[k]));
    for (Int place = 0; place < set->core_size; place++) {
        const Int k = set->core[place];
        if (ties->effect[k] > DEFAULT_TOLERANCE * largest_of_kind(ties, k))
            ties->ill_conditioned[ties->scales.block[k]] = true;
    }
}

static void find_blocks_in_need(const Ties *ties) {
    const Signs *signs = ties->signs;
    CLEAR(ties->needs_more, ties->scales.blocks);
    for (Int k = 0; k < signs->set.size; k++)
        if (signs->slack[k] < 0 && distance_to_tie(signs, k) > ties->effect[k])
            ties->needs_more[ties->scales.block[k]] = true;
}

static void sample_vectors(const Ties *ties, Sample sample, Real *change) {
    const BasicSet *set = &ties->signs->set;
    CLEAR(change, set->size);
    add_errors_of_vectors(&ties->scales, sample, set->held, change);
    basic_set_respond(set, change);
    for (Int k = 0; k < set->size; k++) {
        if (!ties->on_ray[k])
            continue;
        const Real bound = set->held[k] ? 0 : active_bound(set->model, k, ties->signs->side[k]);
        const Real own = error_of_datum(&ties->scales, OF_BOUNDS, k, bound, sample.share);
        ties->effect[k] = real_worst(ties->effect[k], real_abs(change[k]) + own);
    }
}

static Adjustment widen_uncertainties(const Ties *ties) {
    const Signs *signs = ties->signs;
    const BasicSet *set = &signs->set;
    const Real share = rule_for(false).most_error;
    const Allowances allowed = allowances_in_blocks(set->run, &ties->scales, share);
    Adjustment adjusted = {0};
    for (Int k = 0; k < set->size; k++) {
        if (ties->effect[k] == 0)
            continue;
        const TieRule rule = rule_at(ties, k);
        const Real per_error = (set->held[k] ? allowed.dual : allowed.primal)[k] / share;
        const Real tie = real_min(explained_at(ties, k), rule.most_error * per_error);
        const Real distance = distance_to_tie(signs, k);
        signs->uncertainty[k] += tie;
        if (distance > 0 && distance <= tie) {
            const Real change = distance * real_max(LAST_DIGITS / ties->effect[k], 1 / per_error);
            note_adjustment(&adjusted, (Adjustment){real_min(change, rule.most_error),
                                                    CRO_ADJUSTED_TIE, k, NONE});
        }
    }
    return adjusted;
}

Adjustment allow_for_ties(Signs *signs, const bool *on_ray) {
    const BasicSet *set = &signs->set;
    Run *run = set->run;
    const bool has_rays = memchr(on_ray, true, (size_t)set->size) != NULL,
               uncertain = matrices_are_uncertain(set->model);
    if (!has_rays && !uncertain)
        return (Adjustment){0};
    const Scope scope = scope_open(run);
    Ties ties = {.signs = signs, .on_ray = on_ray, .point = known_point(signs)};
    ties.scales = scales_create(run, &set->whole, &ties.point);
    ties.effect = NEW_ZEROED(run, Real, set->size);
    ties.ill_conditioned = NEW_ZEROED(run, bool, ties.scales.blocks);
    ties.needs_more = NEW_ZEROED(run, bool, ties.scales.blocks);
    Real *change = NEW(run, Real, set->size);
    int number = 0;
    for (; number < SAMPLES_FOR_TIES && has_unexplained_candidate(&ties); number++) {
        if (uncertain)
            sample_matrices(&ties, (Sample){number, LAST_DIGITS, false}, change);
        if (has_rays)
            sample_vectors(&ties, (Sample){number, LAST_DIGITS, false}, change);
        find_blocks_in_need(&ties);
    }
    const Adjustment adjusted = number > 0 ? widen_uncertainties(&ties) : (Adjustment){0};
    scope_close(run, scope);
    return adjusted;
}
