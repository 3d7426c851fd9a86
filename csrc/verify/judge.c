#include "verify/judge.h"

#include "verify/parametric.h"

/* Pivots that only the last digits call for may take this share of the call's work. */
enum { SHARE_TO_SPARE = 20 };

/* A room that cannot be told from zero to this share (1e-17) of the largest number of its kind is
 * worth a closer look. */
#define CLOSE_CALL ((Real)EPSILON / 16)

typedef struct {
    Judgement judgement;
    Evidence *evidence;
    Point *point;
} Trial;

static bool can_afford(const Judgement *judgement, Int pivots) {
    enum { WORK_OF_CAREFUL_PIVOT = 100 }; /* for each entry of the problem */
    const double each = WORK_OF_CAREFUL_PIVOT * (double)model_size(judgement->model);
    return is_small(judgement->model) ||
           (double)pivots * each <= (double)judgement->run->work / SHARE_TO_SPARE;
}

/* Of the values, and of the multipliers and costs, that are not lost in their errors. Where one
 * kind is all zero, the terms of the other cancel in it. */
static void find_largest_numbers(const Judgement *judgement, Real largest[2]) {
    const WideSolution *solution = &judgement->solution;
    Real value = 0, dual = dense_largest(judgement->model->cost, judgement->model->n);
    for (Int k = 0; k < judgement->set.size; k++) {
        const Real x = real_abs(solution->value[k].high), z = real_abs(solution->dual[k].high);
        value = real_max(value, (judgement->set.held[k] | (x > solution->error[k])) ? x : 0);
        dual = real_max(dual, z > solution->error[k] ? z : 0);
    }
    largest[0] = value > 0 ? value : dual;
    largest[1] = dual > 0 ? dual : value;
}

/* How good the solution is, apart from its violations. */
typedef struct {
    Real error; /* relative; against the largest of its kind for what cannot be told from zero */
    Int where;  /* that is largest */
    bool undecided; /* a closer look might tell some room from zero */
    bool slight;    /* some room is not zero, but so small that rounded data may be its cause */
} Survey;

static Survey survey_solution(const Judgement *judgement) {
    enum { SAFETY = 16 }; /* the largest of many estimates needs less margin than each sign does */
    const BasicSet *set = &judgement->set;
    const Real share = SAFETY / error_margin(set),
               lost = working_tolerance(judgement->settings) / 2;
    Survey survey = {(Real)EPSILON / 16, NONE, false, false};
    Real largest[2];
    find_largest_numbers(judgement, largest);
    for (Int k = 0; k < set->size; k++) {
        const Real error = judgement->solution.error[k], scale = largest[set->held[k]];
        const Real room = real_abs(judgement->limit[k].room),
                   own = real_abs(unknown_of(set, &judgement->solution, k)->high);
        survey.undecided |= (room <= error) & (error > CLOSE_CALL * scale);
        survey.slight |= (room > error) & (room <= (Real)DATA_EPSILON * scale);
        const Real size = share * error <= lost * own ? own : scale;
        if (share * error > survey.error * size && size > 0 &&
            (set->held[k] || k < set->model->n)) {
            survey.error = share * error / size;
            survey.where = k;
        }
    }
    return survey;
}

/* Sets to its limit, or to zero, whatever is within its doubt of that. */
static void export_entry(Judgement *judgement, Point *point, Int k) {
    const Model *model = judgement->model;
    const BasicSet *set = &judgement->set;
    const Limit limit = judgement->limit[k];
    const Shift shift = shift_of(judgement, k);
    const Real error = judgement->solution.error[k];
    const Real unknown = unknown_of(set, &judgement->solution, k)->high;
    const Real room = limit.room - (set->held[k] ? 0 : limit.side < 0 ? shift.below : shift.above);
    const bool lands = room <= judgement->doubt[k] || (!set->held[k] && is_fixed(model, k));
    const bool vanishes = !lands && real_abs(unknown) <= judgement->doubt[k];
    const Real moved = real_abs(lands ? limit.room : vanishes ? unknown : 0);
    if (judgement->trust > 0 && moved > error + shift.excused && moved <= judgement->doubt[k])
        judgement->adjusted = real_max(judgement->adjusted, moved / judgement->effect[k]);
    const Status side = (Status)(is_fixed(model, k) ? AT_LOWER
                                 : set->held[k]     ? set->side[k]
                                                    : limit.side);
    point->pinned[k] = is_pinned(set, k);
    point->status[k] = (Status)(set->held[k] ? side : lands ? DEPENDENT * side : INACTIVE);
    point->dual[k] = set->held[k] && !lands && !vanishes ? unknown - shift.cost : 0;
    point->value[k] = point->status[k] != INACTIVE ? active_bound(model, k, side)
                      : set->held[k] || vanishes   ? 0
                                                   : unknown;
}

static Int first_violated(const Judgement *judgement) {
    for (Int k = 0; k < judgement->set.size; k++)
        if (is_violated(judgement, k))
            return k;
    return NONE;
}

static bool prepare_factors(BasicSet *set, const Evidence *evidence) {
    if (!has_factors(set))
        return basic_set_factorize_doubled(set);
    return !evidence->unproved || refinement_contracts(set) ||
           (basic_set_factorize_doubled(set) && refinement_contracts(set));
}

static bool try_basic_set(void *context) {
    Trial *trial = context;
    Judgement *judgement = &trial->judgement;
    BasicSet *set = &judgement->set;
    Verdict *verdict = judgement->verdict;
    note_trouble(judgement, NONE, DOUBT_CONDITION);
    const Evidence *evidence = trial->evidence;
    if (!prepare_factors(set, evidence))
        return false;
    judgement->enough = is_small(judgement->model) ? 0 : USUALLY_ENOUGH;
    Int violations = solve_and_count(judgement);
    if (violations == NONE)
        return false;
    Survey survey = survey_solution(judgement);
    const bool shallow = judgement->enough > 0;
    judgement->enough = 0;
    /* A slight room may be noise that the probe of the errors has missed by chance. */
    if (shallow ? survey.error > NOTABLE_ERROR || survey.undecided : survey.slight) {
        violations = solve_and_count(judgement);
        if (violations == NONE)
            return false;
        survey = survey_solution(judgement);
    }
    /* In a degenerate problem with decimal data, thousands of ties hang on the last digits. */
    if (violations > 0 || survey.slight) {
        judgement->with_vectors = !can_afford(judgement, violations);
        doubt_more_digits(judgement);
        violations = count_violations(judgement);
    }
    verdict->status = CRO_SUCCESS;
    if (violations > 0 || !(evidence->on_lines || pins_are_on_lines(judgement))) {
        note_trouble(judgement, first_violated(judgement), DOUBT_BUDGET);
        if (evidence->stays)
            return false;
        judgement->shift = NEW_ZEROED(judgement->run, Shift, set->size);
        verdict->status = pivot_to_verdict(judgement, evidence->suspect);
        survey = survey_solution(judgement);
    }
    if (verdict->status == CRO_SUCCESS) {
        verdict->accuracy.error_bound = (Real)DATA_EPSILON + survey.error;
        if (!(verdict->accuracy.error_bound <= judgement->settings->tolerance)) {
            note_trouble(judgement, survey.where, DOUBT_ACCURACY);
            verdict->trouble.size = verdict->accuracy.error_bound;
            return false;
        }
    }
    for (Int k = 0; verdict->status != CRO_INACCURATE && k < set->size; k++)
        export_entry(judgement, trial->point, k);
    verdict->accuracy.adjusted = judgement->adjusted;
    return verdict->status != CRO_INACCURATE;
}

void judge_basic_set(Run *run, const Normalised *normalised, const Settings *settings,
                     Evidence *evidence, Point *point, Verdict *verdict) {
    const Scope scope = scope_open(run);
    const Model *model = &normalised->model;
    Trial trial = {{.run = run,
                    .normalised = normalised,
                    .model = model,
                    .settings = settings,
                    .verdict = verdict},
                   evidence,
                   point};
    Judgement *judgement = &trial.judgement;
    BasicSet *set = &judgement->set;
    basic_set_create(set, run, model, point, evidence->factors);
    judgement->solution = solution_create(set);
    judgement->limit = NEW(run, Limit, set->size);
    judgement->doubt = NEW(run, Real, set->size);
    judgement->effect = NEW(run, Real, 0);
    for (Int k = 0; has_factors(set) && !evidence->unproved && k < set->size; k++)
        *unknown_of(set, &judgement->solution, k) =
            widen(set->held[k] ? point->dual[k] : point->value[k]);
    if (!run_within_budget(run, patient_budget(model), try_basic_set, &trial))
        verdict->status = CRO_INACCURATE;
    scope_close(run, scope);
}
