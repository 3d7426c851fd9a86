#include "crossover/budget.h"

#include "crossover/tuning.h"
#include "interior/interior.h"

double work_of_first_order_steps(const Model *model) {
    return is_quadratic(model) ? INFINITY : FIRST_ORDER_PASSES * (double)(1000 + model_size(model));
}

/* The ordering gives the real cost of interior steps, and is dear. So it is computed only as far as
 * is needed to compare them with `work`. */
static double estimate_interior_work(const Forecast *forecast, double work) {
    Run *run = forecast->run;
    const Model *model = forecast->model;
    Alternative *alternative = forecast->alternative;
    const double pass = (double)model_size(model), dear = work_of_first_order_steps(model);
    if (work > alternative->estimated_up_to * pass ||
        model_size(model) > 2 * alternative->estimated_size) {
        const Scope scope = scope_open(run);
        Ordering own = ordering_create(run, 0);
        const double most = alternative->by_first_order ? dear : fmax(dear, GROWTH_OF_LIMIT * work);
        alternative->interior_passes =
            work_of_interior_steps(run, model, most,
                                   alternative->ordering ? alternative->ordering : &own) /
            pass;
        alternative->estimated_up_to =
            alternative->interior_passes < INFINITY ? INFINITY : most / pass;
        alternative->estimated_size = model_size(model);
        scope_close(run, scope);
    }
    return alternative->interior_passes * pass;
}

/* Bounds on its cost often tell, with no estimate. */
static bool alternative_costs_more(const Forecast *forecast, double work) {
    const double dear = forecast->alternative->by_first_order
                            ? work_of_first_order_steps(forecast->model)
                            : INFINITY;
    if (work < forecast->least_work || work >= dear || forecast->by_working_set)
        return work < forecast->least_work;
    const double interior = estimate_interior_work(forecast, work);
    return work < (interior <= dear ? interior
                                    : PASSES_OF_NEW_START * (double)model_size(forecast->model));
}

/* Each violation that is left is priced at one of the last pivots, plus an equal share of the work
 * so far among the most violations that there have been. That share tells against a slow descent.
 */
static int64_t work_while_promising(void *context) {
    Forecast *forecast = context;
    Run *run = forecast->run;
    const int64_t before = run->work, spent = before - forecast->first_work;
    const double each = (double)(before - forecast->last_work) /
                        (double)(1 + run->iterations - forecast->last_pivots);
    forecast->alternative->pivot_work =
        (double)spent / (double)(1 + run->iterations - forecast->first_pivots);
    forecast->most_remaining = fmax(forecast->most_remaining, run->remaining);
    const double price = each + (double)spent / fmax(forecast->most_remaining, 1);
    const bool has_trend = run->iterations - forecast->first_pivots >= FEWEST_FOR_FORECAST;
    const double left =
        has_trend ? fmin(PRICES_PER_VIOLATION * run->remaining, forecast->most_pivots) : 0;
    const double needed = (double)spent + left * price;
    const bool promising = alternative_costs_more(forecast, forecast->slowness * needed);
    forecast->first_work += run->work - before;
    forecast->last_work = run->work;
    forecast->last_pivots = run->iterations;
    return promising ? spent / 3 : 0;
}

/* A working set has about two variables for each row, and may be up to half of the model. */
bool sifts_by_working_set(const Alternative *alternative, const Model *model) {
    return alternative->by_first_order && !is_quadratic(model) &&
           2 * (int64_t)model->m <= model->n / 2;
}

Budget budget_while_promising(Forecast *forecast, Run *run, const Model *model,
                              Alternative *alternative, Origin origin) {
    *forecast = (Forecast){run,
                           model,
                           alternative,
                           .first_work = run->work,
                           .last_work = run->work,
                           .first_pivots = run->iterations,
                           .last_pivots = run->iterations};
    const bool near = origin == FROM_NEAR_POINT;
    const double pass = (double)(1000 + model_size(model));
    forecast->most_pivots = near ? (double)(model->n + model->m) / NEAR_POINT_SHARE : INFINITY;
    forecast->least_work =
        fmax(least_work_of_interior_steps(model), near ? PASSES_OF_NEW_START * pass : 0);
    forecast->by_working_set = near && sifts_by_working_set(alternative, model);
    forecast->slowness = is_quadratic(model) ? SLOWNESS_OF_ACTIVE_SET_STEPS : SLOWNESS_OF_SIMPLEX;
    if (origin == FROM_OLD_VERTEX) /* a new start costs its crossover and new factors too */
        forecast->slowness /= 2;
    const int passes = origin != FROM_SLACKS ? PASSES_BEFORE_FORECAST / 4 : PASSES_BEFORE_FORECAST;
    return (Budget){passes * model_size(model), patient_budget(model).steps, work_while_promising,
                    forecast};
}
