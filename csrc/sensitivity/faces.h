/* The set of solutions and the set of multipliers, each as the feasible set of a model of its own.
 *
 * x is optimal if it is feasible, keeps every constraint that has a multiplier active, and has the
 * same Hx as the vertex. Multipliers are optimal if they are signed as the vertex's active set
 * allows, and add up to its gradient. The two choices are independent.
 *
 * For an LP that needed no adjusting, these models hold only the caller's numbers. Otherwise they
 * would hold rounded sums, so they measure from the vertex, where zero is exactly feasible. */
#ifndef CRO_SENSITIVITY_FACES_H
#define CRO_SENSITIVITY_FACES_H

#include "sensitivity/kept.h"

typedef struct {
    Model model; /* with no objective; its first `count` entries are the numbers in question */
    Int count;
    const Real *own;     /* those of the vertex */
    bool relative;       /* the model measures from them */
    Real *lower, *upper; /* their bounds, as the caller measures */
} Face;

/* The numbers are x and c. In an LP, the objective may rise by `gap`. */
INTERNAL Face face_of_solutions(const Kept *kept, Real gap);
/* The numbers are z and y. */
INTERNAL Face face_of_multipliers(const Kept *kept);

/* A vertex of the face for the objective that its model has been given, or a descent. */
INTERNAL Verdict solve_face(const Kept *kept, const Face *face);
/* Fails the run if the verdict is that the face is empty. */
INTERNAL void require_face(Run *run, const Verdict *verdict);
/* Number k at a point of the model. */
INTERNAL Real number_at(const Face *face, const Point *point, Int k);

#endif
