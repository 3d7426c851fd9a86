/* A smaller problem with the same solutions, for a start. Only its point is mapped back, and the
 * crossover works on the original. So a mistake here costs time and never truth, and nothing here
 * detects a problem without a solution. */
#ifndef CRO_PRESOLVE_PRESOLVE_H
#define CRO_PRESOLVE_PRESOLVE_H

#include "presolve/workspace.h"

typedef struct {
    Workspace work;
    Model model;
    Int *original; /* of each entry of that */
} Presolved;

/* The smaller model may have no variables. Unless it `reduces`, that is a copy. */
INTERNAL void presolve(Presolved *presolved, Run *run, const Model *model, bool reduces);

/* `from` needs its rows' values. This allocates nothing. */
INTERNAL void postsolve(const Presolved *presolved, const Point *from, Point *to);

#endif
