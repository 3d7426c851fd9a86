#include "crossover/budget.h"

#include "crossover/tuning.h"
#include "interior/interior.h"

/* The work of a pivot is that much slower than an interior step's. */
static int price_of_work(const Model *model) {
    return is_quadratic(model) ? 3 : 2;
}

static int64_t first_work(const Model *model) {
    return FIRST_PASSES * (1000 + model_size(model));
}

static int64_t rest_of_work(void *context) {
    Alternative *alternative = context;
    if (alternative->priced)
        return 0;
    alternative->priced = true;
    Run *run = alternative->run;
    const Model *model = alternative->model;
    const Scope scope = scope_open(run);
    Ordering own = ordering_create(run, 0);
    const int64_t work =
        work_of_interior_steps(run, model, alternative->ordering ? alternative->ordering : &own);
    scope_close(run, scope);
    return (work - first_work(model)) / price_of_work(model);
}

Budget budget_before(Alternative *alternative) {
    const Model *model = alternative->model;
    alternative->priced = false;
    return (Budget){first_work(model) / price_of_work(model), patient_budget(model).steps,
                    rest_of_work, alternative};
}
