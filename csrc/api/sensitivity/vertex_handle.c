#include "api/sensitivity/vertex_handle.h"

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
    if (!vertex || vertex->signature != VERTEX_SIGNATURE)
        return refuse_call(CRO_BAD_INPUT, "vertex is not one from cro_vertex_create", result);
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
        pool_trim(idle, false);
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
