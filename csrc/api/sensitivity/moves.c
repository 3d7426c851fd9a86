/* The functions of cro_sensitivity.h that move a vertex. New vectors wait in the side's `next`
 * until the move has succeeded, and new matrices on the other side. */
#include "api/check_arguments.h"
#include "api/no_solution.h"
#include "api/report.h"
#include "api/sensitivity/edits.h"
#include "api/sensitivity/vertex_handle.h"
#include "sensitivity/update.h"

static const Side *side_before(const KeptCall *call) {
    return &call->vertex->sides[call->vertex->current];
}

static void copy_vectors(const Arguments *to, const Arguments *from) {
    COPY((rpc_ *)to->g, from->g, from->n);
    COPY((rpc_ *)to->x_l, from->x_l, from->n);
    COPY((rpc_ *)to->x_u, from->x_u, from->n);
    COPY((rpc_ *)to->c_l, from->c_l, from->m);
    COPY((rpc_ *)to->c_u, from->c_u, from->m);
}

static bool differ(const Real *one, const Real *other, Int count) {
    return memcmp((const void *)one, (const void *)other, (size_t)count * sizeof *one) != 0;
}

/* `problem` is the side's own, or that with other vectors. */
static void move_vertex(KeptCall *call, const Arguments *problem, const NewData *data) {
    Run *run = call->run;
    Side *side = call->side;
    const Side *before = side_before(call);
    struct cro_vertex_point point;
    adopt_struct(run, "point", call->output, &point, sizeof point);
    run_keep_last_point(run, side->kept.point.value, problem->n, call->options.last_x);
    unsigned outdated;
    const Verdict verdict = find_updated_vertex(&side->kept, data, &outdated);
    if (verdict.status != CRO_SUCCESS)
        report_no_solution(run, problem, &data->model, &verdict, &call->options);
    describe_start(before->objective, before->kept.accuracy.errors, &call->result);
    keep_updated_vertex(&side->kept, data, &verdict, outdated);
    if (problem == &side->next) {
        const Arguments old = side->problem;
        side->problem = side->next;
        side->next = old;
    }
    deliver_vertex(call, &point);
}

static void move_to_next_vectors(KeptCall *call) {
    Side *side = call->side;
    const Arguments *next = &side->next;
    const Model *model = &side->kept.model;
    const Int size = model->n + model->m;
    NewData data = {side->next_model, 0, SAME_MATRICES};
    check_vectors(call->run, next);
    load_vectors(&data.model, next);
    if (differ(data.model.cost, model->cost, model->n))
        data.parts |= PART_COST;
    if (differ(data.model.lower, model->lower, size) ||
        differ(data.model.upper, model->upper, size))
        data.parts |= PART_BOUNDS;
    move_vertex(call, next, &data);
}

/* A new row starts inactive, and a new variable on its bound nearest to zero.
 * `origin` is NULL if the entries are the same. */
static Point carried_point(Run *run, const Model *model, const Point *old, const Int *origin) {
    Point point = point_create(run, model);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Int from = origin ? origin[k] : k;
        if (from != NONE) {
            point.value[k] = old->value[from];
            point.dual[k] = old->dual[from];
            point.status[k] = old->status[from];
            point.pinned[k] = old->pinned[from];
        } else if (k < model->n) {
            point.status[k] = nearer_side(model, k, 0);
            point.value[k] =
                point.status[k] == INACTIVE ? 0 : active_bound(model, k, point.status[k]);
        }
    }
    return point;
}

/* Whether H has new values, and whether A has any among its old rows and columns. */
typedef struct {
    bool in_H, in_A;
} Changes;

/* The problem is checked, and its arrays are our own. */
static void move_to_new_matrices(KeptCall *call, Arguments problem, const Int *origin,
                                 Changes changes) {
    const Kept *before = &side_before(call)->kept;
    Kept *kept = &call->side->kept;
    const Model model = adopt_problem(call, problem);
    const Point point = carried_point(call->run, &model, &before->point, origin);
    kept_adopt(kept, &model, &point);
    kept_inherit(kept, before, origin, !changes.in_A);
    kept->is_convex = !changes.in_H && before->is_convex;
    const bool unrelated =
        !origin && changes.in_A && active_rows_are_unrelated(call->run, before, &model.rows);
    const NewData data = {model, PART_COST | PART_BOUNDS,
                          unrelated ? UNRELATED_MATRICES : NEW_MATRICES};
    move_vertex(call, &call->side->problem, &data);
}

static bool gives_hessian(const struct cro_vertex_data *data) {
    return data->H_ptr || data->h_ne != 0;
}

static bool gives_rows(const struct cro_vertex_data *data) {
    return data->A_ptr || data->a_ne != 0;
}

static void update_job(KeptCall *call) {
    Run *run = call->run;
    struct cro_vertex_data data;
    run_await_last_point(run);
    adopt_struct(run, "data", call->input, &data, sizeof data);
    Arguments problem = side_before(call)->problem;
    overlay_data(run, &problem, &data);
    if (call->side == side_before(call)) {
        copy_vectors(&call->side->next, &problem);
        move_to_next_vectors(call);
    } else {
        check_problem(run, &problem);
        move_to_new_matrices(call, own_problem(run, problem), NULL,
                             (Changes){gives_hessian(&data), gives_rows(&data)});
    }
}

static void edit_job(KeptCall *call) {
    Run *run = call->run;
    const Side *before = side_before(call);
    struct cro_vertex_edits edits;
    run_await_last_point(run);
    adopt_struct(run, "edits", call->input, &edits, sizeof edits);
    if (call->side == before) {
        copy_vectors(&before->next, &before->problem);
        edit_vectors(run, &before->next, &edits);
        move_to_next_vectors(call);
    } else {
        Int *origin;
        Arguments problem =
            edited_problem(run, &before->problem, &before->kept.model, &edits, &origin);
        check_problem(run, &problem);
        move_to_new_matrices(
            call, problem, origin,
            (Changes){edits.H.count > 0, sets_old_entries(run, &before->problem, &edits.A)});
    }
}

/* As far as both structs go. The job checks the rest. */
static void peek_at_struct(void *copy, const void *given, size_t size) {
    const size_t given_size = given ? *(const size_t *)given : 0;
    memset(copy, 0, size);
    if (given)
        memcpy(copy, given, given_size < size ? given_size : size);
}

int cro_vertex_update(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result, const struct cro_vertex_data *data,
                      const struct cro_vertex_point *point) {
    KeptCall call = {.job = update_job, .given_options = options, .input = data, .output = point};
    struct cro_vertex_data own;
    peek_at_struct(&own, data, sizeof own);
    return run_on_vertex(vertex, gives_hessian(&own) || gives_rows(&own), &call, result);
}

int cro_vertex_edit(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                    struct cro_vertex_result *result, const struct cro_vertex_edits *edits,
                    const struct cro_vertex_point *point) {
    KeptCall call = {.job = edit_job, .given_options = options, .input = edits, .output = point};
    struct cro_vertex_edits own;
    peek_at_struct(&own, edits, sizeof own);
    return run_on_vertex(vertex, edits_matrices(&own), &call, result);
}
