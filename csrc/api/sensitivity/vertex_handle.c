#include "api/sensitivity/vertex_handle.h"

#include "api/huge_bounds.h"
#include "api/report.h"

static void start_kept_call(Run *run, void *context) {
    KeptCall *call = context;
    adopt_options(run, call->given_options, &call->options);
    run->first_index = call->vertex->first_index;
    call->job(call);
}

int refuse_call(int status, const char *message, struct cro_vertex_result *result) {
    Run run = {.status = status};
    struct cro_vertex_result empty = {0};
    memcpy(run.message, message, strlen(message) + 1);
    deliver_result(&run, &empty, result);
    return status;
}

int run_on_vertex(struct cro_vertex *vertex, bool afresh, KeptCall *call,
                  struct cro_vertex_result *result) {
    if (!is_vertex(vertex))
        return refuse_call(CRO_BAD_INPUT, NOT_A_VERTEX, result);
    call->vertex = vertex;
    call->side = &vertex->sides[afresh ? 1 - vertex->current : vertex->current];
    Kept *kept = &call->side->kept;
    Run *run = kept->run = call->run = &call->side->run;
    const Scope lasting = afresh ? 0 : run->lasting;
    run_start(run, &call->side->pool, false);
    run->lasting = lasting;
    run_job(run, start_kept_call, call);
    const int status = run->status;
    if (run_was_cut_short(status))
        kept->outdated = ALL_PARTS;
    if (afresh) {
        vertex->current = status == CRO_SUCCESS ? 1 - vertex->current : vertex->current;
        Pool *idle = &vertex->sides[1 - vertex->current].pool;
        pool_release_since(idle, 0);
        pool_trim(idle, true);
    }
    deliver_result(run, &call->result, result);
    return status;
}

static MatrixArguments matrix_of(Run *run, int64_t entries, const rpc_ *value, const ipc_ *column,
                                 const ipc_ *start) {
    if (entries != (ipc_)entries)
        run_fail(run, CRO_BAD_INPUT, "%lld entries are more than the index type can count",
                 (long long)entries);
    return (MatrixArguments){(ipc_)entries, value, column, start, false};
}

void overlay_data(Run *run, Arguments *problem, const struct cro_vertex_data *data) {
    problem->g = data->g ? data->g : problem->g;
    problem->c_l = data->c_l ? data->c_l : problem->c_l;
    problem->c_u = data->c_u ? data->c_u : problem->c_u;
    problem->x_l = data->x_l ? data->x_l : problem->x_l;
    problem->x_u = data->x_u ? data->x_u : problem->x_u;
    if (data->H_ptr || data->h_ne != 0)
        problem->H = matrix_of(run, data->h_ne, data->H_val, data->H_col, data->H_ptr);
    if (data->A_ptr || data->a_ne != 0)
        problem->A = matrix_of(run, data->a_ne, data->A_val, data->A_col, data->A_ptr);
}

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

static Arguments own_vectors(Run *run, Arguments problem) {
    problem.g = own_copy(run, problem.g, problem.n, sizeof(rpc_));
    problem.c_l = own_copy(run, problem.c_l, problem.m, sizeof(rpc_));
    problem.c_u = own_copy(run, problem.c_u, problem.m, sizeof(rpc_));
    problem.x_l = own_copy(run, problem.x_l, problem.n, sizeof(rpc_));
    problem.x_u = own_copy(run, problem.x_u, problem.n, sizeof(rpc_));
    return problem;
}

Arguments own_problem(Run *run, Arguments problem) {
    own_matrix(run, &problem.H, problem.n);
    own_matrix(run, &problem.A, problem.m);
    return own_vectors(run, problem);
}

Model adopt_problem(KeptCall *call, Arguments problem) {
    Run *run = call->run;
    Side *side = call->side;
    const Model model = side->next_model =
        load_model(run, &problem, load_rows(run, &problem), true);
    side->problem = problem;
    side->next = own_vectors(run, problem);
    side->next_model.cost = NEW(run, Real, model.n);
    side->next_model.lower = NEW(run, Real, model.n + model.m);
    side->next_model.upper = NEW(run, Real, model.n + model.m);
    return model;
}

Arguments arrays_of(const Model *model, const struct cro_vertex_point *point) {
    return (Arguments){.n = model->n,
                       .m = model->m,
                       .x = point->x,
                       .c = point->c,
                       .y = point->y,
                       .z = point->z,
                       .x_stat = point->x_stat,
                       .c_stat = point->c_stat};
}

void deliver_vertex(KeptCall *call, const struct cro_vertex_point *point) {
    const Kept *kept = &call->side->kept;
    Accuracy accuracy = kept->accuracy;
    note_crossed_bounds(&call->side->problem, &kept->point, &accuracy);
    describe_end(&kept->model, &kept->point, &accuracy, &call->result);
    call->side->objective = call->result.objective;
    if (point) {
        const Arguments arrays = arrays_of(&kept->model, point);
        store_point(&arrays, &kept->point, point->x_pinned);
    }
}
