#include "lp/simplex.h"

#include "basis/primal_push.h"
#include "basis/spreading.h"
#include "lp/basic_solution.h"
#include "lp/dual_simplex.h"
#include "lp/primal_simplex.h"

static bool has_superbasic(const Tableau *tableau) {
    for (Int k = 0; k < tableau->size; k++)
        if (is_superbasic(tableau, k))
            return true;
    return false;
}

/* Runs the first phase that has something to do and can do it; false if there is none. */
static bool run_needed_phase(Simplex *simplex) {
    Tableau *tableau = simplex->tableau;
    Run *run = tableau->run;
    const int64_t before = run->iterations, repairs = tableau->basis.repairs;
    const bool feasible = !any_shortfall(&tableau->primal, tableau->size);
    simplex->left_shortfalls = !feasible;
    if (!feasible) {
        const Int widenings = simplex->referee->widenings;
        dual_simplex(simplex);
        if (run->iterations > before || tableau->basis.repairs > repairs ||
            simplex->referee->widenings > widenings)
            return true;
        simplex_solve_multipliers(tableau);
    }
    if (any_shortfall(&tableau->dual, tableau->size)) {
        simplex->left_shortfalls = true;
        primal_simplex(simplex);
    }
    if (run->iterations == before && has_superbasic(tableau)) {
        push_primals(tableau);
        run_enter(run, PHASE_CLEANUP);
    }
    return run->iterations > before || tableau->basis.repairs > repairs;
}

/* Follows a widening of bounds, which may have turned equalities into ranges. */
static void adopt_bounds(Tableau *tableau) {
    for (Int k = tableau->model->n; k < tableau->size; k++)
        tableau_set_status(tableau, k, tableau->point->status[k]);
}

bool simplex_clean_up(Tableau *tableau, Referee *referee, Real tolerance) {
    /* Most of the work is done at the looser tolerance, which leaves more choice of pivots. */
    enum { MOST_PHASES = 40, LOOSE_PHASES = 20, TIGHTENING = 500 };
    Simplex simplex = {.tableau = tableau, .referee = referee, .leniency = 1};
    run_enter(tableau->run, PHASE_CLEANUP);
    for (int phase = 0;; phase++) {
        if (referee->widenings > 0)
            adopt_bounds(tableau);
        simplex_solve_values(tableau);
        simplex_solve_multipliers(tableau);
        if (simplex.leniency == 1) {
            tableau_set_tolerances(tableau, tolerance / 2);
            if (phase < LOOSE_PHASES && run_needed_phase(&simplex))
                continue;
            simplex.leniency = TIGHTENING;
        }
        tableau_set_tolerances(tableau, tolerance / 2 / TIGHTENING);
        if (phase == MOST_PHASES || !run_needed_phase(&simplex))
            break;
    }
    if (simplex.left_shortfalls) {
        tableau_set_tolerances(tableau, tolerance / 2 / TIGHTENING);
        spread_value_shortfalls(&tableau->basis, &tableau->primal);
        spread_multiplier_shortfalls(&tableau->basis, &tableau->dual);
    }
    return !has_superbasic(tableau);
}
