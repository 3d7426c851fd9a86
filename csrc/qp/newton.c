#include "qp/newton.h"

#include "linalg/refinement.h"
#include "model/allowances.h"

static bool *hold_active_set(Run *run, const Model *model, Point *point) {
    bool *included = NEW(run, bool, model->n + model->m);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status status = point->status[k];
        if (k < model->n && status != INACTIVE)
            point->value[k] = active_bound(model, k, status);
        if (!is_independent(status))
            point->dual[k] = 0;
        included[k] =
            k < model->n ? status == INACTIVE && !point->pinned[k] : is_independent(status);
    }
    return included;
}

/* sum - sign * line_dot; the sizes of the terms are added to `size`. */
static inline Wide subtract_line_wide(Wide sum, Real sign, const Sparse *matrix, Int line,
                                      const Real *dense, Real *size) {
    FOR_ENTRIES (e, matrix, line) {
        const Real x = dense[matrix->index[e]];
        if (x != 0) {
            sum = wide_add_product(sum, -sign * matrix->value[e], x);
            *size += real_abs(matrix->value[e] * x);
        }
    }
    return sum;
}

/* Returns the largest residual relative to its terms. */
static Real find_residuals(const Equations *equations, const Model *model, const Point *point,
                           Real *residual) {
    const Int n = model->n;
    Real worst = 0;
    for (Int e = 0; e < equations->size; e++) {
        const Int k = equations->entry[e];
        Real size;
        if (k < n) {
            size = model->dual_unit[k] + real_abs(model->cost[k]);
            const Wide sum = subtract_line_wide(widen(-model->cost[k]), 1, &model->hessian, k,
                                                point->value, &size);
            residual[k] =
                narrow(subtract_line_wide(sum, -1, &model->columns, k, point->dual + n, &size));
        } else {
            size = model->primal_unit[k];
            residual[k] = narrow(subtract_line_wide(widen(active_bound(model, k, point->status[k])),
                                                    1, &model->rows, k - n, point->value, &size));
        }
        worst = real_worst(worst, real_abs(residual[k]) / size);
    }
    run_work(equations->run, 3 * (int64_t)sparse_entries(&equations->matrix));
    return worst;
}

typedef struct {
    Equations *equations;
    const Model *model;
    Point *point;
    Real acceptable;
    Real *step;    /* the residuals, until they are solved for */
    Real residual; /* the largest relative one */
    Real expected; /* what the last step would have left of that, but for the rounding of the point
                    */
} NewtonSolve;

static Residual measure_newton_residuals(void *context) {
    NewtonSolve *solve = context;
    solve->residual = find_residuals(solve->equations, solve->model, solve->point, solve->step);
    const bool only_rounding =
        solve->residual <= (Real)EPSILON && solve->expected <= solve->acceptable;
    return (Residual){solve->residual, solve->residual <= solve->acceptable || only_rounding};
}

static void take_newton_step(void *context) {
    NewtonSolve *solve = context;
    Equations *equations = solve->equations;
    const Real wanted =
        real_clamp(solve->acceptable / solve->residual / 10, STEP_NOISE, (Real)0.01);
    solve->expected =
        solve->residual * equations_solve(equations, solve->step, MOST_KRYLOV_STEPS, wanted);
    for (Int e = 0; e < equations->size; e++) {
        const Int k = equations->entry[e];
        (k < solve->model->n ? solve->point->value : solve->point->dual)[k] += solve->step[k];
    }
}

/* Returns the largest relative residual that is left. */
static Real solve_equations(Equations *equations, const Model *model, Point *point,
                            const Settings *settings, Real regularization) {
    Run *run = equations->run;
    const Scope scope = scope_open(run);
    const Refinement refinement = {measure_newton_residuals, take_newton_step,
                                   .most_rounds =
                                       (int)int_min(settings->refinements, INT_MAX - 1) + 1,
                                   .most_stalls = 1, .least_gain = 10};
    NewtonSolve solve = {equations,
                         model,
                         point,
                         settings->acceptable_error,
                         .step = NEW(run, Real, model->n + model->m),
                         .expected = UNLIMITED};
    equations_factorize(equations, NULL, regularization);
    const Real residual = refine(&refinement, &solve).size;
    evaluate_rows(model, point->value);
    for (Int j = 0; j < model->n; j++)
        if (is_independent(point->status[j]))
            point->dual[j] = reduced_cost(model, point, j);
    scope_close(run, scope);
    return residual;
}

void solve_active_set(Run *run, const Model *model, Point *point, const Settings *settings) {
    const Scope scope = scope_open(run);
    Equations equations;
    equations_create(&equations, run, model, hold_active_set(run, model, point), NULL);
    solve_equations(&equations, model, point, settings, REGULARIZATION);
    scope_close(run, scope);
}

/* Activates what is violated and frees what has the wrong sign. Returns the number of changes. */
static Int correct_statuses(Run *run, const Model *model, Point *point, Real tolerance,
                            Allowances allowed) {
    Status *status = point->status;
    const Int size = model->n + model->m;
    const Real *primal = allowed.primal, *dual = allowed.dual;
    find_allowances(run, model, point, tolerance, allowed);
    Int changes = 0;
    for (Int k = 0; k < size; k++) {
        const Status before = status[k];
        if (before != INACTIVE) {
            if (before * point->dual[k] > dual[k] && !is_fixed(model, k))
                status[k] = INACTIVE;
        } else if (model->lower[k] - point->value[k] > primal[k]) {
            status[k] = AT_LOWER;
        } else if (point->value[k] - model->upper[k] > primal[k]) {
            status[k] = AT_UPPER;
        }
        changes += status[k] != before;
    }
    return changes;
}

/* Such factors are cheap, and stay accurate with less regularization. That saves the probe and the
 * judge most of their Krylov steps along a chain. */
static bool has_short_columns(const FactorRecord *ldl) {
    enum { SHORT_COLUMNS = 16 };
    return ldl->operations < SHORT_COLUMNS * ldl->factor_entries;
}

Settled settle_active_set(Run *run, const Model *model, Point *point, const Settings *settings,
                          Equations *equations) {
    enum { MOST_ROUNDS = 8, FEW_CHANGES = 20 };
    const Int size = model->n + model->m;
    const Real tolerance = AIMED_SHARE * working_tolerance(settings);
    const Scope scope = scope_open(run);
    Point trial = point_copy(run, point, model);
    const Allowances allowed = allowances_create(run, model);
    Int last_changes = size + 1;
    Settings plain = *settings; /* verification finds the last digits */
    plain.acceptable_error = ROUNDING_TOLERANCE / 100;
    run_enter(run, PHASE_NEWTON);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const Scope round_scope = scope_open(run);
        run_step(run);
        COPY(trial.value, point->value, size);
        COPY(trial.dual, point->dual, size);
        equations_create(equations, run, model, hold_active_set(run, model, &trial), NULL);
        Real residual = solve_equations(equations, model, &trial, &plain, REGULARIZATION);
        Int changes = correct_statuses(run, model, &trial, tolerance, allowed);
        const bool hindered = residual > 10 * plain.acceptable_error;
        if (changes == 0 && (hindered || has_short_columns(&run->ldl))) {
            residual = solve_equations(equations, model, &trial, &plain, LIGHT_REGULARIZATION);
            changes = correct_statuses(run, model, &trial, tolerance, allowed);
        }
        if (changes == 0 && residual <= tolerance) {
            point_assign(point, &trial, model);
            return (Settled){true, equations_probe(equations)};
        }
        scope_close(run, round_scope);

        /* Equations with no solution send the point far off, which tells little unless it is local.
         */
        const bool solved = residual <= working_tolerance(settings);
        if (changes == 0 || changes >= last_changes || (!solved && changes > FEW_CHANGES))
            break;
        last_changes = changes;
    }
    scope_close(run, scope);
    return (Settled){0};
}
