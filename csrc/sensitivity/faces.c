#include "sensitivity/faces.h"

#include "crossover/vertex.h"

/* With `rows` still to be filled. */
static Face create_face(const Kept *kept, const Real *own, Int n, Int m, int64_t entries) {
    Run *run = kept->run;
    Face face = {.model = {.n = n, .m = m, .may_have_specks = kept->model.may_have_specks},
                 .count = kept->model.n + kept->model.m,
                 .own = own,
                 .relative = is_quadratic(&kept->model) || kept->accuracy.adjusted.size > 0,
                 .lower = NEW_ZEROED(run, Real, (int64_t)n + m),
                 .upper = NEW_ZEROED(run, Real, (int64_t)n + m)};
    face.model.rows = sparse_create(run, m, n, entries);
    face.model.hessian =
        (Sparse){n, n, NEW_ZEROED(run, Int, n + 1), NEW(run, Int, n), NEW(run, Real, n)};
    face.model.cost = NEW_ZEROED(run, Real, n);
    face.model.primal_unit = face.model.dual_unit = dense_filled(run, 1, n + m);
    return face;
}

static void finish_face(Run *run, Face *face) {
    Model *model = &face->model;
    model->columns = sparse_transpose(run, &model->rows);
    model->lower = dense_copy(run, face->lower, model->n + model->m);
    model->upper = dense_copy(run, face->upper, model->n + model->m);
    for (Int k = 0; face->relative && k < face->count; k++) {
        model->lower[k] = real_min(0, model->lower[k] - face->own[k]);
        model->upper[k] = real_max(0, model->upper[k] - face->own[k]);
    }
}

static void append_entry(Sparse *rows, Int row, Int column, Real value) {
    const Int place = rows->start[row + 1]++;
    rows->index[place] = column;
    rows->value[place] = value;
}

static void start_row(Sparse *rows, Int row, const Sparse *source, Int line, Int first_column) {
    rows->start[row + 1] = rows->start[row];
    FOR_ENTRIES (e, source, line)
        append_entry(rows, row, first_column + source->index[e], source->value[e]);
}

Face face_of_solutions(const Kept *kept, Real gap) {
    const Model *model = &kept->model;
    const Point *vertex = &kept->point;
    const Int n = model->n;
    const bool widened = gap > LAST_DIGITS * objective_terms(model, vertex->value);
    Int m = model->m + widened;
    for (Int j = 0; j < n; j++)
        m += is_curved(model, j);
    Face face = create_face(kept, vertex->value, n, m, model_size(model));
    for (Int k = 0; k < face.count; k++) {
        const bool stays = vertex->dual[k] != 0 && !widened;
        face.lower[k] = stays ? active_bound(model, k, vertex->status[k]) : model->lower[k];
        face.upper[k] = stays ? face.lower[k] : model->upper[k];
    }
    Sparse *rows = &face.model.rows;
    for (Int i = 0; i < model->m; i++)
        start_row(rows, i, &model->rows, i, 0);
    for (Int j = 0, i = model->m; j < n; j++)
        if (is_curved(model, j))
            start_row(rows, i++, &model->hessian, j, 0);
    if (widened) {
        rows->start[m] = rows->start[m - 1];
        for (Int j = 0; j < n; j++)
            if (model->cost[j] != 0)
                append_entry(rows, m - 1, j, model->cost[j]);
        face.lower[n + m - 1] = -UNLIMITED;
        face.upper[n + m - 1] = gap + (face.relative ? 0 : objective_value(model, vertex->value));
    }
    finish_face(kept->run, &face);
    return face;
}

Face face_of_multipliers(const Kept *kept) {
    const Model *model = &kept->model;
    const Int n = model->n, count = n + model->m;
    Face face = create_face(kept, kept->point.dual, count, n, model_size(model));
    const Bounded signs = {NULL, face.lower, face.upper, NULL};
    for (Int k = 0; k < count; k++)
        bound_multiplier(&signs, k, kept->point.status[k], is_fixed(model, k));
    for (Int j = 0; j < n; j++) {
        start_row(&face.model.rows, j, &model->columns, j, n);
        append_entry(&face.model.rows, j, j, 1);
        face.lower[count + j] = face.upper[count + j] = face.relative ? 0 : model->cost[j];
    }
    finish_face(kept->run, &face);
    return face;
}

void require_face(Run *run, const Verdict *verdict) {
    if (verdict->status == CRO_INFEASIBLE)
        run_fail(run, CRO_INACCURATE, "the set of solutions hangs on the last digits of the data");
}

Verdict solve_face(const Kept *kept, const Face *face) {
    Settings settings = kept->settings;
    settings.from_scratch = true;
    const Point start = point_create(kept->run, &face->model);
    const Verdict verdict = find_vertex(kept->run, &face->model, &start, &settings);
    require_face(kept->run, &verdict);
    return verdict;
}

Real number_at(const Face *face, const Point *point, Int k) {
    if (point->status[k] != INACTIVE)
        return point->status[k] < 0 ? face->lower[k] : face->upper[k];
    if (!face->relative)
        return point->value[k];
    const Real sum = face->own[k] + point->value[k];
    return real_abs(sum) <= LAST_DIGITS * real_abs(face->own[k])
               ? 0
               : real_min(real_max(sum, face->lower[k]), face->upper[k]);
}
