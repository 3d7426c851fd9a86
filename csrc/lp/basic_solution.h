/* The point of an LP that its basis and statuses define. */
#ifndef CRO_LP_BASIC_SOLUTION_H
#define CRO_LP_BASIC_SOLUTION_H

#include "basis/tableau.h"

INTERNAL void simplex_solve_values(Tableau *tableau);
INTERNAL void simplex_solve_multipliers(Tableau *tableau);

/* Moves the active values to new bounds, and the others along with them by one plain solve. */
INTERNAL void simplex_shift_values(Tableau *tableau);

#endif
