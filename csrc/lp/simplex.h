/* The clean-up of an LP: the simplex method, from a basis that is nearly optimal. */
#ifndef CRO_LP_SIMPLEX_H
#define CRO_LP_SIMPLEX_H

#include "basis/tableau.h"
#include "model/certificates.h"

/* Ends on the basic solution of a basis that is optimal to well within `tolerance`, as far as
 * rounding allows. If the first one is, by the tableau's own tolerances, it is that. Returns false
 * if it gave up. Rays go to the certificate. */
INTERNAL bool simplex_clean_up(Tableau *tableau, Certificate *certificate, Real tolerance);

/* The same from the basis of slacks, on a normalised model, for a start that need not be exact. */
INTERNAL bool simplex_from_slacks(Tableau *tableau, Certificate *certificate);

/* A head start for the clean-up of an optimal tableau whose cost or bounds have changed: one phase,
 * with the tolerances as they were. */
INTERNAL void simplex_follow(Tableau *tableau, Certificate *certificate, bool of_cost,
                             bool of_bounds);

#endif
