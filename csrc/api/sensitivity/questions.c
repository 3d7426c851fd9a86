/* The functions of cro_sensitivity.h that leave the vertex where it is. */
#include "api/check_arguments.h"
#include "api/huge_bounds.h"
#include "api/no_solution.h"
#include "api/report.h"
#include "api/sensitivity/vertex_handle.h"
#include "sensitivity/choices.h"
#include "sensitivity/derivative.h"
#include "sensitivity/gradient.h"
#include "sensitivity/lexicographic.h"
#include "sensitivity/prices.h"
#include "sensitivity/variability.h"

/* Writes our copy of a struct back, as far as the caller's goes. */
static void return_struct(const void *output, const void *copy, size_t size) {
    const size_t given_size = output ? *(const size_t *)output : 0;
    if (output)
        memcpy((void *)output, copy, given_size < size ? given_size : size);
}

static Model load_direction(Run *run, const Arguments *problem,
                            const struct cro_vertex_data *data) {
    const Int n = problem->n, m = problem->m;
    const rpc_ *zeros = NEW_ZEROED(run, rpc_, int_max(n, m));
    Arguments rates = {.n = n,
                       .m = m,
                       .g = zeros,
                       .c_l = zeros,
                       .c_u = zeros,
                       .x_l = zeros,
                       .x_u = zeros,
                       .infinity = UNLIMITED};
    overlay_data(run, &rates, data);
    check_matrices(run, &rates);
    check_finite(run, rates.g, n, "g");
    check_finite(run, rates.c_l, m, "c_l");
    check_finite(run, rates.c_u, m, "c_u");
    check_finite(run, rates.x_l, n, "x_l");
    check_finite(run, rates.x_u, n, "x_u");
    return load_model(run, &rates, load_rows(run, &rates), true);
}

static void derivative_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    const Int n = kept->model.n, m = kept->model.m;
    struct cro_vertex_data data;
    struct cro_vertex_rates rates;
    adopt_struct(call->run, "direction", call->input, &data, sizeof data);
    adopt_struct(call->run, "rates", call->output, &rates, sizeof rates);
    kept_prepare(kept, ALL_PARTS);
    const Model direction = load_direction(call->run, &call->side->problem, &data);
    const Derivative derivative = find_derivative(kept, &direction);
    store_numbers(rates.x, derivative.rate.value, n);
    store_numbers(rates.z, derivative.rate.dual, n);
    store_numbers(rates.y, derivative.rate.dual + n, m);
    store_numbers(rates.z_start, derivative.start_dual, n);
    store_numbers(rates.y_start, derivative.start_dual + n, m);
    rates.objective = (double)derivative.objective;
    rates.reach = (double)derivative.reach;
    return_struct(call->output, &rates, sizeof rates);
}

int cro_vertex_derivative(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                          struct cro_vertex_result *result, const struct cro_vertex_data *direction,
                          struct cro_vertex_rates *rates) {
    KeptCall call = {
        .job = derivative_job, .given_options = options, .input = direction, .output = rates};
    return run_on_vertex(vertex, false, &call, result);
}

static void store_matrix_gradients(const KeptCall *call, const Gradient *gradient, rpc_ *of_H,
                                   rpc_ *of_A) {
    const Arguments *problem = &call->side->problem;
    const MatrixArguments *H = &problem->H, *A = &problem->A;
    const Point *point = &call->side->kept.point;
    const Int base = call->run->first_index;
    for (Int i = 0; of_H && H->entries > 0 && i < problem->n; i++)
        for (Int e = H->start[i] - base; e < H->start[i + 1] - base; e++)
            of_H[e] = (rpc_)hessian_gradient(gradient, point, i, H->column[e] - base);
    for (Int i = 0; of_A && A->entries > 0 && i < problem->m; i++)
        for (Int e = A->start[i] - base; e < A->start[i + 1] - base; e++)
            of_A[e] = (rpc_)row_gradient(gradient, point, problem->n + i, A->column[e] - base);
}

static void gradient_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    const Int n = kept->model.n, m = kept->model.m;
    struct cro_vertex_gradients to;
    adopt_struct(call->run, "gradients", call->output, &to, sizeof to);
    check_finite(call->run, call->input, n, "dl_dx");
    kept_prepare(kept, ALL_PARTS);
    Real *in_x = NEW(call->run, Real, n);
    load_numbers(in_x, call->input, n);
    const Gradient gradient = find_gradient(kept, in_x);
    store_numbers(to.g, gradient.cost, n);
    store_numbers(to.x_l, gradient.lower, n);
    store_numbers(to.x_u, gradient.upper, n);
    store_numbers(to.c_l, gradient.lower + n, m);
    store_numbers(to.c_u, gradient.upper + n, m);
    store_matrix_gradients(call, &gradient, to.H_val, to.A_val);
    to.smooth = gradient.smooth;
    return_struct(call->output, &to, sizeof to);
}

int cro_vertex_gradient(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                        struct cro_vertex_result *result, const rpc_ dl_dx[],
                        struct cro_vertex_gradients *gradients) {
    KeptCall call = {
        .job = gradient_job, .given_options = options, .input = dl_dx, .output = gradients};
    return run_on_vertex(vertex, false, &call, result);
}

static void select_entries(Run *run, Selected *selected, const char *name, const ipc_ *list,
                           int64_t count, Int first, Int all) {
    count = list ? count : all;
    if (count < 0)
        run_fail(run, CRO_BAD_INPUT, "the count of %s, %lld, is negative", name, (long long)count);
    RESIZE(run, selected->entry, count < INT_LARGEST ? selected->count + count : count);
    for (Int k = 0; k < count; k++) {
        if (list && (list[k] < run->first_index || list[k] - run->first_index >= all))
            run_fail(run, CRO_BAD_INPUT, "%s[%lld] = %lld is out of range", name,
                     (long long)k + run->first_index, (long long)list[k]);
        selected->entry[selected->count++] = first + (list ? list[k] - run->first_index : k);
    }
}

static Selected load_selection(const KeptCall *call, struct cro_vertex_intervals *to, Real *gap) {
    const Model *model = &call->side->kept.model;
    struct cro_vertex_selection given;
    adopt_struct(call->run, "selection", call->input, &given, sizeof given);
    adopt_struct(call->run, "intervals", call->output, to, sizeof *to);
    if (gap)
        *gap = (Real)given.gap;
    Selected selected = {0, 0, NEW(call->run, Int, 0)};
    select_entries(call->run, &selected, "variables", given.variables, given.variable_count, 0,
                   model->n);
    selected.variables = selected.count;
    select_entries(call->run, &selected, "rows", given.rows, given.row_count, model->n, model->m);
    return selected;
}

static void store_intervals(const Selected *selected, const Interval *from, rpc_ *of_variables,
                            rpc_ *of_rows) {
    for (Int k = 0; k < selected->count; k++) {
        rpc_ *to = k < selected->variables ? of_variables : of_rows;
        const ptrdiff_t place = k < selected->variables ? k : k - selected->variables;
        if (to) {
            to[2 * place] = (rpc_)from[k].low;
            to[2 * place + 1] = (rpc_)from[k].high;
        }
    }
}

static void ranges_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    struct cro_vertex_intervals to;
    kept_prepare(kept, ALL_PARTS);
    const Selected selected = load_selection(call, &to, NULL);
    const Ranges ranges = find_ranges(kept, &selected);
    store_intervals(&selected, ranges.cost, to.g, NULL);
    store_intervals(&selected, ranges.lower, to.x_l, to.c_l);
    store_intervals(&selected, ranges.upper, to.x_u, to.c_u);
}

int cro_vertex_ranges(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result,
                      const struct cro_vertex_selection *selection,
                      const struct cro_vertex_intervals *intervals) {
    KeptCall call = {
        .job = ranges_job, .given_options = options, .input = selection, .output = intervals};
    return run_on_vertex(vertex, false, &call, result);
}

static void prices_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    struct cro_vertex_intervals to;
    kept_prepare(kept, PART_UNITS | PART_COST | PART_BOUNDS);
    const Selected selected = load_selection(call, &to, NULL);
    Interval *price = NEW_ZEROED(call->run, Interval, selected.count);
    Prices prices;
    prices_create(&prices, kept);
    for (Int k = 0; k < selected.count; k++)
        if (k < selected.variables ? to.z : to.y)
            price[k] = price_range(&prices, selected.entry[k]);
    store_intervals(&selected, price, to.z, to.y);
}

int cro_vertex_prices(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                      struct cro_vertex_result *result,
                      const struct cro_vertex_selection *selection,
                      const struct cro_vertex_intervals *intervals) {
    KeptCall call = {
        .job = prices_job, .given_options = options, .input = selection, .output = intervals};
    return run_on_vertex(vertex, false, &call, result);
}

static void variability_job(KeptCall *call) {
    Kept *kept = &call->side->kept;
    struct cro_vertex_intervals to;
    Real gap;
    const Selected selected = load_selection(call, &to, &gap);
    if (!(gap >= 0))
        run_fail(call->run, CRO_BAD_INPUT, "gap = %g is not zero or more", (double)gap);
    if (gap > 0 && is_quadratic(&kept->model))
        run_fail(call->run, CRO_BAD_INPUT,
                 "a gap needs an LP: for a QP the points within it are no polyhedron");
    store_intervals(&selected, find_variability(kept, &selected, gap), to.x, to.c);
}

int cro_vertex_variability(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                           struct cro_vertex_result *result,
                           const struct cro_vertex_selection *selection,
                           const struct cro_vertex_intervals *intervals) {
    KeptCall call = {
        .job = variability_job, .given_options = options, .input = selection, .output = intervals};
    return run_on_vertex(vertex, false, &call, result);
}

static void choose_solution(KeptCall *call, const Real *(*find)(const Kept *, Choice)) {
    const Kept *kept = &call->side->kept;
    struct cro_vertex_solution to;
    adopt_struct(call->run, "solution", call->output, &to, sizeof to);
    const Real *value = find(kept, OF_SOLUTIONS), *dual = find(kept, OF_MULTIPLIERS);
    const Point point = {(Real *)(value ? value : kept->point.value),
                         (Real *)(dual ? dual : kept->point.dual), NULL, NULL};
    store_point(
        &(Arguments){
            .n = kept->model.n, .m = kept->model.m, .x = to.x, .c = to.c, .y = to.y, .z = to.z},
        &point, NULL);
    if (find == find_another) {
        to.x_unique = !value;
        to.multipliers_unique = !dual;
        return_struct(call->output, &to, sizeof to);
    }
}

static void uniqueness_job(KeptCall *call) {
    choose_solution(call, find_another);
}

int cro_vertex_uniqueness(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                          struct cro_vertex_result *result, struct cro_vertex_solution *other) {
    KeptCall call = {.job = uniqueness_job, .given_options = options, .output = other};
    return run_on_vertex(vertex, false, &call, result);
}

static void least_norm_job(KeptCall *call) {
    choose_solution(call, find_least_norm);
}

int cro_vertex_least_norm(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                          struct cro_vertex_result *result, struct cro_vertex_solution *solution) {
    KeptCall call = {.job = least_norm_job, .given_options = options, .output = solution};
    return run_on_vertex(vertex, false, &call, result);
}

typedef struct {
    ipc_ count;
    const rpc_ *costs;
} Objectives;

static void lexicographic_job(KeptCall *call) {
    Run *run = call->run;
    const Side *side = call->side;
    const Model *model = &side->kept.model;
    const Objectives *given = call->input;
    struct cro_vertex_point point;
    adopt_struct(run, "point", call->output, &point, sizeof point);
    if (given->count < 0)
        run_fail(run, CRO_BAD_INPUT, "count = %lld is negative", (long long)given->count);
    kept_prepare(&call->side->kept, PART_UNITS);
    Real *costs = NEW(run, Real, (int64_t)given->count * model->n);
    check_finite(run, given->costs, given->count * model->n, "costs");
    load_numbers(costs, given->costs, given->count * model->n);
    Verdict verdict = find_lexicographic_vertex(&side->kept, costs, given->count);
    if (verdict.status != CRO_SUCCESS)
        report_no_solution(run, &side->problem, model, &verdict, &call->options);
    note_crossed_bounds(&side->problem, &verdict.point, &verdict.accuracy);
    describe_start(side->objective, side->kept.accuracy.errors, &call->result);
    describe_end(model, &verdict.point, &verdict.accuracy, &call->result);
    const Arguments arrays = arrays_of(model, &point);
    store_point(&arrays, &verdict.point, point.x_pinned);
}

int cro_vertex_lexicographic(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                             struct cro_vertex_result *result, ipc_ count, const rpc_ costs[],
                             const struct cro_vertex_point *point) {
    KeptCall call = {.job = lexicographic_job,
                     .given_options = options,
                     .input = &(Objectives){count, costs},
                     .output = point};
    return run_on_vertex(vertex, false, &call, result);
}

int cro_vertex_problem(const struct cro_vertex *vertex, ipc_ *n, ipc_ *m,
                       struct cro_vertex_data *problem) {
    if (!is_vertex(vertex) || !n || !m || !problem || problem->size < sizeof problem->size)
        return CRO_BAD_INPUT;
    const Arguments *own = &vertex->sides[vertex->current].problem;
    const MatrixArguments H = own->H, A = own->A;
    const struct cro_vertex_data data = {problem->size, own->g,    own->c_l, own->c_u, own->x_l,
                                         own->x_u,      H.entries, H.value,  H.column, H.start,
                                         A.entries,     A.value,   A.column, A.start};
    *n = own->n;
    *m = own->m;
    return_struct(problem, &data, sizeof data);
    return CRO_SUCCESS;
}
