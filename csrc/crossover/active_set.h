/* The clean-up of a QP: primal and dual active-set steps (Forsgren, Gill and Wong, 2016), carried
 * out as complementary pivots on the basis of kkt_basis.h. */
#ifndef CRO_CROSSOVER_ACTIVE_SET_H
#define CRO_CROSSOVER_ACTIVE_SET_H

#include "crossover/kkt_basis.h"

/* From a guess of the active set to a vertex that is optimal to well within the tolerance, as far
 * as rounding allows. Returns false if it gave up. Fails the run if the QP has no solution. */
INTERNAL bool active_set_clean_up(Run *run, const Model *model, Point *point,
                                  const Settings *settings);

/* The rest is for the active-set files alone. */

/* One phase. It protects the bounds of one side, values or multipliers, and repairs the other. */
typedef struct {
    Kkt *kkt;
    bool protects_values;
    bool feasible; /* the values are truly within their bounds */
    /* Each bounds one side only: the protected one, widened to hold its values, and the other. */
    Bounded guarded, repaired;
    Violations violations;
    Int stalls; /* pivots in a row that hardly moved */
} ActiveSet;

typedef enum { DRIVE_DONE, DRIVE_STUCK, DRIVE_BROKE_BASIS } DriveOutcome;

/* Brings an unknown of the repaired side to its bound, from a complementary basis to another. For
 * the multiplier of a superbasic variable that is zero already, it frees or bounds or pins the
 * variable. */
INTERNAL DriveOutcome drive_to_bound(ActiveSet *phase, Int unknown);
/* Follows a change in the bounds of an unknown. */
INTERNAL void refresh_bounds(ActiveSet *phase, Int unknown);

#endif
