/* A copy of the problem without units: the entries of A are near 1, and so are the typical value
 * and the typical term of the gradient at the given point. All factors are powers of two. */
#ifndef CRO_MODEL_UNITS_H
#define CRO_MODEL_UNITS_H

#include "model/model.h"

/* The geometric mean of those sizes that are not zero; 1 if there are none. */
typedef struct {
    double logs, count;
} MeanSize;

static inline void include_in_mean(MeanSize *mean, Real size) {
    mean->logs += size != 0 ? rough_log2(size) : 0;
    mean->count += size != 0;
}

static inline double mean_log(MeanSize mean) {
    return mean.count > 0 ? mean.logs / mean.count : 0;
}

typedef struct {
    /* Its units are at most the caller's, so a point that is verified here is verified there. */
    Model model;
    Real *unit;          /* the caller's value = ours times this */
    Real objective_unit; /* the caller's objective = ours times this */
} Normalised;

/* The caller's multiplier, or cost, is ours times this. */
static inline Real unit_of_dual(const Normalised *normalised, Int k) {
    return normalised->objective_unit / normalised->unit[k];
}

/* The unit of each entry as far as the data alone tells it, which is up to a common factor. */
INTERNAL void balance_units(Run *run, const Model *model, Real *unit);

/* `normalised_point` receives the given point in the new units, with c = Ax. */
INTERNAL void normalise(Normalised *normalised, Run *run, const Model *model, const Point *point,
                        Point *normalised_point);
/* The same, starting from the units that most of its entries had in a similar model. The others
 * have 0 there. `known_unit` may be NULL. */
INTERNAL void normalise_like(Normalised *normalised, Run *run, const Model *model,
                             const Real *known_unit, const Point *point, Point *normalised_point);
/* The same for another point, which may be `normalised_point` itself. The scaled A stays as it is.
 */
INTERNAL void normalise_again(Normalised *normalised, const Model *model, const Point *point,
                              Point *normalised_point);
/* These bring other data, or a point with its statuses, into the units that were chosen. */
INTERNAL void normalise_matrices(Normalised *normalised, Run *run, const Model *given);
INTERNAL void normalise_cost(Normalised *normalised, const Model *given);
INTERNAL void normalise_bounds(Normalised *normalised, const Model *given);
INTERNAL void normalise_point(const Normalised *normalised, const Point *from, Point *to);
INTERNAL void restore_units(const Normalised *normalised, const Point *from, Point *to);

#endif
