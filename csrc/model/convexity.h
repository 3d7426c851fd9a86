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

/* For a nearly convex H: a relative change of its entries that makes it convex, within a factor of
 * a few of the least. */
INTERNAL Real change_to_convex(Run *run, const Model *model);

/* Whether some direction curves down that keeps the constraints which have a multiplier and, with
 * `weak`, the other active ones too. */
INTERNAL bool curves_down(Run *run, const Model *model, const Point *point, bool weak);

/* The model with enough added to the diagonal to outweigh all that counts as nearly convex. */
INTERNAL Model convexified(Run *run, const Model *model);

#endif
