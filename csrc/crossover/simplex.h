/* The clean-up of an LP: the simplex method, from a basis that is nearly optimal.
 *
 * Each phase repairs one side (values or multipliers) and protects the other. The protected side is
 * first shifted to be strictly feasible and is then only updated, never recomputed, so rounding
 * errors in it are just further shifts. Solving with the basis afterwards removes them all. */
#ifndef CRO_CROSSOVER_SIMPLEX_H
#define CRO_CROSSOVER_SIMPLEX_H

#include "crossover/tableau.h"

/* Ends on the basic solution of a basis that is optimal to well within `tolerance`, as far as
 * rounding allows. Returns false if it gave up. Fails the run if the LP has no solution. */
INTERNAL bool simplex_clean_up(Tableau *tableau, Real tolerance);

/* The rest is for the simplex files alone. */

typedef struct {
    Tableau *tableau;
    /* A shortfall within this multiple of its tolerance is not worth a doubtful pivot. */
    Real leniency;
    bool left_shortfalls; /* the last phase had some to work on */
} Simplex;

/* The protected side is moved this many tolerances inside its bounds, at random, to break ties. */
enum { PERTURBATION = 100 };

/* The pivot from its row and from its column. If these differ, even fresh factors cannot tell it.
 */
static inline bool pivots_agree(Real found, Real used) {
    return found / used > (Real)0.5;
}

INTERNAL void simplex_solve_values(Tableau *tableau);
INTERNAL void simplex_solve_multipliers(Tableau *tableau);
INTERNAL void dual_simplex(const Simplex *simplex);
/* `feasible` says whether the values are truly within their bounds. */
INTERNAL void primal_simplex(const Simplex *simplex, bool feasible);

#endif
