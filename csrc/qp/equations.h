/* The optimality equations on a subset F of the variables and R of the rows:
 *
 *     [ H_FF + P   A_RF' ] [  dx ]   [ rhs_F ]
 *     [ A_RF        -Q   ] [ -dy ] = [ rhs_R ]
 *
 * with diagonal P, Q >= 0. The matrix may be singular. It is factorized with a small
 * regularization, which makes any pivot order possible, and Krylov steps on the true matrix remove
 * its effect. */
#ifndef CRO_QP_EQUATIONS_H
#define CRO_QP_EQUATIONS_H

#include "linalg/ldl/factorize.h"
#include "model/model.h"

enum { MOST_KRYLOV_STEPS = 20, USUAL_STEPS = 20 /* of the interior-point method */ };

typedef struct {
    Run *run;
    Int entries;                 /* of the model */
    Int size, variables;         /* the variables come first */
    Int *entry, *entry_of_pivot; /* of the model, for each equation and for each pivot */
    Sparse matrix;               /* scaled on both sides by `factor` */
    Real *factor, *diagonal;
    Ldl ldl;
    Real *residual, *solution;
    Real *direction[MOST_KRYLOV_STEPS], *image[MOST_KRYLOV_STEPS];
} Equations;

/* `included` is indexed like the model's entries. Interior steps bring the ordering that they
 * share, and need no equilibration; others pass NULL. */
INTERNAL void equations_create(Equations *equations, Run *run, const Model *model,
                               const bool *included, Ordering *of_interior);

/* `diagonal` holds P and Q by entry of the model; NULL means zero.  */
INTERNAL void equations_factorize(Equations *equations, const Real *diagonal, Real regularization);

/* Replaces the right-hand side, indexed by entry of the model, with (dx, dy). Stops when the
 * residual has shrunk by `reduction`, stalls, or `steps` are used up; returns by how much it did
 * shrink. */
INTERNAL Real equations_solve(Equations *equations, Real *vector, int steps, Real reduction);

/* The same by the factors alone, for interior steps. */
INTERNAL void equations_solve_roughly(Equations *equations, const Real *rhs, Real *solution);

typedef struct {
    bool x, y;
} Uniqueness;

/* Which parts of the solution are proved unique. False means only that there is no proof. */
INTERNAL Uniqueness equations_probe(Equations *equations);

#endif
