/* Newton's method on the optimality equations of an active set. */
#ifndef CRO_QP_NEWTON_H
#define CRO_QP_NEWTON_H

#include "model/settings.h"
#include "qp/equations.h"

/* Puts the active variables on their bounds, sets the multipliers outside the independent set to
 * zero, and solves for the rest with as small a change as it can. Bounds and signs are ignored. */
INTERNAL void solve_active_set(Run *run, const Model *model, Point *point,
                               const Settings *settings);

typedef struct {
    bool optimal;
    Uniqueness unique; /* of x, and of the multipliers, given the active set */
} Settled;

/* Solves, changes the status of every constraint that the solution contradicts, and repeats while
 * that makes good progress. This settles most active sets in a few factorizations, but can fail on
 * degenerate ones; the point is then left as it was. With an optimal one, its factors stay in
 * `equations`, and so in the current scope. */
INTERNAL Settled settle_active_set(Run *run, const Model *model, Point *point,
                                   const Settings *settings, Equations *equations);

#endif
