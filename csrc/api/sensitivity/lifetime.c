/* The functions of cro_sensitivity.h that make a vertex, copy it and end it. */
#include "api/check_arguments.h"
#include "api/no_solution.h"
#include "api/report.h"
#include "api/sensitivity/vertex_handle.h"
#include "crossover/vertex.h"
#include "sensitivity/acceptance.h"

#include <stdlib.h>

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

typedef struct {
    ipc_ n, m;
    const struct cro_vertex_data *data;
} GivenProblem;

static Model adopt_given_problem(KeptCall *call) {
    Run *run = call->run;
    const GivenProblem *given = call->input;
    Settings *settings = &call->side->kept.settings;
    struct cro_vertex_data data;
    adopt_struct(run, "problem", given->data, &data, sizeof data);
    run->first_index = call->vertex->first_index = call->options.f_indexing != 0;
    Arguments problem = {
        .n = given->n,
        .m = given->m,
        .infinity = (rpc_)(call->options.infinity > 0 ? call->options.infinity : DEFAULT_INFINITY)};
    overlay_data(run, &problem, &data);
    check_problem(run, &problem);
    *settings = default_settings();
    if (call->options.tolerance > 0)
        settings->tolerance = (Real)call->options.tolerance;
    return adopt_problem(call, own_problem(run, problem));
}

static void create_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    struct cro_vertex_point point;
    adopt_struct(call->run, "point", call->output, &point, sizeof point);
    const Model model = adopt_given_problem(call);
    const Point vertex = load_vertex(call->run, &model, &point);
    kept_adopt(kept, &model, &vertex);
    accept_kept_point(kept);
    deliver_vertex(call, NULL);
}

static void solve_job(KeptCall *call) {
    Run *run = call->run;
    Kept *kept = &call->side->kept;
    struct cro_vertex_point point;
    adopt_struct(run, "point", call->output, &point, sizeof point);
    const Model model = adopt_given_problem(call);
    const Point start = point_create(run, &model);
    kept_adopt(kept, &model, &start);
    run_keep_last_point(run, start.value, model.n, call->options.last_x);
    describe_start(0, measure_errors(run, &model, &start), &call->result);
    Settings settings = kept->settings;
    settings.from_scratch = true;
    settings.without_presolve = call->options.no_presolve != 0;
    const Verdict verdict = find_vertex(run, &model, &start, &settings);
    if (verdict.status != CRO_SUCCESS)
        report_no_solution(run, &call->side->problem, &model, &verdict, &call->options);
    point_assign(&kept->point, &verdict.point, &model);
    kept->accuracy = verdict.accuracy;
    deliver_vertex(call, &point);
}

static void copy_job(KeptCall *call) {
    Run *run = call->run;
    const struct cro_vertex *original = call->input;
    const Side *from = &original->sides[original->current];
    Kept *kept = &call->side->kept;
    run->first_index = call->vertex->first_index = original->first_index;
    const Model model = adopt_problem(call, own_problem(run, from->problem));
    const Point point = point_copy(run, &from->kept.point, &model);
    kept_adopt(kept, &model, &point);
    kept->settings = from->kept.settings;
    kept->accuracy = from->kept.accuracy;
    kept->needs_specks = from->kept.needs_specks;
    kept->is_convex = from->kept.is_convex;
    deliver_vertex(call, NULL);
}

static int run_on_new_vertex(struct cro_vertex **vertex, KeptCall *call,
                             struct cro_vertex_result *result) {
    if (!vertex)
        return refuse_call(CRO_BAD_INPUT, "vertex is NULL", result);
    struct cro_vertex *made = *vertex = malloc(sizeof *made);
    if (!made)
        return refuse_call(CRO_NO_MEMORY, "out of memory: a vertex needs a handle", result);
    memset(made, 0, sizeof *made);
    made->signature = VERTEX_SIGNATURE;
    const int status = run_on_vertex(made, true, call, result);
    if (status != CRO_SUCCESS) {
        cro_vertex_destroy(made);
        *vertex = NULL;
    }
    return status;
}

int cro_vertex_create(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result, ipc_ n, ipc_ m,
                      const struct cro_vertex_data *problem, const struct cro_vertex_point *point) {
    KeptCall call = {.job = create_job,
                     .given_options = options,
                     .input = &(GivenProblem){n, m, problem},
                     .output = point};
    return run_on_new_vertex(vertex, &call, result);
}

int cro_vertex_solve(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                     struct cro_vertex_result *result, ipc_ n, ipc_ m,
                     const struct cro_vertex_data *problem, const struct cro_vertex_point *point) {
    KeptCall call = {.job = solve_job,
                     .given_options = options,
                     .input = &(GivenProblem){n, m, problem},
                     .output = point};
    return run_on_new_vertex(vertex, &call, result);
}

int cro_vertex_copy(struct cro_vertex **copy, const struct cro_vertex *vertex,
                    struct cro_vertex_result *result) {
    if (is_vertex(vertex))
        return run_on_new_vertex(copy, &(KeptCall){.job = copy_job, .input = vertex}, result);
    if (copy)
        *copy = NULL;
    return refuse_call(CRO_BAD_INPUT, NOT_A_VERTEX, result);
}

void cro_vertex_destroy(struct cro_vertex *vertex) {
    if (!is_vertex(vertex))
        return;
    pool_drain(&vertex->sides[0].pool);
    pool_drain(&vertex->sides[1].pool);
    vertex->signature = 0;
    free(vertex);
}
