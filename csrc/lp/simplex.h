/* The clean-up of an LP: the simplex method, from a basis that is nearly optimal. */
#ifndef CRO_LP_SIMPLEX_H
#define CRO_LP_SIMPLEX_H

#include "basis/tableau.h"
#include "model/certificates.h"

/* Ends on the basic solution of a basis that is optimal to well within `tolerance`, as far as
 * rounding allows. If the first one is, by the tableau's own tolerances, it is that. Rays go to the
 * certificate. */
INTERNAL Outcome simplex_clean_up(Tableau *tableau, Certificate *certificate, Real tolerance);

/* The same from the basis of slacks, on a normalised model, for a start that need not be exact. */
INTERNAL Outcome simplex_from_slacks(Tableau *tableau, Certificate *certificate);

/* One phase on a magnified problem, with the tolerances as they are. `on_ray` is as in phase.h. */
INTERNAL void simplex_repair(Tableau *tableau, bool of_values, bool *on_ray);

/* A head start for the clean-up of an optimal tableau whose cost or bounds have changed: one phase,
 * with the tolerances as they were. */
INTERNAL void simplex_follow(Tableau *tableau, Certificate *certificate, bool of_cost,
                             bool of_bounds);

#endif
