#include "sensitivity/kept.h"

void kept_adopt(Kept *kept, const Model *model, const Point *point) {
    kept->model = *model;
    kept->point = *point;
    kept->needs_specks = kept->is_convex = false;
    kept->alternative = (Alternative){.by_first_order = true};
    kept->inherited_unit = NULL;
    kept->verdict = verdict_create(kept->run, model);
    kept->dense = dense_qp_create(kept->run, model);
    kept->outdated = ALL_PARTS;
    kept->run->lasting = kept->before_units = scope_open(kept->run);
}

void kept_inherit(Kept *kept, const Kept *before, const Int *origin, bool same_entries) {
    const Int size = kept->model.n + kept->model.m;
    kept->settings = before->settings;
    kept->alternative = before->alternative;
    if (!same_entries || (before->outdated & PART_UNITS))
        return;
    kept->inherited_unit = NEW(kept->run, Real, size);
    for (Int k = 0; k < size; k++) {
        const Int from = origin ? origin[k] : k;
        kept->inherited_unit[k] = from == NONE ? 0 : before->normalised.unit[from];
    }
    kept->run->lasting = kept->before_units = scope_open(kept->run);
}

static void choose_kept_units(Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    kept->outdated = ALL_PARTS;
    scope_close(run, run->lasting = kept->before_units);
    run_enter(run, PHASE_SETUP);
    kept->is_convex |= kept->dense.state == DENSE_INVERTED;
    kept->interpretation = (kept->is_convex ? interpret_convex : interpret)(
        run, model, &kept->point, kept->settings.tolerance);
    kept->is_convex |= kept->interpretation.convex && kept->interpretation.specks.count == 0;
    if (kept->needs_specks)
        take_specks_literally(&kept->interpretation);
    kept->interpreted = interpretation_apply(run, &kept->interpretation);
    normalise_like(&kept->normalised, run, &kept->interpreted, kept->inherited_unit, &kept->point,
                   &kept->basic);
    kept->inherited_unit = NULL;
    kept->verified = point_allocate(run, model);
    kept->certificate = certificate_create(run, &kept->normalised.model, kept->settings.tolerance,
                                           kept->verdict.ray);
    run->lasting = kept->before_factors = scope_open(run);
    kept->outdated = PART_FACTORS | PART_SET;
}

static void factorize_kept_set(Kept *kept) {
    Run *run = kept->run;
    Engine *engine = &kept->engine;
    Point *basic = &kept->basic;
    kept->outdated |= PART_FACTORS;
    scope_close(run, run->lasting = kept->before_factors);
    run_enter(run, PHASE_BASIS);
    normalise_point(&kept->normalised, &kept->point, basic);
    for (Int k = 0; k < kept->model.n + kept->model.m; k++)
        if (!is_independent(basic->status[k]))
            basic->status[k] = INACTIVE;
    kept->has_own_set = engine_create(engine, run, &kept->normalised.model, basic, &kept->settings);
    kept->sound = engine_is_sound(engine);
    engine_set_tolerances(engine, AIMED_SHARE * working_tolerance(&kept->settings));
    if (engine->quadratic)
        engine->kkt.certificate = &kept->certificate;
    run->lasting = scope_open(run);
    kept->outdated &= ~(unsigned)(PART_FACTORS | PART_SET);
}

void kept_prepare(Kept *kept, unsigned parts) {
    if (kept->outdated & parts & PART_UNITS)
        choose_kept_units(kept);
    if (kept->outdated & parts & PART_COST)
        normalise_cost(&kept->normalised, &kept->model);
    if (kept->outdated & parts & PART_BOUNDS)
        normalise_bounds(&kept->normalised, &kept->model);
    kept->outdated &= ~(parts & (PART_COST | PART_BOUNDS));
    if (kept->outdated & parts & (PART_FACTORS | PART_SET))
        factorize_kept_set(kept);
}

void require_rates(Kept *kept, bool found) {
    if (!found)
        run_fail(kept->run, CRO_INACCURATE,
                 "the equations of this vertex are too nearly singular for its rates to be found");
}

Rates kept_rates(Kept *kept, BasicSet *set) {
    ASSERT(kept->outdated == 0);
    const Factors factors =
        kept_factors_serve(kept) ? factors_of_engine(&kept->engine) : (Factors){0};
    basic_set_create(set, kept->run, &kept->normalised, &kept->point, factors);
    require_rates(kept, factors.methods || basic_set_factorize_doubled(set));
    return rates_create(set);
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
