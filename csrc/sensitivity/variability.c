#include "sensitivity/variability.h"

#include "sensitivity/faces.h"
#include "sensitivity/update.h"

typedef struct {
    Face face;
    Kept walker;
    Real *end[2]; /* by entry: the least and the greatest so far */
    bool *moves;  /* false where the equalities alone fix it */
} Variability;

static void note_vertex(const Variability *found, const Verdict *verdict) {
    for (Int k = 0; k < found->face.count; k++) {
        const Real value = number_at(&found->face, &verdict->point, k);
        const Real rate =
            verdict->status == CRO_UNBOUNDED && k < found->face.model.n ? verdict->ray[k] : 0;
        found->end[0][k] = rate < 0 ? found->face.lower[k] : real_min(found->end[0][k], value);
        found->end[1][k] = rate > 0 ? found->face.upper[k] : real_max(found->end[1][k], value);
    }
}

/* A random move of all that the vertex holds, but for the equalities, shows which others can move.
 */
static void find_moving(Kept *walker, bool *moves) {
    Run *run = walker->run;
    const Model *model = &walker->model;
    kept_prepare(walker, ALL_PARTS);
    const Scope scope = scope_open(run);
    BasicSet set;
    Rates rates = kept_rates(walker, &set);
    for (Int k = 0; k < set.size; k++)
        if (set.held[k] && !is_fixed(model, k))
            rates.solution.value[k] = widen(run_random_signed(run));
    require_rates(walker, find_rates(&rates, NULL));
    for (Int k = 0; k < set.size; k++)
        moves[k] = !is_fixed(model, k) && (set.held[k] || rate_of(&rates, k) != 0);
    scope_close(run, scope);
}

static void walk_to_extreme(Variability *found, Int k, int side) {
    Kept *walker = &found->walker;
    Run *run = walker->run;
    kept_prepare(walker, PARTS_FOR_UPDATE);
    const Scope scope = scope_open(run);
    const Normalised *normalised = &walker->normalised;
    const Real weight = (side == 0 ? 1 : -1) * normalised->objective_unit / normalised->unit[k];
    Model changed = walker->model;
    changed.cost = NEW_ZEROED(run, Real, changed.n);
    if (k < changed.n)
        changed.cost[k] = weight;
    else
        FOR_ENTRIES (e, &changed.rows, k - changed.n)
            changed.cost[changed.rows.index[e]] = weight * changed.rows.value[e];
    const NewData data = {changed, PART_COST, SAME_MATRICES};
    unsigned outdated;
    const Verdict verdict = find_updated_vertex(walker, &data, &outdated);
    require_face(run, &verdict);
    note_vertex(found, &verdict);
    if (verdict.status == CRO_SUCCESS)
        keep_updated_vertex(walker, &data, &verdict, outdated);
    else
        found->end[side][k] = side == 0 ? found->face.lower[k] : found->face.upper[k];
    scope_close(run, scope);
}

Interval *find_variability(Kept *kept, const Selected *selected, Real gap) {
    Run *run = kept->run;
    const Scope lasting = run->lasting;
    const unsigned outdated = kept->outdated;
    Interval *intervals = NEW(run, Interval, selected->count);
    Variability found = {
        face_of_solutions(kept, gap), {.run = run, .settings = kept->settings}, {NULL}, NULL};
    const Face *face = &found.face;
    for (int side = 0; side < 2; side++)
        found.end[side] = dense_copy(run, face->own, face->count);
    found.moves = NEW(run, bool, face->model.n + face->model.m);
    const Verdict first = solve_face(kept, face);
    note_vertex(&found, &first);

    kept->outdated =
        ALL_PARTS; /* so that after a failure, what the walker made lasting is released */
    kept_adopt(&found.walker, &face->model, &first.point);
    find_moving(&found.walker, found.moves);
    for (int side = 0; side < 2; side++) {
        for (Int place = 0; place < selected->count; place++) {
            const Int k = selected->entry[place];
            if (found.moves[k] && found.end[side][k] != (side == 0 ? face->lower : face->upper)[k])
                walk_to_extreme(&found, k, side);
        }
    }
    for (Int place = 0; place < selected->count; place++)
        intervals[place] =
            (Interval){found.end[0][selected->entry[place]], found.end[1][selected->entry[place]]};
    run->lasting = lasting;
    kept->outdated = outdated;
    return intervals;
}
