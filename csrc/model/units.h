/* A copy of the problem without units: the entries of A are near 1, and so are the typical value
 * and the typical term of the gradient at the given point. All factors are powers of two. */
#ifndef CRO_MODEL_UNITS_H
#define CRO_MODEL_UNITS_H

#include "model/model.h"

typedef struct {
    /* Its units are at most the caller's, so a point that is verified here is verified there. */
    Model model;
    Real *unit;          /* the caller's value = ours times this */
    Real objective_unit; /* the caller's objective = ours times this */
} Normalised;

/* `normalised_point` receives the given point in the new units, with c = Ax. */
INTERNAL void normalise(Normalised *normalised, Run *run, const Model *model, const Point *point,
                        Point *normalised_point);
INTERNAL void restore_units(const Normalised *normalised, const Point *from, Point *to);

#endif
