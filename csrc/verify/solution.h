/* The solution of a basic set's equations in doubled precision, by iterative refinement, with a
 * bound on the error of each unknown (after Demmel, Hida, Kahan, Li, Mukherjee and Riedy, 2006).
 *
 * Nothing here has a scale of its own: each equation is solved until its residual is the rounding
 * of its own terms. The errors are those that such residuals cause when their signs are random. */
#ifndef CRO_VERIFY_SOLUTION_H
#define CRO_VERIFY_SOLUTION_H

#include "verify/basic_set.h"

/* Each entry has a given number and an unknown one. */
typedef struct {
    Wide *value, *dual;
    Real *error; /* of each unknown */
} WideSolution;

/* How far each equation is solved: to 2e-19 of its terms, which usually decides every sign, or as
 * far as the arithmetic goes. */
typedef enum { NOT_SOLVED, SOLVED_ENOUGH, SOLVED_FULLY } Depth;

/* `error` is that much larger than the likely error, so that chance cannot make it too small. */
INTERNAL Real error_margin(const BasicSet *set);

/* All zero. */
INTERNAL WideSolution solution_create(const BasicSet *set);
INTERNAL void solution_clear(const BasicSet *set, const WideSolution *solution);

static inline Wide *unknown_of(const BasicSet *set, const WideSolution *solution, Int k) {
    return set->held[k] ? &solution->dual[k] : &solution->value[k];
}

/* Improves the unknowns from where they are, for a cost that may be NULL. If the factors do not get
 * there, and the set can change them, it takes ones in doubled precision. The errors allow for
 * whatever is left. Returns the depth that it reached, which may be more than was wanted. */
INTERNAL Depth solve_accurately(BasicSet *set, const Real *cost, const WideSolution *solution,
                                Depth wanted);

/* Whether refinement recovers a random solution. Otherwise the factors say nothing about errors. */
INTERNAL bool refinement_contracts(BasicSet *set);

#endif
