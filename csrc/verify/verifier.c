#include "verify/verifier.h"

#include "model/errors.h"
#include "model/interpretation/interpretation.h"
#include "verify/rates.h"
#include "verify/ties.h"

/* Then a solution to the usual depth would only have to be followed by a full one. */
static bool looks_degenerate(const BasicSet *set, const Point *point) {
    const Model *model = set->model;
    bool degenerate = false;
    for (Int k = 0; k < set->size; k++) {
        const Real value = point->value[k];
        const Real slack = set->held[k]
                               ? real_abs(point->dual[k])
                               : real_min(value - model->lower[k], model->upper[k] - value);
        degenerate |= slack <= (Real)EPSILON;
    }
    return degenerate;
}

void verifier_create(Verifier *verifier, Run *run, const Normalised *normalised,
                     const Settings *settings, const Point *point, Factors factors, bool near) {
    *verifier = (Verifier){.settings = settings};
    Signs *signs = &verifier->signs;
    const BasicSet *set = &signs->set;
    basic_set_create(&signs->set, run, normalised, point, factors);
    signs_create(signs);
    verifier->on_ray = NEW_ZEROED(run, bool, set->size);
    verifier->first_depth =
        can_change(set) && looks_degenerate(set, point) ? SOLVED_FULLY : SOLVED_ENOUGH;
    for (Int place = 0; near && place < set->core_size; place++) {
        const Int k = set->core[place];
        *unknown_of(set, &signs->solution, k) =
            widen(set->held[k] ? point->dual[k] : point->value[k]);
    }
}

/* Of the values, and of the multipliers and costs, that are not lost in their errors. Where one
 * kind is all zero, the terms of the other cancel in it. */
static void find_largest_numbers(const Signs *signs, Real largest[2]) {
    const BasicSet *set = &signs->set;
    const WideSolution *solution = &signs->solution;
    Real value = 0, dual = dense_largest(set->model->cost, set->model->n);
    for (Int k = 0; k < set->size; k++) {
        const Real x = real_abs(solution->value[k].high), z = real_abs(solution->dual[k].high);
        value = real_max(value, (set->held[k] | (x > solution->error[k])) ? x : 0);
        dual = real_max(dual, z > solution->error[k] ? z : 0);
    }
    largest[0] = value > 0 ? value : dual;
    largest[1] = dual > 0 ? dual : value;
}

/* Finds the relative error, which is against the largest of its kind for a number that cannot be
 * told from zero. Returns whether a deeper solution is called for: by that error, or by a slack or
 * a number that is within its own. So is a tiny one that is only just above it, since the probe may
 * have missed by chance. */
static bool survey_solution(Verifier *verifier) {
    enum { SAFETY = 16 }; /* the largest of many estimates needs less margin than each sign does */
    enum { CLEARLY_ABOVE = 1024 };
    const Signs *signs = &verifier->signs;
    const BasicSet *set = &signs->set;
    const Real share = SAFETY / error_margin(set), lost = working_tolerance(verifier->settings) / 2;
    Real largest[2];
    find_largest_numbers(signs, largest);
    Real worst = (Real)EPSILON / 16;
    bool undecided = false, slight = false;
    verifier->least_accurate = NONE;
    for (Int k = 0; k < set->size; k++) {
        const bool held = set->held[k];
        const Real error = signs->solution.error[k], slack = real_abs(signs->slack[k]);
        const Real own = real_abs(unknown_of(set, &signs->solution, k)->high);
        const Real nearest = real_min(slack, own);
        const Real suspect = real_min(CLEARLY_ABOVE * error, (Real)EPSILON * largest[held]);
        undecided |= nearest < real_max(error, suspect);
        slight |= (nearest > error) & (nearest <= ROUNDING_TOLERANCE * largest[held]);
        /* A number within its error of zero or of its limit is put there, which is an error too. */
        const Real moved = nearest <= error ? nearest : 0;
        const Real miss = real_max(moved, held || k < set->model->n ? share * error : 0);
        const Real size = miss <= lost * own ? own : largest[held];
        if (miss > worst * size && size > 0) {
            worst = miss / size;
            verifier->least_accurate = k;
        }
    }
    verifier->error = worst;
    verifier->has_slight = slight;
    return undecided || worst > NOTABLE_ERROR;
}

Int decide_signs(Verifier *verifier) {
    Signs *signs = &verifier->signs;
    forget_ties(signs);
    verifier->for_ties = (Adjustment){0};
    if (count_violations(signs) == 0 && !verifier->has_slight)
        return 0;
    verifier->for_ties = allow_for_ties(signs, verifier->on_ray);
    return count_violations(signs);
}

/* Whether each equation still holds, against its own terms alone, when the numbers that are lost in
 * their errors are set to zero. */
static bool lost_numbers_are_negligible(const Signs *signs, Real tolerance) {
    const BasicSet *set = &signs->set;
    const Model *model = set->model;
    const Int n = model->n;
    const Scope scope = scope_open(set->run);
    const Point known = known_point(signs);
    Real *sum = NEW(set->run, Real, set->size), *terms = NEW(set->run, Real, set->size);
    find_equation_sums(model, &known, sum, terms);
    bool negligible = true;
    for (Int j = 0; j < n; j++)
        negligible &= real_abs(sum[j]) <= tolerance * (real_abs(model->cost[j]) + terms[j]);
    for (Int k = n; k < set->size; k++)
        negligible &= real_abs(sum[k] - known.value[k]) <= tolerance * terms[k];
    run_work(set->run, 2 * model_size(model));
    scope_close(set->run, scope);
    return negligible;
}

/* Newton's factors solve only to a share of the whole vector. Where the numbers span many scales,
 * the errors that they estimate can therefore hide a small number that matters. */
static bool errors_hide_numbers(const Verifier *verifier) {
    const Signs *signs = &verifier->signs;
    if (!has_newton_factors(&signs->set))
        return false;
    for (Int k = 0; k < signs->set.size; k++) {
        const Real size = real_abs(unknown_of(&signs->set, &signs->solution, k)->high);
        if (size > 0 && size <= signs->solution.error[k])
            return !lost_numbers_are_negligible(signs, working_tolerance(verifier->settings));
    }
    return false;
}

Int verify_signs(Verifier *verifier) {
    const Depth depth = solve_for_signs(&verifier->signs, verifier->first_depth);
    if (depth == NOT_SOLVED)
        return NONE;
    if (survey_solution(verifier) && depth != SOLVED_FULLY) {
        if (solve_for_signs(&verifier->signs, SOLVED_FULLY) == NOT_SOLVED)
            return NONE;
        survey_solution(verifier);
    }
    return errors_hide_numbers(verifier) ? NONE : decide_signs(verifier);
}

/* Factors that do not suit the specks show that those decide the rank, and so are not replaced. */
Int verify_given_set(Verifier *verifier) {
    BasicSet *set = &verifier->signs.set;
    const Model *plain = set->model;
    if (plain->interpretation->specks.count == 0)
        return verify_signs(verifier);
    set->model = &set->whole.model;
    set->keeps_factors = true;
    verifier->without_specks = false;
    const Int violations = verify_signs(verifier);
    set->keeps_factors = false;
    if (violations == 0 && pins_are_on_lines(verifier))
        return 0;
    set->model = plain;
    verifier->without_specks = true;
    return verify_signs_afresh(verifier);
}

Int verify_signs_afresh(Verifier *verifier) {
    solution_clear(&verifier->signs.set, &verifier->signs.solution);
    return verify_signs(verifier);
}

/* A random move of all the pins must change no multiplier, and no value that has a bound. */
bool pins_are_on_lines(Verifier *verifier) {
    BasicSet *set = &verifier->signs.set;
    Int first = 0;
    while (first < set->size && !is_pinned(set, first))
        first++;
    if (first == set->size)
        return true;
    const Scope scope = scope_open(set->run);
    Rates line = rates_create(set);
    line.of_line = true;
    for (Int k = first; k < set->size; k++)
        line.solution.value[k] = widen(is_pinned(set, k) ? run_random_signed(set->run) : 0);
    bool on_lines = find_rates(&line, NULL);
    Adjustment adjusted = {0};
    for (Int k = 0; on_lines && k < set->size; k++) {
        const Real rate = real_abs(literal_rate(&line, k));
        if (rate == 0 || (!set->held[k] && nearer_side(set->model, k, 0) == INACTIVE))
            continue;
        on_lines = rate_of(&line, k) == 0;
        const Real change = rate / line.explained[k] * line.share;
        note_adjustment(&adjusted, (Adjustment){change, CRO_ADJUSTED_TIE, k, NONE});
    }
    if (on_lines)
        note_adjustment(&verifier->for_rays, adjusted);
    scope_close(set->run, scope);
    return on_lines;
}

/* Whatever is within its uncertainty of its limit, or of zero, is set to that. */
static inline void export_entry(const Signs *signs, Point *point, Int k) {
    const BasicSet *set = &signs->set;
    const Model *model = set->model;
    const Shift shift = shift_of(signs, k);
    const bool held = set->held[k], fixed = is_fixed(model, k);
    const Real unknown = unknown_of(set, &signs->solution, k)->high;
    const Real slack = signs->slack[k] - (held                 ? 0
                                          : signs->side[k] < 0 ? shift.below
                                                               : shift.above);
    const bool lands = slack <= signs->uncertainty[k] || (!held && fixed);
    const bool vanishes = real_abs(unknown) <= signs->uncertainty[k];
    const Status side = (Status)(fixed ? AT_LOWER : held ? set->side[k] : signs->side[k]);
    point->pinned[k] = is_pinned(set, k);
    point->status[k] = (Status)(held ? side : lands ? DEPENDENT * side : INACTIVE);
    point->dual[k] = held && !lands && !vanishes ? unknown - shift.cost : 0;
    point->value[k] = point->status[k] != INACTIVE ? active_bound(model, k, side)
                      : held || vanishes           ? 0
                                                   : unknown;
}

void export_solution(const Verifier *verifier, Point *point) {
    for (Int k = 0; k < verifier->signs.set.size; k++)
        export_entry(&verifier->signs, point, k);
}

Accuracy accuracy_of(const Verifier *verifier) {
    const Interpretation *interpretation = verifier->signs.set.model->interpretation;
    Accuracy accuracy = {.error_bound = (Real)DATA_EPSILON + verifier->error,
                         .adjusted = verifier->for_rays,
                         .without_specks = verifier->without_specks};
    note_adjustment(&accuracy.adjusted, verifier->for_ties);
    if (verifier->without_specks || accuracy.adjusted.size > 0)
        note_adjustment(&accuracy.adjusted,
                        largest_speck(&interpretation->specks, interpretation->given));
    return accuracy;
}
