#include "sensitivity/update.h"

#include "crossover/budget.h"
#include "crossover/conclusion.h"
#include "crossover/mend/mend.h"
#include "crossover/verify.h"
#include "crossover/vertex.h"
#include "lp/basic_solution.h"
#include "lp/simplex.h"
#include "qp/active_set.h"

typedef struct {
    Kept *kept;
    const NewData *data;
    Evidence evidence;
} Following;

/* The pivots cannot see whether new constraints stop a line. */
static bool can_follow(const Kept *kept, const NewData *data) {
    const bool has_pins = memchr(kept->basic.pinned, true, (size_t)kept->model.n) != NULL;
    return kept->interpretation.convex && kept->sound && !(has_pins && (data->parts & PART_BOUNDS));
}

/* An entry whose bound has vanished stays where it is, until a pivot moves it. */
static void let_go_of_vanished_bounds(Kept *kept) {
    const Model *model = &kept->normalised.model;
    Status *status = kept->basic.status;
    for (Int k = 0; k < model->n + model->m; k++)
        if (status[k] != INACTIVE && !real_is_finite(active_bound(model, k, status[k])))
            status[k] = INACTIVE;
}

static Outcome follow_linear(Kept *kept, const NewData *data) {
    Tableau *tableau = &kept->engine.tableau;
    if (data->parts & PART_BOUNDS)
        tableau_load(tableau, tableau->model, tableau->point);
    if (data->change != SAME_MATRICES)
        simplex_solve_values(tableau);
    simplex_follow(tableau, &kept->certificate, data->parts & PART_COST,
                   (data->parts & PART_BOUNDS) && data->change == SAME_MATRICES);
    const Outcome outcome =
        simplex_clean_up(tableau, &kept->certificate, working_tolerance(&kept->settings));
    return outcome == OUTCOME_DONE && !engine_is_sound(&kept->engine) ? OUTCOME_SINGULAR : outcome;
}

static Outcome follow_quadratic(Kept *kept, const NewData *data) {
    Kkt *kkt = &kept->engine.kkt;
    run_enter(kept->run, PHASE_CLEANUP);
    kkt_adopt_cost(kkt);
    if (data->parts & PART_BOUNDS)
        kkt_adopt_bounds(kkt);
    return active_set_follow(kkt) ? OUTCOME_DONE
                                  : active_set_resume(kkt, working_tolerance(&kept->settings));
}

static Outcome pivot_to_new_data(void *context) {
    const Following *following = context;
    Kept *kept = following->kept;
    return (kept->engine.quadratic ? follow_quadratic : follow_linear)(kept, following->data);
}

/* The pivots work in the units of the first data. If those mislead them beyond mending, the full
 * crossover chooses new ones. */
static Outcome follow_change(Following *following) {
    Kept *kept = following->kept;
    Run *run = kept->run;
    const NewData *data = following->data;
    if (data->parts & PART_COST)
        normalise_cost(&kept->normalised, &data->model);
    if (data->parts & PART_BOUNDS) {
        normalise_bounds(&kept->normalised, &data->model);
        let_go_of_vanished_bounds(kept);
    }
    kept->certificate.status = CRO_INACCURATE;
    kept->verdict.reducible = false;
    Forecast forecast;
    Outcome outcome =
        run_within_budget(run,
                          budget_while_promising(&forecast, run, &kept->normalised.model,
                                                 &kept->alternative, FROM_OLD_VERTEX),
                          pivot_to_new_data, following);
    /* The simplex method meets a conflict between two pivots, so its basis is whole. */
    const bool has_conflict = kept->certificate.status == CRO_INFEASIBLE && !kept->engine.quadratic;
    if (outcome != OUTCOME_DONE && !has_conflict)
        return outcome;
    following->evidence = (Evidence){
        .engine = &kept->engine,
        .suspect = has_conflict ? suspect_in_ray(&kept->certificate, &kept->basic) : NONE};
    for (Int j = 0; j < kept->model.n; j++)
        following->evidence.on_lines |= kept->point.pinned[j];
    point_assign(&kept->verified, &kept->basic, &kept->model);
    outcome = verify_and_mend(run, &kept->normalised, &kept->settings, &following->evidence,
                              &kept->verified, &kept->verdict);
    if (outcome != OUTCOME_DONE)
        return OUTCOME_UNVERIFIED;
    if (kept->verdict.status == CRO_UNBOUNDED || kept->verdict.reducible)
        return OUTCOME_RAY; /* the full crossover completes such proofs */
    Model interpreted = kept->interpreted;
    interpreted.cost = data->model.cost;
    interpreted.lower = data->model.lower;
    interpreted.upper = data->model.upper;
    outcome = conclude(run, &interpreted, &kept->normalised, &kept->settings, &kept->verified, NULL,
                       &kept->verdict);
    Interpretation of_new_data = kept->interpretation;
    of_new_data.given = &data->model;
    return outcome == OUTCOME_DONE && interpretation_map_back(run, &of_new_data, &kept->verdict,
                                                              kept->settings.tolerance)
               ? OUTCOME_DONE
               : OUTCOME_UNVERIFIED;
}

/* The conclusion may have found more constraints independent than the engine holds. */
static unsigned outdated_by_following(const Following *following) {
    const Kept *kept = following->kept;
    if (following->evidence.engine_used)
        return PART_FACTORS | PART_SET;
    for (Int k = 0; kept->engine.quadratic && k < kept->engine.kkt.pairs; k++)
        if (kept->engine.kkt.held[k] != is_held(&kept->verdict.point, k))
            return PART_SET;
    return 0;
}

bool active_rows_are_unrelated(Run *run, const Kept *kept, const Sparse *rows) {
    const Model *model = &kept->model;
    const Scope scope = scope_open(run);
    const Real *x = kept->point.value;
    Real *change = NEW_ZEROED(run, Real, model->n);
    Int active = 0, unrelated = 0;
    for (Int i = 0; i < model->m; i++) {
        if (!is_held(&kept->point, model->n + i))
            continue;
        add_line(change, rows, i, 1);
        add_line(change, &model->rows, i, -1);
        Real changed_terms = 0;
        for (int side = 0; side < 2; side++) {
            const Sparse *own = side ? rows : &model->rows;
            FOR_ENTRIES (e, own, i) {
                changed_terms += real_abs(change[own->index[e]] * x[own->index[e]]);
                change[own->index[e]] = 0;
            }
        }
        active++;
        unrelated += changed_terms > line_dot_size(&model->rows, i, x) / 2;
    }
    scope_close(run, scope);
    return unrelated > 1 + active / 2;
}

Verdict find_updated_vertex(Kept *kept, const NewData *data, unsigned *outdated) {
    Run *run = kept->run;
    Settings settings = kept->settings;
    if (data->parts == 0) {
        *outdated = kept->outdated;
        return (Verdict){.status = CRO_SUCCESS, .point = kept->point, .accuracy = kept->accuracy};
    }
    if (solve_densely(&kept->dense, run, &data->model, &kept->point, settings.tolerance,
                      &kept->verdict) == OUTCOME_DONE) {
        *outdated = kept->outdated | data->parts | PART_FACTORS | PART_SET;
        return kept->verdict;
    }
    settings.from_scratch = data->change == UNRELATED_MATRICES;
    if (!settings.from_scratch)
        kept_prepare(kept, PARTS_FOR_UPDATE);
    if (!settings.from_scratch && can_follow(kept, data)) {
        Following following = {.kept = kept, .data = data};
        kept->outdated |= data->parts | PART_FACTORS; /* unless the update is kept */
        route_add_step(&run->route, "kept basis");
        const Outcome outcome = follow_change(&following);
        route_end_attempt(&run->route, outcome);
        if (outcome == OUTCOME_DONE) {
            *outdated = outdated_by_following(&following);
            return kept->verdict;
        }
        /* Pivots that ran out would do no better in the full crossover. */
        settings.from_scratch = outcome != OUTCOME_RAY && outcome != OUTCOME_UNVERIFIED;
    }
    *outdated = ALL_PARTS;
    const Point start = settings.from_scratch ? point_create(run, &data->model) : kept->point;
    return find_vertex(run, &data->model, &start, &settings);
}

void keep_updated_vertex(Kept *kept, const NewData *data, const Verdict *verdict,
                         unsigned outdated) {
    Model *model = &kept->model;
    const size_t size = (size_t)(model->n + model->m) * sizeof(Real);
    if (data->parts & PART_COST)
        memmove(model->cost, data->model.cost, (size_t)model->n * sizeof(Real));
    if (data->parts & PART_BOUNDS) {
        memmove(model->lower, data->model.lower, size);
        memmove(model->upper, data->model.upper, size);
    }
    if (data->parts != 0)
        point_assign(&kept->point, &verdict->point, model);
    kept->accuracy = verdict->accuracy;
    kept->outdated = outdated;
}
