#include "sensitivity/update.h"

#include "basis/conditioning.h"
#include "crossover/pivoting.h"
#include "crossover/verify.h"
#include "crossover/vertex.h"
#include "lp/simplex.h"
#include "qp/active_set.h"

static Point *pivoted_point(Kept *kept) {
    return is_quadratic(kept->crossover.model) ? &kept->kkt_point : &kept->basic;
}

/* The pivots cannot let go of a bound that has vanished, nor see whether new constraints stop a
 * line. */
static bool can_follow(Kept *kept, const Model *changed, bool only_cost) {
    const Point *point = pivoted_point(kept);
    for (Int k = 0; !only_cost && k < changed->n + changed->m; k++)
        if (point->pinned[k] || (point->status[k] != INACTIVE &&
                                 !real_is_finite(active_bound(changed, k, point->status[k]))))
            return false;
    return kept->convex && kept->sound;
}

/* The pivots work in the units of the first data. If those mislead them the judge, which has none,
 * objects, and the full crossover chooses new ones. It changes the statuses, so it gets a copy. */
static bool verify_pivoted_point(Kept *kept, Factors factors) {
    Crossover *crossover = &kept->crossover;
    Evidence evidence = {.factors = factors, .suspect = NONE, .stays = true};
    for (Int j = 0; j < kept->model.n; j++)
        evidence.on_lines |= kept->point.pinned[j];
    point_assign(&crossover->point, pivoted_point(kept), &kept->model);
    kept->objected = !verify_basic_set(crossover, &evidence);
    return !kept->objected;
}

static bool follow_linear(void *context) {
    Kept *kept = context;
    Tableau *tableau = &kept->crossover.tableau;
    const Model *changed = kept->crossover.given;
    const bool of_bounds = changed->lower != kept->model.lower;
    for (Int k = 0; of_bounds && k < tableau->size; k++)
        tableau_set_status(tableau, k, kept->basic.status[k]);
    simplex_follow(tableau, &kept->crossover.certificate, changed->cost != kept->model.cost,
                   of_bounds);
    return simplex_clean_up(tableau, &kept->crossover.certificate,
                            working_tolerance(&kept->settings)) &&
           basis_is_sound(&tableau->basis) &&
           verify_pivoted_point(kept, (Factors){.simplex = &tableau->basis});
}

static bool follow_quadratic(void *context) {
    Kept *kept = context;
    Crossover *crossover = &kept->crossover;
    const Real tolerance = working_tolerance(&kept->settings);
    run_enter(kept->run, PHASE_CLEANUP);
    kkt_adopt_cost(&kept->kkt);
    if (crossover->given->lower != kept->model.lower)
        kkt_adopt_bounds(&kept->kkt);
    return (active_set_follow(&kept->kkt) || active_set_resume(&kept->kkt, tolerance)) &&
           verify_pivoted_point(kept, (Factors){.kkt = &kept->kkt});
}

static bool follow_change(Kept *kept, const Model *changed) {
    Crossover *crossover = &kept->crossover;
    normalise_cost(&crossover->normalised, changed);
    if (changed->lower != kept->model.lower)
        normalise_bounds(&crossover->normalised, changed);
    crossover->given = changed;
    const bool followed =
        run_within_budget(kept->run, pivoting_budget(crossover),
                          is_quadratic(crossover->model) ? follow_quadratic : follow_linear, kept);
    crossover->given = &kept->model;
    if (followed && kept->largest_speck > 0) {
        Accuracy *accuracy = &kept->verdict.accuracy;
        accuracy->adjusted = real_max(accuracy->adjusted, kept->largest_speck);
        evaluate_rows(changed, kept->verdict.point.value);
        enforce_statuses(changed, &kept->verdict.point);
    }
    return followed;
}

Verdict find_updated_vertex(Kept *kept, const Model *changed, bool only_cost) {
    Settings settings = kept->settings;
    kept->has_units = false; /* until the update is kept */
    if (can_follow(kept, changed, only_cost)) {
        kept->objected = false;
        if (follow_change(kept, changed))
            return kept->verdict;
        /* Pivots that ran out without a ray would do no better in the full crossover. */
        settings.from_scratch =
            kept->crossover.certificate.status == CRO_INACCURATE && !kept->objected;
    }
    const Point start = settings.from_scratch ? point_create(kept->run, changed) : kept->point;
    return find_vertex(kept->run, changed, &start, &settings);
}

void keep_updated_vertex(Kept *kept, const Model *changed, const Verdict *verdict) {
    Model *model = &kept->model;
    const size_t size = (size_t)(model->n + model->m) * sizeof(Real);
    memmove(model->cost, changed->cost, (size_t)model->n * sizeof(Real));
    memmove(model->lower, changed->lower, size);
    memmove(model->upper, changed->upper, size);
    point_assign(&kept->point, &verdict->point, model);
    kept->accuracy = verdict->accuracy;
    kept->has_units = verdict->point.value == kept->verdict.point.value;
}
