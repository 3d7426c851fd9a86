#include "api/galahad/check_io.h"

#include "api/check_arguments.h"
#include "model/errors.h"

void check_equalities_first(Run *run, const Model *model, Int m_equal) {
    for (Int i = 0; i < model->m; i++)
        if (is_fixed(model, model->n + i) != (i < m_equal))
            run_fail(run, CRO_BAD_INPUT, "m_equal = %lld, but row %lld has bounds %g and %g",
                     (long long)m_equal, (long long)i + run->first_index,
                     (double)model->lower[model->n + i], (double)model->upper[model->n + i]);
}

static void check_values(Run *run, const Model *model, const Point *point, Real tolerance) {
    const Int n = model->n;
    for (Int k = 0; k < n + model->m; k++) {
        const Real value = point->value[k],
                   allowed = tolerance * primal_size(model, point->value, k, value);
        if (real_abs(value - real_clamp(value, model->lower[k], model->upper[k])) > allowed)
            run_fail(run, CRO_BAD_BOUNDS, "%s = %.17g is outside its bounds, %g and %g",
                     name_entry(run, n, k, "x", "c").text, (double)value, (double)model->lower[k],
                     (double)model->upper[k]);
        const Real product = k < n ? value : line_dot(&model->rows, k - n, point->value);
        if (!(real_abs(value - product) <= allowed))
            run_fail(run, CRO_INFEASIBLE, "%s = %.17g, but that entry of Ax is %.17g",
                     name_entry(run, n, k, "x", "c").text, (double)value, (double)product);
    }
}

static void check_statuses(Run *run, const Model *model, const Point *point, const Errors *errors,
                           Real tolerance) {
    const Int n = model->n, worst = errors->off_bound.at;
    for (Int k = 0; k < n + model->m; k++)
        if (is_fixed(model, k) && point->status[k] == INACTIVE)
            run_fail(run, CRO_BAD_INPUT, "%s = 0, but both its bounds are %g",
                     name_entry(run, n, k, "x_stat", "c_stat").text, (double)model->lower[k]);
    if (errors->off_bound.size > tolerance)
        run_fail(run, CRO_BAD_INPUT, "%s says active, but %s = %.17g is not on the bound %.17g",
                 name_entry(run, n, worst, "x_stat", "c_stat").text,
                 name_entry(run, n, worst, "x", "c").text, (double)point->value[worst],
                 (double)active_bound(model, worst, point->status[worst]));
}

static void check_multipliers(Run *run, const Model *model, const Point *point,
                              const Errors *errors, Real tolerance) {
    const Int n = model->n, j = errors->dual.at, k = errors->complementarity.at;
    if (errors->complementarity.size > tolerance)
        run_fail(run, CRO_BAD_MULTIPLIERS, "%s = %g has the wrong sign, or should be zero",
                 name_entry(run, n, k, "z", "y").text, (double)point->dual[k]);
    if (errors->dual.size > tolerance)
        run_fail(run, CRO_BAD_MULTIPLIERS, "%s = %.17g, but that entry of Hx + g - A'y is %.17g",
                 name_entry(run, n, j, "z", "y").text, (double)point->dual[j],
                 (double)reduced_cost(model, point, j));
}

void check_entry_point(Run *run, const Model *model, const Point *point, Real tolerance) {
    check_values(run, model, point, tolerance);
    const Errors errors = measure_errors(run, model, point);
    check_statuses(run, model, point, &errors, tolerance);
    check_multipliers(run, model, point, &errors, tolerance);
}

void check_exit_point(Run *run, const Model *model, const Point *point, Real tolerance) {
    const Errors errors = measure_errors(run, model, point);
    /* On entry c was within the tolerance of both its bounds and Ax. */
    if (errors.primal.size > 2 * tolerance || errors.dual.size > tolerance ||
        real_max(errors.off_bound.size, errors.complementarity.size) > tolerance)
        run_fail(run, CRO_INACCURATE,
                 "the result's relative error, %.3g, is above feasibility_tolerance = %g",
                 (double)worst_error(&errors), (double)tolerance);
}
