/* The function of cro_vertex.h. */
#include "api/check_arguments.h"
#include "api/handle.h"
#include "api/huge_bounds.h"
#include "api/no_solution.h"
#include "api/report.h"
#include "crossover/vertex.h"

typedef struct {
    Arguments arguments;
    ipc_ *x_pinned;
    bool bad_handle, describes;
    const struct cro_vertex_options *given_options;
    struct cro_vertex_options options;
    struct cro_vertex_result result;
} VertexCall;

static void vertex_job(Run *run, void *context) {
    VertexCall *call = context;
    const struct cro_vertex_options *options = &call->options;
    if (call->bad_handle)
        run_fail(run, CRO_BAD_INPUT, "data is not a handle from cro_initialize");
    adopt_options(run, call->given_options, &call->options);
    run->first_index = options->f_indexing != 0;
    Arguments *arguments = &call->arguments;
    arguments->infinity = (rpc_)(options->infinity > 0 ? options->infinity : DEFAULT_INFINITY);
    check_problem(run, arguments);
    const bool with_x = !options->x_unknown;
    const Known known = {with_x, with_x && !options->y_unknown, with_x && !options->z_unknown};
    check_point(run, arguments, known);

    const Model model = load_model(run, arguments, load_rows(run, arguments), true);
    Point point = load_point(run, arguments, &model, known);
    run_keep_last_point(run, point.value, model.n, options->last_x);
    for (Int j = 0; known.y && !known.z && j < model.n; j++)
        point.dual[j] = reduced_cost(&model, &point, j);
    if (call->describes)
        describe_start((double)objective_value(&model, point.value),
                       measure_errors(run, &model, &point), &call->result);

    Settings settings = default_settings();
    settings.from_scratch = !known.x;
    settings.without_presolve = options->no_presolve != 0;
    if (options->tolerance > 0)
        settings.tolerance = (Real)options->tolerance;
    Verdict vertex = find_vertex(run, &model, &point, &settings);
    if (vertex.status != CRO_SUCCESS)
        report_no_solution(run, arguments, &model, &vertex, options);

    note_crossed_bounds(arguments, &vertex.point, &vertex.accuracy);
    describe_end(&model, &vertex.point, &vertex.accuracy, &call->result);
    store_point(arguments, &vertex.point, call->x_pinned);
}

int cro_find_vertex(void **data, const struct cro_vertex_options *options,
                    struct cro_vertex_result *result, ipc_ n, ipc_ m, ipc_ h_ne, const rpc_ H_val[],
                    const ipc_ H_col[], const ipc_ H_ptr[], ipc_ a_ne, const rpc_ A_val[],
                    const ipc_ A_col[], const ipc_ A_ptr[], const rpc_ g[], const rpc_ c_l[],
                    const rpc_ c_u[], const rpc_ x_l[], const rpc_ x_u[], rpc_ x[], rpc_ c[],
                    rpc_ y[], rpc_ z[], ipc_ x_stat[], ipc_ c_stat[], ipc_ x_pinned[]) {
    Handle temporary = {0}, *kept = handle_of(data), *handle = kept ? kept : &temporary;
    VertexCall call = {.arguments = ARGUMENTS_BY_NAME,
                       .x_pinned = x_pinned,
                       .bad_handle = data && !kept,
                       .describes = result != NULL,
                       .given_options = options};
    run_start(&handle->run, &handle->pool, false);
    run_job(&handle->run, vertex_job, &call);
    pool_drain(&temporary.pool);
    deliver_result(&handle->run, &call.result, result);
    return handle->run.status;
}
