#include "api/no_solution.h"

#include "api/huge_bounds.h"

#include <stdio.h>

enum { NAMED_CONSTRAINTS = 4, NAME_SIZE = 48 };

/* Rows come first: they say more about a conflict than bounds do. */
static _Noreturn void report_conflict(Run *run, const Model *model, const Real *weight) {
    const Int n = model->n, m = model->m;
    char names[NAMED_CONSTRAINTS * NAME_SIZE] = "";
    long long count = 0;
    for (Int place = 0; place < n + m; place++) {
        const Int k = place < m ? n + place : place - m;
        if (weight[k] == 0 || count++ >= NAMED_CONSTRAINTS)
            continue;
        const char *relation = is_fixed(model, k) ? "=" : (weight[k] > 0 ? ">=" : "<=");
        (void)snprintf(names + strlen(names), NAME_SIZE, "%s%s%lld%s %s %.9g",
                       count > 1 ? ", " : "", k < n ? "x[" : "row ",
                       (long long)(k < n ? k : k - n) + run->first_index, k < n ? "]" : "",
                       relation, (double)(weight[k] > 0 ? model->lower[k] : model->upper[k]));
    }
    run_fail(run, CRO_INFEASIBLE, "the problem is infeasible: %lld %s: %s%s", count,
             count > 1 ? "constraints conflict" : "constraint cannot be met", names,
             count > NAMED_CONSTRAINTS ? ", ..." : "");
}

static _Noreturn void report_descent(Run *run, const Arguments *arguments, const Model *model,
                                     const Real *ray) {
    const Int chief = dense_peak(ray, model->n), across = find_bound_across(arguments, ray);
    char remark[MESSAGE_SIZE / 2] = "";
    if (across != NONE)
        (void)snprintf(
            remark, sizeof remark, ", past the bound %g of %s, which counts as infinite",
            (double)written_bound(arguments, across, ray[across] < 0 ? AT_LOWER : AT_UPPER),
            name_of_entry(run, model, across).text);
    run_fail(run, CRO_UNBOUNDED,
             "the problem is unbounded: the objective falls without end as x[%lld] %s%s",
             (long long)chief + run->first_index, ray[chief] > 0 ? "rises" : "falls", remark);
}

void report_no_solution(Run *run, const Arguments *arguments, const Model *model,
                        const Verdict *verdict, const struct cro_vertex_options *options) {
    if (verdict->status == CRO_INFEASIBLE) {
        store_numbers(options->certificate_z, verdict->ray, model->n);
        store_numbers(options->certificate_y, verdict->ray + model->n, model->m);
        report_conflict(run, model, verdict->ray);
    }
    store_numbers(options->feasible_x, verdict->point.value, model->n);
    store_numbers(options->ray, verdict->ray, model->n);
    report_descent(run, arguments, model, verdict->ray);
}
