#include "api/galahad/reduction.h"

#include "api/check_arguments.h"
#include "api/galahad/check_io.h"
#include "api/galahad/controls.h"
#include "crossover/vertex.h"
#include "linalg/rank/independence.h"
#include "reduce/reduce.h"

VECTORISED static bool signs_are_right(const ipc_ *status, const rpc_ *dual, const rpc_ *lower,
                                       const rpc_ *upper, Int count) {
    int wrong = 0;
    for (Int k = 0; k < count; k++)
        wrong |= ((Real)status[k] * dual[k] > 0) & (lower[k] != upper[k]);
    return !wrong;
}

/* Returns how many are active. Like the general case, it leaves them no negative zero. */
static Int mark_basic(ipc_ *status, rpc_ *dual, Int count) {
    Int active = 0;
    for (Int k = 0; k < count; k++) {
        if (status[k] != 0) {
            status[k] = (ipc_)side_of(status[k]);
            dual[k] += 0;
            active++;
        }
    }
    return active;
}

/* The common case, with nothing to remove: if all signs are right and the active constraints prove
 * independent, marks them basic in the caller's arrays. Otherwise it changes nothing. */
static bool accept_if_basic(Run *run, const Arguments *arguments, const Sparse *rows) {
    const Int n = arguments->n, m = arguments->m;
    run_enter(run, PHASE_BASIS);
    if (signs_are_right(arguments->x_stat, arguments->z, arguments->x_l, arguments->x_u, n) &&
        signs_are_right(arguments->c_stat, arguments->y, arguments->c_l, arguments->c_u, m) &&
        prove_rows_independent(run, rows, arguments->c_stat, arguments->x_stat)) {
        run->lu.rank = mark_basic(arguments->x_stat, arguments->z, n) +
                       mark_basic(arguments->c_stat, arguments->y, m);
        return true;
    }
    run_enter(run, PHASE_SETUP);
    return false;
}

static void take_multipliers_of_vertex(Run *run, const Model *model, Point *point,
                                       const Settings *settings) {
    const Verdict verdict = find_vertex(run, model, point, settings);
    if (verdict.status != CRO_SUCCESS)
        run_abandon(run, OUTCOME_RAY);
    COPY(point->dual, verdict.point.dual, model->n + model->m);
}

static void reduction_job(Run *run, void *context) {
    Reduction *call = context;
    const struct cro_control_type *control = call->control;
    Arguments *arguments = &call->arguments;
    if (call->bad_handle || !control)
        run_fail(run, CRO_BAD_INPUT,
                 control ? "data is not a handle from cro_initialize" : "control is NULL");
    adopt_options(run, call->given_options, &call->options);
    run->first_index = control->f_indexing;
    const Settings settings = read_controls(run, control);
    if (arguments->m >= 0 && (call->m_equal < 0 || call->m_equal > arguments->m))
        run_fail(run, CRO_BAD_INPUT, "m_equal = %lld is not between 0 and m = %lld",
                 (long long)call->m_equal, (long long)arguments->m);
    arguments->infinity = control->infinity;
    check_problem(run, arguments);
    check_point(run, arguments, (Known){true, true, true});
    check_active_set(run, arguments);
    const Sparse rows = load_rows(run, arguments);
    const bool measures = control->check_io || control->refine_solution || call->from_binding;
    if (!measures && !arguments->may_have_specks && accept_if_basic(run, arguments, &rows))
        return;

    const Model model = load_model(run, arguments, rows, measures || arguments->may_have_specks);
    Point point = load_point(run, arguments, &model, (Known){true, true, true});
    load_active_set(arguments, &point);
    if (call->from_binding) {
        evaluate_rows(&model, point.value);
        describe_start((double)objective_value(&model, point.value),
                       measure_errors(run, &model, &point), &call->result);
    } else if (control->check_io) {
        check_equalities_first(run, &model, call->m_equal);
    }
    if (control->check_io)
        check_entry_point(run, &model, &point, control->feasibility_tolerance);

    reduce_to_basis(run, &model, &point, &settings, control->feasibility_tolerance);
    if (control->refine_solution)
        call->refinement =
            refine_solution(run, &model, &point, &settings, take_multipliers_of_vertex);

    run_enter(run, PHASE_VERIFY);
    if (control->check_io)
        check_exit_point(run, &model, &point, control->feasibility_tolerance);
    if (call->from_binding) {
        const Accuracy accuracy = {.errors = measure_errors(run, &model, &point),
                                   .error_bound = (Real)NAN};
        describe_end(&model, &point, &accuracy, &call->result);
    }
    call->dependent = count_dependent(&model, &point);
    store_point(arguments, &point, NULL);
}

static void print_outcome(const Run *run, const Reduction *call) {
    const struct cro_control_type *control = call->control;
    for (int phase = 0; control->print_level >= 2 && phase < PHASE_COUNT; phase++)
        if (run->seconds[phase] > 0)
            print_line(control, control->out, "%-12s %8lld steps %10.6f s",
                       phase_name((Phase)phase), (long long)run->steps[phase], run->seconds[phase]);
    if (run->status != CRO_SUCCESS)
        print_line(control, control->error, "CRO error %d: %s", run->status, run->message);
    else
        print_line(control, control->out,
                   "CRO: n = %lld, m = %lld: %lld basic and %lld dependent constraints in %.6f s",
                   (long long)call->arguments.n, (long long)call->arguments.m,
                   (long long)run->lu.rank, (long long)call->dependent, run->elapsed);
}

const Run *run_reduction(void **data, Handle *temporary, Reduction *call) {
    Handle *handle = handle_of(data);
    call->bad_handle = !handle;
    if (!handle)
        handle = memset(temporary, 0, sizeof *temporary);
    handle->pool.frugal = call->control && call->control->space_critical;
    if (handle->pool.frugal)
        pool_drain(&handle->pool);
    run_start(&handle->run, &handle->pool, !call->from_binding);
    run_job(&handle->run, reduction_job, call);
    handle->pool.frugal = false;
    handle->filled_inform = true;
    if (call->control && call->control->print_level >= 1)
        print_outcome(&handle->run, call);
    return &handle->run;
}
