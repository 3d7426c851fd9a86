#include "sensitivity/kept.h"

#include "basis/conditioning.h"
#include "crossover/cross_over.h"
#include "crossover/vertex.h"
#include "model/convexity.h"
#include "model/specks.h"
#include "verify/judge.h"

void kept_adopt(Kept *kept, const Model *model, const Point *point) {
    kept->model = *model;
    kept->point = *point;
    kept->has_units = kept->has_kkt = false;
    kept->run->lasting = kept->before_units = scope_open(kept->run);
}

static void load_basic_point(const Kept *kept, Point *basic) {
    normalise_point(&kept->crossover.normalised, &kept->point, basic);
    for (Int k = 0; k < kept->model.n + kept->model.m; k++)
        if (!is_independent(basic->status[k]))
            basic->status[k] = INACTIVE;
}

static void choose_kept_units(Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    Specks specks = find_specks(run, model);
    admit_specks_at(run, &specks, model, &kept->point, kept->settings.tolerance, true);
    const Model plain = without_specks(run, model, &specks);
    kept->largest_speck = largest_speck(run, &specks, model);
    kept->convex = find_convexity(run, &plain) == CONVEX;
    kept->verdict = verdict_create(run, model);
    kept->crossover = (Crossover){.run = run,
                                  .settings = &kept->settings,
                                  .pivoting = PIVOT_BRIEFLY,
                                  .given = model,
                                  .verdict = &kept->verdict};
    normalise_problem(&kept->crossover, &plain, &kept->point);
    kept->basic = point_create(run, model);
    load_basic_point(kept, &kept->basic);
}

static bool factorize_simplex_basis(Kept *kept) {
    Run *run = kept->run;
    Tableau *tableau = &kept->crossover.tableau;
    tableau_create(tableau, run, kept->crossover.model, &kept->basic, &kept->settings);
    tableau_set_tolerances(tableau, AIMED_SHARE * working_tolerance(&kept->settings));
    return tableau_select_free(tableau) && basis_is_sound(&tableau->basis);
}

static bool factorize_equations(Kept *kept) {
    Run *run = kept->run;
    Crossover *crossover = &kept->crossover;
    kept->has_kkt = false;
    scope_close(run, run->lasting = kept->before_kkt);
    kept->kkt_point = point_create(run, &kept->model);
    load_basic_point(kept, &kept->kkt_point);
    kkt_create(&kept->kkt, run, crossover->model, &kept->kkt_point, &kept->settings);
    kept->kkt.certificate = &crossover->certificate;
    const bool sound = kkt_factorize(&kept->kkt) && kkt_find_flat_variable(&kept->kkt) == NONE;
    kkt_set_tolerances(&kept->kkt, AIMED_SHARE * working_tolerance(&kept->settings));
    run->lasting = scope_open(run);
    kept->has_kkt = true;
    return sound;
}

void kept_factorize(Kept *kept) {
    Run *run = kept->run;
    if (!kept->has_units) {
        kept->has_kkt = false;
        scope_close(run, run->lasting = kept->before_units);
        choose_kept_units(kept);
        run_enter(run, PHASE_BASIS);
        kept->sound = is_quadratic(kept->crossover.model) || factorize_simplex_basis(kept);
        run->lasting = kept->before_kkt = scope_open(run);
        kept->has_units = true;
    }
    if (is_quadratic(kept->crossover.model) && !kept->has_kkt)
        kept->sound = factorize_equations(kept);
}

/* An update may have found more constraints independent than it pivoted on. */
void kept_factors(Kept *kept) {
    kept_factorize(kept);
    bool matches = true;
    for (Int k = 0; kept->has_kkt && kept->sound && matches && k < kept->kkt.pairs; k++)
        matches = kept->kkt.held[k] == is_held(&kept->point, k);
    if (!matches)
        kept->sound = factorize_equations(kept);
}

static Factors factors_of_kept(Kept *kept) {
    if (!kept->sound)
        return (Factors){NULL, NULL, NULL};
    return kept->has_kkt ? (Factors){.kkt = &kept->kkt}
                         : (Factors){.simplex = &kept->crossover.tableau.basis};
}

void require_rates(Kept *kept, bool found) {
    if (!found)
        run_fail(kept->run, CRO_INACCURATE,
                 "the equations of this vertex are too nearly singular for its rates to be found");
}

Rates kept_rates(Kept *kept, BasicSet *set) {
    basic_set_create(set, kept->run, kept->crossover.model, &kept->point, factors_of_kept(kept));
    require_rates(kept, kept->sound || basic_set_factorize_doubled(set));
    return rates_create(&kept->crossover.normalised, set);
}

Real *gradient_at(Run *run, const Model *model, const Point *vertex) {
    Real *gradient = dense_copy(run, model->cost, model->n);
    for (Int j = 0; j < model->n; j++) {
        if (!is_curved(model, j))
            continue;
        Real terms;
        const Real sum = vertex->dual[j] +
                         line_dot_and_size(&model->columns, j, vertex->dual + model->n, &terms);
        gradient[j] = real_abs(sum) <= LAST_DIGITS * terms ? 0 : sum;
    }
    return gradient;
}

static void check_entry(Kept *kept, Int k) {
    const Model *model = &kept->model;
    const Point *point = &kept->point;
    const Status status = point->status[k];
    const Real value = point->value[k], bound = active_bound(model, k, status);
    const char *fault = NULL;
    if (status == INACTIVE ? is_fixed(model, k) : !real_is_finite(bound))
        fault = "a status that its bounds rule out";
    else if (k < model->n &&
             (status != INACTIVE ? value != bound
                                 : value < model->lower[k] || value > model->upper[k]))
        fault = "a value that is not where its status says";
    else if (point->dual[k] != allowed_dual(model, k, status, point->dual[k]))
        fault = "a multiplier that its status rules out";
    else if (point->pinned[k] && (status != INACTIVE || value != 0))
        fault = "a pin, but is not free and at zero";
    if (fault)
        run_fail(kept->run, CRO_BAD_INPUT, "this is not a vertex of the problem: %s has %s",
                 name_of_entry(kept->run, model, k).text, fault);
}

static bool is_as_good(const Kept *kept, const Verdict *verdict) {
    const Model *model = &kept->model;
    const Real *x = verdict->point.value, terms = objective_terms(model, x);
    return real_abs(objective_value(model, kept->point.value) - objective_value(model, x)) <=
           (verdict->accuracy.adjusted > 0 ? kept->settings.tolerance : LAST_DIGITS) * terms;
}

static bool is_near(const Real *given, const Real *solved, Int count, Real tolerance) {
    const Real allowed = tolerance * dense_largest(solved, count);
    for (Int k = 0; k < count; k++)
        if (real_abs(given[k] - solved[k]) > allowed)
            return false;
    return true;
}

/* Small residuals do not make the given numbers those of their basic set. */
static void adopt_true_numbers(Kept *kept) {
    const Crossover *crossover = &kept->crossover;
    const Model *model = &kept->model;
    const Point *solved = &crossover->point;
    const Real tolerance = kept->settings.tolerance;
    if (is_near(kept->basic.value, solved->value, model->n, tolerance) &&
        is_near(kept->basic.dual, solved->dual, model->n + model->m, tolerance))
        return;
    restore_units(&crossover->normalised, solved, &kept->point);
    enforce_statuses(model, &kept->point);
    kept->accuracy.errors = measure_errors(kept->run, model, &kept->point);
    kept->has_units = false;
}

/* A basic set that does not pass as it is may still be one that rested on forgiveness. */
static void judge_kept_point(Kept *kept) {
    Run *run = kept->run;
    Crossover *crossover = &kept->crossover;
    const Model *model = &kept->model;
    const Scope scope = scope_open(run);
    Evidence evidence = {factors_of_kept(kept), .suspect = NONE, .stays = true, .on_lines = true};
    Verdict verdict = verdict_create(run, model);
    normalise_point(&crossover->normalised, &kept->point, &crossover->point);
    run_enter(run, PHASE_VERIFY);
    judge_basic_set(run, &crossover->normalised, &kept->settings, &evidence, &crossover->point,
                    &verdict);
    if (verdict.status != CRO_SUCCESS && verdict.trouble.doubt == DOUBT_CONDITION)
        run_fail(run, CRO_BAD_INPUT,
                 "this is a solution but not a vertex: its basic constraints are dependent, or "
                 "leave a flat direction");
    if (verdict.status == CRO_SUCCESS) {
        adopt_true_numbers(kept);
    } else {
        const Int k = verdict.trouble.entry;
        verdict = find_vertex(run, model, &kept->point, &kept->settings);
        if (verdict.status != CRO_SUCCESS || !is_as_good(kept, &verdict))
            run_fail(
                run, CRO_BAD_INPUT,
                "this is not a solution of the problem: its residuals are small, but its basic "
                "set is not optimal at %s",
                name_of_entry(run, model, k).text);
    }
    kept->accuracy.error_bound = verdict.accuracy.error_bound;
    kept->accuracy.adjusted = real_max(real_max(verdict.accuracy.adjusted, kept->largest_speck),
                                       kept->convex ? 0 : change_to_convex(run, crossover->model));
    scope_close(run, scope);
}

void kept_check(Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    for (Int k = 0; k < model->n + model->m; k++)
        check_entry(kept, k);
    kept->accuracy.errors = measure_errors(run, model, &kept->point);
    const Real error = worst_error(&kept->accuracy.errors);
    if (!(error <= kept->settings.tolerance))
        run_fail(run, CRO_BAD_INPUT,
                 "this is not a solution of the problem: its error is %.2g, and the tolerance %.2g",
                 (double)error, (double)kept->settings.tolerance);
    evaluate_rows(model, kept->point.value);
    enforce_statuses(model, &kept->point);
    kept_factorize(kept);
    if (!kept->convex && find_convexity(run, kept->crossover.model) == INDEFINITE)
        reject_indefinite(run, kept->crossover.model);
    if (!kept->convex && curves_down(run, kept->crossover.model, &kept->point, true))
        run_fail(run, CRO_NOT_CONVEX,
                 "H is not positive semi-definite, and this point is a saddle");
    judge_kept_point(kept);
}
