/* The clean-up of an LP: the simplex method, from a basis that is nearly optimal. */
#ifndef CRO_LP_SIMPLEX_H
#define CRO_LP_SIMPLEX_H

#include "basis/tableau.h"

/* Ends on the basic solution of a basis that is optimal to well within `tolerance`, as far as
 * rounding allows. Returns false if it gave up. Fails the run if the LP has no solution. */
INTERNAL bool simplex_clean_up(Tableau *tableau, Real tolerance);

#endif
