#include "sensitivity/kept.h"

#include "basis/conditioning.h"
#include "model/convexity.h"
#include "model/specks.h"

void kept_adopt(Kept *kept, const Model *model, const Point *point) {
    kept->model = *model;
    kept->point = *point;
    kept->has_units = kept->has_kkt = false;
    kept->run.lasting = kept->before_units = scope_open(&kept->run);
}

static void load_basic_point(const Kept *kept, Point *basic) {
    normalise_point(&kept->crossover.normalised, &kept->point, basic);
    for (Int k = 0; k < kept->model.n + kept->model.m; k++)
        if (!is_independent(basic->status[k]))
            basic->status[k] = INACTIVE;
}

static void choose_kept_units(Kept *kept) {
    Run *run = &kept->run;
    const Model *model = &kept->model;
    Specks specks = find_specks(run, model);
    admit_specks_at(run, &specks, model, &kept->point, kept->settings.tolerance, true);
    const Model plain = without_specks(run, model, &specks);
    kept->has_specks = specks.count > 0;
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
    Run *run = &kept->run;
    Tableau *tableau = &kept->crossover.tableau;
    tableau_create(tableau, run, &kept->crossover.model, &kept->basic, &kept->settings);
    const Scope scope = scope_open(run);
    Int *chosen = NEW(run, Int, tableau->size), count = 0;
    for (Int k = 0; k < tableau->size; k++)
        if (!is_held(&kept->basic, k))
            chosen[count++] = k;
    basis_select(&tableau->basis, chosen, count, &tableau->basis.rule);
    tableau_set_tolerances(tableau, AIMED_SHARE * working_tolerance(&kept->settings));
    scope_close(run, scope);
    return count == kept->model.m && tableau->basis.lu.rank == count;
}

static bool factorize_equations(Kept *kept) {
    Run *run = &kept->run;
    Crossover *crossover = &kept->crossover;
    kept->has_kkt = false;
    scope_close(run, run->lasting = kept->before_kkt);
    kept->kkt_point = point_create(run, &kept->model);
    load_basic_point(kept, &kept->kkt_point);
    kkt_create(&kept->kkt, run, &crossover->model, &kept->kkt_point, &kept->settings);
    kept->kkt.referee = &crossover->referee;
    const bool sound = kkt_factorize(&kept->kkt);
    if (is_quadratic(&crossover->model)) {
        find_allowances(run, &crossover->model, &kept->kkt_point,
                        AIMED_SHARE * working_tolerance(&kept->settings), crossover->allowed);
        kkt_set_tolerances(&kept->kkt, crossover->allowed);
    }
    run->lasting = scope_open(run);
    kept->has_kkt = true;
    return sound;
}

bool kept_factorize(Kept *kept) {
    Run *run = &kept->run;
    bool sound = true;
    if (!kept->has_units) {
        kept->has_kkt = false;
        scope_close(run, run->lasting = kept->before_units);
        choose_kept_units(kept);
        run_enter(run, PHASE_BASIS);
        sound = is_quadratic(&kept->crossover.model) || factorize_simplex_basis(kept);
        run->lasting = kept->before_kkt = scope_open(run);
        kept->has_units = true;
    }
    return is_quadratic(&kept->crossover.model) && !kept->has_kkt ? factorize_equations(kept)
                                                                  : sound;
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
        run_fail(&kept->run, CRO_BAD_INPUT, "this is not a vertex of the problem: %s %lld has %s",
                 k < model->n ? "variable" : "row",
                 (long long)(k < model->n ? k : k - model->n) + kept->run.first_index, fault);
}

void kept_check(Kept *kept) {
    Run *run = &kept->run;
    const Model *model = &kept->model;
    for (Int k = 0; k < model->n + model->m; k++)
        check_entry(kept, k);
    kept->errors = measure_errors(run, model, &kept->point);
    if (!(worst_error(&kept->errors) <= kept->settings.tolerance))
        run_fail(run, CRO_BAD_INPUT,
                 "this is not a solution of the problem: its error is %.2g, and the tolerance %.2g",
                 (double)worst_error(&kept->errors), (double)kept->settings.tolerance);
    evaluate_rows(model, kept->point.value);
    enforce_statuses(model, &kept->point);
    const bool sound = kept_factorize(kept);
    if (!kept->convex && find_convexity(run, &kept->crossover.model) == INDEFINITE)
        reject_indefinite(run, &kept->crossover.model);
    if (!kept->convex)
        check_convexity_at(run, &kept->crossover.model, &kept->basic);
    if (!sound || (kept->has_kkt ? kkt_find_flat_variable(&kept->kkt) != NONE
                                 : !basis_is_sound(&kept->crossover.tableau.basis)))
        run_fail(run, CRO_BAD_INPUT,
                 "this is a solution but not a vertex: its basic constraints are dependent, or "
                 "leave a flat direction");
}

void kept_factors(Kept *kept) {
    bool sound = kept_factorize(kept), matches = kept->has_kkt;
    for (Int k = 0; matches && k < kept->model.n + kept->model.m; k++)
        matches = kept->kkt.held[k] == is_held(&kept->point, k);
    if (!matches)
        sound = factorize_equations(kept);
    if (!sound)
        run_fail(&kept->run, CRO_INACCURATE,
                 "the optimality equations of this vertex are too nearly singular to factorize");
}

void kept_for_ranges(Kept *kept) {
    Tableau *tableau = &kept->crossover.tableau;
    kept_factorize(kept);
    if (is_quadratic(&kept->crossover.model)) {
        kept_factors(kept);
        load_basic_point(kept, &kept->kkt_point);
        kkt_adopt_point(&kept->kkt);
        return;
    }
    load_basic_point(kept, &kept->basic);
    for (Int k = 0; k < tableau->size; k++) {
        if (in_basis(&tableau->basis, k) == is_held(&kept->point, k))
            run_fail(&kept->run, CRO_INACCURATE,
                     "the basis of this vertex is too nearly singular to factorize");
        tableau_set_status(tableau, k, kept->basic.status[k]);
    }
}
