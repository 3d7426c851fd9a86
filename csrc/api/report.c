#include "api/report.h"

static bool ask_caller(const Run *run) {
    const struct cro_vertex_options *options = run->observer;
    const struct cro_vertex_progress progress = {sizeof progress, phase_name(run->phase),
                                                 run->iterations, run->elapsed,
                                                 run->remaining,  run->working_set};
    return options->progress(&progress, options->context) != 0;
}

static void check_option(Run *run, const char *name, double value) {
    if (!(value >= 0))
        run_fail(run, CRO_BAD_INPUT, "options.%s = %g is not zero or more", name, value);
}

void adopt_struct(Run *run, const char *name, const void *given, void *copy, size_t size) {
    const size_t given_size = given ? *(const size_t *)given : 0;
    memset(copy, 0, size);
    if (given && given_size < sizeof(size_t))
        run_fail(run, CRO_BAD_INPUT, "%s.size = %zu; set it to the size of the struct", name,
                 given_size);
    for (size_t k = size; k < given_size; k++)
        if (((const unsigned char *)given)[k] != 0)
            run_fail(run, CRO_BAD_INPUT,
                     "%s sets a member at byte %zu, but this library knows only %zu bytes of it",
                     name, k, size);
    if (given)
        memcpy(copy, given, given_size < size ? given_size : size);
}

void adopt_options(Run *run, const struct cro_vertex_options *given,
                   struct cro_vertex_options *copy) {
    adopt_struct(run, "options", given, copy, sizeof *copy);
    check_option(run, "tolerance", copy->tolerance);
    check_option(run, "time_limit", copy->time_limit);
    check_option(run, "iteration_limit", (double)copy->iteration_limit);
    check_option(run, "infinity", copy->infinity);
    check_option(run, "threads", (double)copy->threads);
    run->threads = copy->threads < MOST_THREADS ? (int)copy->threads : MOST_THREADS;
    run->time_limit = copy->time_limit;
    run->iteration_limit = copy->iteration_limit;
    run->observer = copy;
    run->should_stop = copy->progress ? ask_caller : NULL;
}

void describe_start(double objective, Errors errors, struct cro_vertex_result *result) {
    result->start_objective = objective;
    result->start_primal_error = (double)real_max(errors.primal.size, errors.off_bound.size);
    result->start_dual_error = (double)errors.dual.size;
    result->start_complementarity_error = (double)errors.complementarity.size;
}

/* The indices count from 1 until the result is delivered, so that a zeroed result names nothing. */
static void describe_adjustment(const Model *model, Adjustment adjusted,
                                struct cro_vertex_result *result) {
    if (!(adjusted.size > 0))
        return;
    /* No datum can change by less than a rounding. */
    result->adjusted = fmax((double)adjusted.size, (double)DATA_EPSILON / 2);
    result->adjusted_cause = adjusted.cause;
    result->adjusted_row = adjusted.entry >= model->n ? adjusted.entry - model->n + 1 : 0;
    result->adjusted_variable = 1 + (adjusted.entry >= model->n ? adjusted.other : adjusted.entry);
    result->adjusted_other_variable = adjusted.entry >= model->n ? 0 : 1 + adjusted.other;
}

static int64_t index_for_caller(const Run *run, int64_t from_one) {
    return from_one > 0 ? from_one - 1 + run->first_index : -1;
}

void describe_end(const Model *model, const Point *point, const Accuracy *accuracy,
                  struct cro_vertex_result *result) {
    const Errors *errors = &accuracy->errors;
    ASSERT(!real_is_finite(accuracy->error_bound) || statuses_agree(model, point));
    result->error_bound = (double)accuracy->error_bound;
    describe_adjustment(model, accuracy->adjusted, result);
    result->objective = (double)objective_value(model, point->value);
    result->primal_error = (double)real_max(errors->primal.size, errors->off_bound.size);
    result->dual_error = (double)errors->dual.size;
    result->complementarity_error = (double)errors->complementarity.size;
    result->dependent = count_dependent(model, point);
    for (Int j = 0; j < model->n; j++)
        result->pinned += point->pinned[j];
}

void deliver_result(const Run *run, struct cro_vertex_result *result,
                    struct cro_vertex_result *to) {
    if (!to)
        return;
    /* Where the size was never set, the status must not be left at success. Every release's struct
     * goes as far as this. */
    const size_t size =
        to->size < sizeof to->size ? offsetof(struct cro_vertex_result, error_bound) : to->size;
    result->size = to->size;
    result->status = run->status;
    memcpy(result->message, run->message, sizeof result->message);
    memcpy(result->route, run->route.text, sizeof result->route);
    result->adjusted_row = index_for_caller(run, result->adjusted_row);
    result->adjusted_variable = index_for_caller(run, result->adjusted_variable);
    result->adjusted_other_variable = index_for_caller(run, result->adjusted_other_variable);
    result->interior_steps = run->steps[PHASE_INTERIOR];
    result->newton_steps = run->steps[PHASE_NEWTON];
    result->dual_pushes = run->steps[PHASE_DUAL_PUSH];
    result->primal_pushes = run->steps[PHASE_PRIMAL_PUSH];
    result->cleanup_steps = run->steps[PHASE_CLEANUP];
    result->factorizations = run->lu.factorizations + run->ldl.factorizations;
    result->total_seconds = run->elapsed;
    result->setup_seconds = run->seconds[PHASE_SETUP];
    result->interior_seconds = run->seconds[PHASE_INTERIOR];
    result->newton_seconds = run->seconds[PHASE_NEWTON];
    result->basis_seconds = run->seconds[PHASE_BASIS];
    result->dual_push_seconds = run->seconds[PHASE_DUAL_PUSH];
    result->primal_push_seconds = run->seconds[PHASE_PRIMAL_PUSH];
    result->cleanup_seconds = run->seconds[PHASE_CLEANUP];
    result->verify_seconds = run->seconds[PHASE_VERIFY];
    memcpy(to, result, size < sizeof *to ? size : sizeof *to);
}
