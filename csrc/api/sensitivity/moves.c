/* The functions of cro_sensitivity.h that make a vertex, move it and end it. */
#include "api/check_arguments.h"
#include "api/huge_bounds.h"
#include "api/no_solution.h"
#include "api/report.h"
#include "api/sensitivity/vertex_handle.h"
#include "sensitivity/acceptance.h"
#include "sensitivity/update.h"

#include <stdlib.h>

static void *own_copy(Run *run, const void *array, int64_t count, size_t size) {
    void *copy = run_allocate(run, count, size, !array, __func__);
    return array ? memcpy(copy, array, (size_t)count * size) : copy;
}

static void own_matrix(Run *run, MatrixArguments *matrix, Int rows) {
    matrix->value = own_copy(run, matrix->value, matrix->entries, sizeof(rpc_));
    matrix->column = own_copy(run, matrix->column, matrix->entries, sizeof(ipc_));
    matrix->start =
        matrix->entries > 0 ? own_copy(run, matrix->start, rows + 1, sizeof(ipc_)) : NULL;
}

/* Checks the problem, and makes it the side's. */
static Model own_problem(KeptCall *call, Arguments problem) {
    Run *run = call->run;
    check_problem(run, &problem);
    own_matrix(run, &problem.H, problem.n);
    own_matrix(run, &problem.A, problem.m);
    problem.g = own_copy(run, problem.g, problem.n, sizeof(rpc_));
    problem.c_l = own_copy(run, problem.c_l, problem.m, sizeof(rpc_));
    problem.c_u = own_copy(run, problem.c_u, problem.m, sizeof(rpc_));
    problem.x_l = own_copy(run, problem.x_l, problem.n, sizeof(rpc_));
    problem.x_u = own_copy(run, problem.x_u, problem.n, sizeof(rpc_));
    call->side->problem = problem;
    return load_model(run, &problem, load_rows(run, &problem), true);
}

static Arguments arrays_of(const Model *model, const struct cro_vertex_point *point) {
    return (Arguments){.n = model->n,
                       .m = model->m,
                       .x = point->x,
                       .c = point->c,
                       .y = point->y,
                       .z = point->z,
                       .x_stat = point->x_stat,
                       .c_stat = point->c_stat};
}

static Point load_vertex(Run *run, const Model *model, const struct cro_vertex_point *given) {
    const Int n = model->n;
    Arguments arrays = arrays_of(model, given);
    arrays.c = given->y; /* it is not read, and may be NULL */
    const Known all = {true, true, true};
    check_point(run, &arrays, all);
    const Point point = load_point(run, &arrays, model, all);
    for (Int k = 0; k < n + model->m; k++) {
        const ipc_ status = k < n ? given->x_stat[k] : given->c_stat[k - n];
        if (status < -DEPENDENT || status > DEPENDENT)
            run_fail(run, CRO_BAD_INPUT, "%s = %lld is not a status",
                     name_entry(run, n, k, "x_stat", "c_stat").text, (long long)status);
        point.status[k] = (Status)status;
        point.pinned[k] = k < n && given->x_pinned && given->x_pinned[k];
    }
    return point;
}

static void describe_kept(KeptCall *call) {
    const Kept *kept = &call->side->kept;
    Accuracy accuracy = kept->accuracy;
    note_crossed_bounds(&call->side->problem, &kept->point, &accuracy);
    describe_end(&kept->model, &kept->point, &accuracy, &call->result);
    call->side->objective = call->result.objective;
}

typedef struct {
    ipc_ n, m;
    const struct cro_vertex_data *data;
} GivenProblem;

static void create_job(KeptCall *call) {
    Run *run = call->run;
    Kept *kept = &call->side->kept;
    const GivenProblem *given = call->input;
    struct cro_vertex_data data;
    struct cro_vertex_point point;
    adopt_struct(run, "problem", given->data, &data, sizeof data);
    adopt_struct(run, "point", call->output, &point, sizeof point);
    run->first_index = call->vertex->first_index = call->options.f_indexing != 0;
    Arguments problem = {
        .n = given->n,
        .m = given->m,
        .infinity = (rpc_)(call->options.infinity > 0 ? call->options.infinity : DEFAULT_INFINITY)};
    overlay_data(run, &problem, &data);
    const Model model = own_problem(call, problem);
    const Point vertex = load_vertex(run, &model, &point);
    kept->settings = default_settings();
    if (call->options.tolerance > 0)
        kept->settings.tolerance = (Real)call->options.tolerance;
    kept_adopt(kept, &model, &vertex);
    accept_kept_point(kept);
    describe_kept(call);
}

int cro_vertex_create(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result, ipc_ n, ipc_ m,
                      const struct cro_vertex_data *problem, const struct cro_vertex_point *point) {
    KeptCall call = {.job = create_job,
                     .given_options = options,
                     .input = &(GivenProblem){n, m, problem},
                     .output = point};
    struct cro_vertex *made = vertex ? malloc(sizeof *made) : NULL;
    if (made) {
        memset(made, 0, sizeof *made);
        made->signature = VERTEX_SIGNATURE;
    }
    const int status =
        made ? run_on_vertex(made, true, &call, result)
             : refuse_call(vertex ? CRO_NO_MEMORY : CRO_BAD_INPUT,
                           vertex ? "out of memory: a vertex needs a handle" : "vertex is NULL",
                           result);
    if (status != CRO_SUCCESS)
        cro_vertex_destroy(made);
    if (vertex)
        *vertex = status == CRO_SUCCESS ? made : NULL;
    return status;
}

void cro_vertex_destroy(struct cro_vertex *vertex) {
    if (!vertex || vertex->signature != VERTEX_SIGNATURE)
        return;
    pool_drain(&vertex->sides[0].pool);
    pool_drain(&vertex->sides[1].pool);
    vertex->signature = 0;
    free(vertex);
}

static bool differ(const Real *one, const Real *other, Int count) {
    return memcmp((const void *)one, (const void *)other, (size_t)count * sizeof *one) != 0;
}

static NewData with_new_vectors(Run *run, const Model *model, const Arguments *problem,
                                const struct cro_vertex_data *data) {
    NewData changed = {*model, 0};
    Model *next = &changed.model;
    check_vectors(run, problem);
    if (data->g) {
        next->cost = NEW(run, Real, model->n);
        load_numbers(next->cost, problem->g, model->n);
        changed.parts |= differ(next->cost, model->cost, model->n) ? PART_COST : 0;
    }
    if (data->x_l || data->c_l || data->x_u || data->c_u) {
        next->lower = load_bounds(run, problem, problem->x_l, problem->c_l);
        next->upper = load_bounds(run, problem, problem->x_u, problem->c_u);
        if (differ(next->lower, model->lower, model->n + model->m) ||
            differ(next->upper, model->upper, model->n + model->m))
            changed.parts |= PART_BOUNDS;
    }
    return changed;
}

static void replace_vector(const rpc_ *own, const rpc_ *given, Int count) {
    if (given)
        COPY((rpc_ *)own, given, count);
}

/* Gives the other side the new matrices, with the vectors and the point as they are. */
static void take_new_matrices(KeptCall *call, const Side *before,
                              const struct cro_vertex_data *data) {
    Arguments problem = before->problem;
    const struct cro_vertex_data matrices = {.h_ne = data->h_ne,
                                             .H_val = data->H_val,
                                             .H_col = data->H_col,
                                             .H_ptr = data->H_ptr,
                                             .a_ne = data->a_ne,
                                             .A_val = data->A_val,
                                             .A_col = data->A_col,
                                             .A_ptr = data->A_ptr};
    overlay_data(call->run, &problem, &matrices);
    const Model model = own_problem(call, problem);
    const Point point = point_copy(call->run, &before->kept.point, &model);
    call->side->kept.settings = before->kept.settings;
    kept_adopt(&call->side->kept, &model, &point);
}

static void update_job(KeptCall *call) {
    Run *run = call->run;
    Side *side = call->side;
    const Side *before = &call->vertex->sides[call->vertex->current];
    struct cro_vertex_data data;
    struct cro_vertex_point point;
    adopt_struct(run, "data", call->input, &data, sizeof data);
    adopt_struct(run, "point", call->output, &point, sizeof point);
    run_keep_last_point(run, before->kept.point.value, before->problem.n, call->options.last_x);
    const bool new_matrices = side != before;
    if (new_matrices)
        take_new_matrices(call, before, &data);
    kept_prepare(&side->kept, PARTS_FOR_UPDATE);
    Arguments problem = side->problem;
    overlay_data(run, &problem, &data);
    NewData changed = with_new_vectors(run, &side->kept.model, &problem, &data);
    if (new_matrices)
        changed.parts = PART_COST | PART_BOUNDS;
    unsigned outdated;
    const Verdict verdict = find_updated_vertex(&side->kept, &changed, &outdated);
    if (verdict.status != CRO_SUCCESS)
        report_no_solution(run, &problem, &changed.model, &verdict, &call->options);

    describe_start(before->objective, before->kept.accuracy.errors, &call->result);
    keep_updated_vertex(&side->kept, &changed, &verdict, outdated);
    replace_vector(side->problem.g, data.g, problem.n);
    replace_vector(side->problem.x_l, data.x_l, problem.n);
    replace_vector(side->problem.x_u, data.x_u, problem.n);
    replace_vector(side->problem.c_l, data.c_l, problem.m);
    replace_vector(side->problem.c_u, data.c_u, problem.m);
    describe_kept(call);
    const Arguments arrays = arrays_of(&side->kept.model, &point);
    store_point(&arrays, &side->kept.point, point.x_pinned);
}

static bool gives_matrices(const struct cro_vertex_data *given) {
    struct cro_vertex_data data = {0};
    if (given)
        memcpy(&data, given, given->size < sizeof data ? given->size : sizeof data);
    return data.H_ptr || data.h_ne != 0 || data.A_ptr || data.a_ne != 0;
}

int cro_vertex_update(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result, const struct cro_vertex_data *data,
                      const struct cro_vertex_point *point) {
    KeptCall call = {.job = update_job, .given_options = options, .input = data, .output = point};
    return run_on_vertex(vertex, gives_matrices(data), &call, result);
}
