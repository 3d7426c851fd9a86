#include "lp/simplex.h"

#include "basis/primal_push.h"
#include "lp/basic_solution.h"
#include "lp/dual_simplex.h"
#include "lp/primal_simplex.h"

static bool has_superbasic(const Tableau *tableau) {
    for (Int k = 0; k < tableau->size; k++)
        if (is_superbasic(tableau, k))
            return true;
    return false;
}

static Int count_shortfalls(const Bounded *bounded, Int size) {
    Int count = 0;
    for (Int k = 0; k < size; k++)
        count += shortfall(bounded, k) != 0;
    return count;
}

/* Runs the first phase that has something to do and can do it; false if there is none.  */
static bool run_needed_phase(Simplex *simplex) {
    Tableau *tableau = simplex->tableau;
    Run *run = tableau->run;
    const int64_t before = run->iterations, repairs = tableau->basis.repairs;
    const Int of_values = count_shortfalls(&tableau->primal, tableau->size);

    const bool signs_first =
        of_values > 0 &&
        count_shortfalls(&tableau->dual, tableau->size) / DUAL_ADVANTAGE > of_values;
    if (signs_first) {
        primal_simplex(simplex);
        if (run->iterations > before || tableau->basis.repairs > repairs)
            return true;
    }
    if (of_values > 0) {
        dual_simplex(simplex);
        if (run->iterations > before || tableau->basis.repairs > repairs)
            return true;
        simplex_solve_multipliers(tableau);
    }
    if (any_shortfall(&tableau->dual, tableau->size))
        primal_simplex(simplex);
    if (run->iterations == before && has_superbasic(tableau)) {
        push_primals(tableau);
        run_enter(run, PHASE_CLEANUP);
    }
    return run->iterations > before || tableau->basis.repairs > repairs;
}

static bool is_optimal(const Tableau *tableau) {
    return !any_shortfall(&tableau->primal, tableau->size) &&
           !any_shortfall(&tableau->dual, tableau->size) && !has_superbasic(tableau);
}

void simplex_repair(Tableau *tableau, bool of_values, bool *on_ray) {
    const Simplex simplex = {.tableau = tableau, .leniency = UNLIMITED, .on_ray = on_ray};
    (of_values ? dual_simplex : primal_simplex)(&simplex);
}

void simplex_follow(Tableau *tableau, Certificate *certificate, bool of_cost, bool of_bounds) {
    Simplex simplex = {.tableau = tableau, .certificate = certificate, .leniency = 1};
    run_enter(tableau->run, PHASE_CLEANUP);
    if (of_bounds)
        simplex_shift_values(tableau);
    if (of_cost)
        simplex_solve_multipliers(tableau);
    tableau_scale_tolerances(tableau, LOOSENING);
    run_needed_phase(&simplex);
    tableau_scale_tolerances(tableau, (Real)1 / LOOSENING);
}

Outcome simplex_clean_up(Tableau *tableau, Certificate *certificate, Real tolerance) {
    const Real aim = AIMED_SHARE * tolerance;
    Simplex simplex = {.tableau = tableau, .certificate = certificate, .leniency = 1};
    run_enter(tableau->run, PHASE_CLEANUP);
    for (int phase = 0;; phase++) {
        simplex_solve_values(tableau);
        simplex_solve_multipliers(tableau);
        for (Int k = 0; k < tableau->size; k++)
            ASSERT(tableau->point->status[k] == INACTIVE ||
                   (!in_basis(&tableau->basis, k) && real_is_finite(tableau->point->value[k])));
        if (phase == 0 && is_optimal(tableau))
            return OUTCOME_DONE;
        tableau_set_tolerances(tableau, aim);
        if (is_optimal(tableau))
            return OUTCOME_DONE;
        if (simplex.leniency == 1) {
            tableau_scale_tolerances(tableau, LOOSENING);
            if (phase < LOOSE_PHASES && run_needed_phase(&simplex))
                continue;
            simplex.leniency = 2 * LOOSENING;
            tableau_set_tolerances(tableau, aim);
        }
        if (phase == MOST_PHASES || !run_needed_phase(&simplex))
            break;
    }
    return has_superbasic(tableau) ? OUTCOME_STALLED : OUTCOME_DONE;
}

Outcome simplex_from_slacks(Tableau *tableau, Certificate *certificate) {
    const Model *model = tableau->model;
    for (Int j = 0; j < model->n; j++) {
        const Status downhill = model->cost[j] < 0 ? AT_UPPER : AT_LOWER;
        const bool stopped = model->cost[j] != 0 && !is_fixed(model, j) &&
                             real_is_finite(active_bound(model, j, downhill));
        tableau_set_status(tableau, j, (Status)(stopped ? downhill : nearer_side(model, j, 0)));
    }
    Int *slacks = NEW(tableau->run, Int, model->m);
    for (Int i = 0; i < model->m; i++)
        slacks[i] = model->n + i;
    basis_select(&tableau->basis, slacks, model->m, &tableau->basis.rule);
    tableau_set_tolerances(tableau, DEFAULT_TOLERANCE);
    return simplex_clean_up(tableau, certificate, START_LOOSENING * DEFAULT_TOLERANCE);
}
