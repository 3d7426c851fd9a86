/* Whether H is positive semi-definite. Data that was rounded, to six digits or through float, gives
 * a singular matrix slightly negative eigenvalues, so "no" needs more than that. All curvatures are
 * those of H scaled to a unit diagonal. */
#ifndef CRO_MODEL_CONVEXITY_H
#define CRO_MODEL_CONVEXITY_H

#include "model/model.h"

/* H is CONVEX if it is semi-definite to the rounding of the arithmetic, and INDEFINITE if it is
 * beyond what the rounding of the data can add up to. */
typedef enum { CONVEX, NEARLY_CONVEX, INDEFINITE } Convexity;

INTERNAL Convexity find_convexity(Run *run, const Model *model);
/* Fails the run, naming the cause as well as it can. */
INTERNAL _Noreturn void reject_indefinite(Run *run, const Model *model);

/* Whether some direction that keeps the active constraints curves down. */
INTERNAL bool is_saddle(Run *run, const Model *model, const Point *point);

/* Fails the run if a direction that no multiplier rules out curves down by more than the rounding
 * of one entry explains. */
INTERNAL void check_convexity_at(Run *run, const Model *model, const Point *point);

/* The model with enough added to the diagonal to outweigh all that counts as nearly convex. */
INTERNAL Model convexified(Run *run, const Model *model);

#endif
