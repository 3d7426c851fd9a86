#include "crossover/mend/mend.h"

#include "crossover/mend/careful_pivots.h"
#include "crossover/mend/magnified_pivots.h"

typedef struct {
    Verifier verifier;
    Magnifier magnifier; /* zeroed if the engine is not to pivot */
    const Model *model;  /* the engine's */
    Evidence *evidence;
    Point *point;
    Verdict *verdict;
} Mending;

static Outcome fail_for(const Mending *mending, TroubleKind kind, Int entry) {
    mending->verdict->trouble = (Trouble){kind, entry, NONE, 0};
    return kind == TROUBLE_CONDITION ? OUTCOME_SINGULAR : OUTCOME_UNVERIFIED;
}

static Int first_violated(const Signs *signs) {
    for (Int k = 0; k < signs->set.size; k++)
        if (is_violated(signs, k))
            return k;
    return NONE;
}

static bool prepare_factors(BasicSet *set, const Evidence *evidence) {
    if (!set->factors.methods)
        return basic_set_factorize_doubled(set);
    return !evidence->unproved || refinement_contracts(set) ||
           (basic_set_factorize_doubled(set) && refinement_contracts(set));
}

/* The ordinary methods get every violation first, and careful pivots what they leave. */
static CarefulOutcome mend_signs(Mending *mending, Int violations) {
    Verifier *verifier = &mending->verifier;
    Magnifier *magnifier = &mending->magnifier;
    while (violations > 0) {
        fail_for(mending, TROUBLE_BUDGET, first_violated(&verifier->signs));
        const bool ordinary = magnifier->engine && !verifier->signs.set.doubled;
        const RoundOutcome round =
            ordinary ? pivot_on_magnified_problem(magnifier) : ROUND_POINTLESS;
        if (round == ROUND_POINTLESS) {
            const CarefulOutcome outcome = pivot_carefully(verifier, mending->verdict);
            if (outcome != CAREFUL_CHANGED)
                return outcome;
            magnifier_restart(magnifier);
        }
        violations =
            round == ROUND_FOUND_NO_PIVOT ? decide_signs(verifier) : verify_signs_afresh(verifier);
    }
    if (violations == NONE)
        fail_for(mending, TROUBLE_CONDITION, mending->verdict->trouble.entry);
    return violations == 0 ? CAREFUL_OPTIMAL : CAREFUL_STUCK;
}

/* A ray that the method has met, and pins, come before any other wrong sign. The ordinary methods
 * may pin more variables. */
static CarefulOutcome mend_set(Mending *mending, Int violations, bool on_lines) {
    Verifier *verifier = &mending->verifier;
    const Int suspect = mending->evidence->suspect;
    if (suspect != NONE && is_violated(&verifier->signs, suspect)) {
        if (follow_suspected_ray(verifier, suspect, mending->verdict) == CAREFUL_PROVED)
            return CAREFUL_PROVED;
        violations = verify_signs(verifier);
    }
    Evidence *evidence = mending->evidence;
    evidence->engine_used = true;
    if (evidence->engine && evidence->mending == MEND_BY_ANY_PIVOTS)
        mending->magnifier = magnifier_create(verifier, evidence->engine, mending->model);
    for (;;) {
        if (violations != NONE && !on_lines) {
            if (release_pins(verifier, mending->verdict) == CAREFUL_STUCK)
                return CAREFUL_STUCK;
            violations = count_violations(&verifier->signs);
        }
        mending->magnifier.has_pinned = false;
        const CarefulOutcome outcome = mend_signs(mending, violations);
        if (outcome != CAREFUL_OPTIMAL || !mending->magnifier.has_pinned ||
            pins_are_on_lines(verifier))
            return outcome;
        violations = 0;
        on_lines = false;
    }
}

static Outcome reach_verdict(void *context) {
    Mending *mending = context;
    Verifier *verifier = &mending->verifier;
    Verdict *verdict = mending->verdict;
    BasicSet *set = &verifier->signs.set;
    const Int violations =
        prepare_factors(set, mending->evidence) ? verify_given_set(verifier) : NONE;
    if (violations == NONE)
        return fail_for(mending, TROUBLE_CONDITION, NONE);
    const bool on_lines = mending->evidence->on_lines || pins_are_on_lines(verifier);
    CarefulOutcome outcome = CAREFUL_OPTIMAL;
    if (violations > 0 || !on_lines) {
        if (!can_change(set) || mending->evidence->mending == MEND_NOTHING)
            return fail_for(mending, TROUBLE_BUDGET, first_violated(&verifier->signs));
        outcome = mend_set(mending, violations, on_lines);
        /* The new set is read as any other call would read it. */
        if (outcome == CAREFUL_OPTIMAL && verifier->without_specks &&
            verify_given_set(verifier) != 0)
            return fail_for(mending, TROUBLE_BUDGET, first_violated(&verifier->signs));
    }
    if (outcome == CAREFUL_STUCK)
        return OUTCOME_UNVERIFIED;
    verdict->accuracy = accuracy_of(verifier);
    if (outcome == CAREFUL_OPTIMAL) {
        verdict->status = CRO_SUCCESS;
        if (!(verdict->accuracy.error_bound <= verifier->settings->tolerance)) {
            verdict->trouble = (Trouble){TROUBLE_ACCURACY, verifier->least_accurate, NONE,
                                         verdict->accuracy.error_bound};
            return OUTCOME_UNVERIFIED;
        }
    }
    export_solution(verifier, mending->point);
    return OUTCOME_DONE;
}

Outcome verify_and_mend(Run *run, const Normalised *normalised, const Settings *settings,
                        Evidence *evidence, Point *point, Verdict *verdict) {
    const Scope scope = scope_open(run);
    const Factors factors =
        evidence->engine ? factors_of_engine(evidence->engine) : evidence->factors;
    Mending mending = {
        .model = &normalised->model, .evidence = evidence, .point = point, .verdict = verdict};
    run_enter(run, PHASE_VERIFY);
    verifier_create(&mending.verifier, run, normalised, settings, point, factors,
                    factors.methods && !evidence->unproved);
    const Outcome outcome =
        run_within_budget(run, patient_budget(mending.model), reach_verdict, &mending);
    if (outcome != OUTCOME_DONE)
        verdict->status = CRO_INACCURATE;
    scope_close(run, scope);
    return outcome;
}
