#include "sensitivity/lexicographic.h"

#include "crossover/vertex.h"
#include "sensitivity/faces.h"

static void shrink_to_optimal_face(const Face *face, const Point *vertex) {
    const Model *model = &face->model;
    for (Int k = 0; k < face->count; k++) {
        if (vertex->dual[k] != 0) {
            face->lower[k] = face->upper[k] = number_at(face, vertex, k);
            model->lower[k] = model->upper[k] = active_bound(model, k, vertex->status[k]);
        }
    }
}

/* A slight multiplier makes sure that the crossover takes an entry for active, whatever the
 * rounding of its value. */
static void mark_active_entries(const Kept *kept, Point *point) {
    const Model *model = &kept->model;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real value = point->value[k];
        const int sign = (value == model->lower[k]) - (value == model->upper[k]);
        if (point->dual[k] == 0)
            point->dual[k] = sign * DEFAULT_TOLERANCE * unit_of_dual(&kept->normalised, k);
    }
}

/* The crossover leaves a vertex where it is, and gives it a basic set for the first objective. */
static Verdict as_vertex_of_problem(const Kept *kept, const Point *best, const Real *costs,
                                    Int count) {
    const Model *model = &kept->model;
    const Verdict verdict = find_vertex(kept->run, model, best, &kept->settings);
    bool stayed = verdict.status == CRO_SUCCESS;
    for (const Real *cost = costs; stayed && cost < costs + (ptrdiff_t)count * model->n;
         cost += model->n) {
        Real change = 0, terms = 0;
        for (Int j = 0; j < model->n; j++) {
            change += cost[j] * (verdict.point.value[j] - best->value[j]);
            terms +=
                real_abs(cost[j]) * (real_abs(best->value[j]) + real_abs(kept->point.value[j]));
        }
        stayed = real_abs(change) <= kept->settings.tolerance * terms;
    }
    if (!stayed)
        run_fail(kept->run, CRO_INACCURATE,
                 "the set of solutions hangs on the last digits of the data");
    return verdict;
}

Verdict find_lexicographic_vertex(const Kept *kept, const Real *costs, Int count) {
    Run *run = kept->run;
    const Int n = kept->model.n;
    const Face face = face_of_solutions(kept, 0);
    Point best = point_copy(run, &kept->point, &kept->model);
    Adjustment adjusted = {0};
    for (Int rank = 0; rank < count; rank++) {
        const Scope scope = scope_open(run);
        for (Int j = 0; j < n; j++)
            face.model.cost[j] = is_fixed(&face.model, j) ? 0 : costs[(ptrdiff_t)rank * n + j];
        Verdict verdict = solve_face(kept, &face);
        for (Int k = 0; k < face.count; k++)
            best.value[k] = number_at(&face, &verdict.point, k);
        if (verdict.status == CRO_UNBOUNDED) {
            verdict.point = best;
            return verdict;
        }
        if (verdict.accuracy.adjusted.entry < face.count)
            note_adjustment(&adjusted, verdict.accuracy.adjusted);
        shrink_to_optimal_face(&face, &verdict.point);
        scope_close(run, scope);
    }
    mark_active_entries(kept, &best);
    Verdict verdict = as_vertex_of_problem(kept, &best, costs, count);
    note_adjustment(&verdict.accuracy.adjusted, adjusted);
    return verdict;
}
