#include "lp/simplex.h"

#include "basis/primal_push.h"
#include "basis/stuck_violations.h"
#include "lp/basic_solution.h"
#include "lp/dual_simplex.h"
#include "lp/primal_simplex.h"

static bool has_superbasic(const Tableau *tableau) {
    for (Int k = 0; k < tableau->size; k++)
        if (is_superbasic(tableau, k))
            return true;
    return false;
}

static void tighten_tolerances(Tableau *tableau, Real factor) {
    for (Int k = 0; k < tableau->size; k++) {
        tableau->primal.tolerance[k] /= factor;
        tableau->dual.tolerance[k] /= factor;
    }
}

/* Runs the first phase that has something to do and can do it; false if there is none. */
static bool run_needed_phase(Simplex *simplex) {
    Tableau *tableau = simplex->tableau;
    Run *run = tableau->run;
    const int64_t before = run->iterations, repairs = tableau->basis.repairs;
    const bool feasible = !any_shortfall(&tableau->primal, tableau->size);
    simplex->left_shortfalls = !feasible;
    if (!feasible) {
        dual_simplex(simplex);
        if (run->iterations > before || tableau->basis.repairs > repairs)
            return true;
        simplex_solve_multipliers(tableau);
    }
    if (any_shortfall(&tableau->dual, tableau->size)) {
        simplex->left_shortfalls = true;
        primal_simplex(simplex, feasible);
    }
    if (run->iterations == before && has_superbasic(tableau)) {
        push_primals(tableau);
        run_enter(run, PHASE_CLEANUP);
    }
    return run->iterations > before || tableau->basis.repairs > repairs;
}

bool simplex_clean_up(Tableau *tableau, Real tolerance) {
    /* Most of the work is done at the looser tolerance, which leaves more choice of pivots. */
    enum { MOST_PHASES = 30, LOOSE_PHASES = 12, TIGHTENING = 500 };
    Simplex simplex = {.tableau = tableau, .leniency = 1};
    run_enter(tableau->run, PHASE_CLEANUP);
    for (int phase = 0;; phase++) {
        simplex_solve_values(tableau);
        simplex_solve_multipliers(tableau);
        tableau_set_tolerances(tableau, tolerance / 2 / simplex.leniency);
        if (simplex.leniency == 1) {
            if (phase < LOOSE_PHASES && run_needed_phase(&simplex))
                continue;
            simplex.leniency = TIGHTENING;
            tighten_tolerances(tableau, TIGHTENING);
        }
        if (phase == MOST_PHASES || !run_needed_phase(&simplex))
            break;
    }
    if (simplex.left_shortfalls) {
        tableau_set_tolerances(tableau, tolerance / 2 / TIGHTENING);
        absorb_value_shortfalls(&tableau->basis, &tableau->primal);
        absorb_multiplier_shortfalls(&tableau->basis, &tableau->dual);
    }
    return !has_superbasic(tableau);
}
