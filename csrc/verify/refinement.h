/* The solution of a basic set's equations in doubled precision, by iterative refinement, with a
 * bound on the error of each unknown (after Demmel, Hida, Kahan, Li, Mukherjee and Riedy, 2006).
 *
 * Nothing here has a scale of its own: each equation is solved until its excess is the rounding of
 * its own terms. The errors are those that such excesses cause when their signs are random. */
#ifndef CRO_VERIFY_REFINEMENT_H
#define CRO_VERIFY_REFINEMENT_H

#include "verify/basic_set.h"

/* Each entry has a given number and an unknown one. */
typedef struct {
    Wide *value, *dual;
    Real *error; /* of each unknown */
} WideSolution;

/* `error` is that much larger than the likely error, so that chance cannot make it too small. */
INTERNAL Real error_margin(const BasicSet *set);

/* All zero. */
INTERNAL WideSolution solution_create(const BasicSet *set);
INTERNAL void solution_clear(const BasicSet *set, const WideSolution *solution);

static inline Wide *unknown_of(const BasicSet *set, const WideSolution *solution, Int k) {
    return set->held[k] ? &solution->dual[k] : &solution->value[k];
}

/* Improves the unknowns from where they are, for a cost that may be NULL, until each excess is at
 * most the share `enough` of its terms, or rounding. If the factors do not get there, the set takes
 * ones in doubled precision. The errors allow for whatever is left. Returns false if there is
 * no such answer. */
INTERNAL bool solve_accurately(BasicSet *set, const Real *cost, const WideSolution *solution,
                               Real enough);

/* Replaces a size for each equation with the size of the change in each unknown that excesses of
 * those sizes cause: the largest of some solves with random signs, times the margin. */
INTERNAL void propagate_sizes(BasicSet *set, Real *size, int probes, Real margin);

/* One round, with no estimate of the errors. */
INTERNAL void correct_unknowns(BasicSet *set, const Real *cost, const WideSolution *solution);

/* Whether refinement recovers a random solution. Otherwise the factors say nothing about errors. */
INTERNAL bool refinement_contracts(BasicSet *set);

#endif
