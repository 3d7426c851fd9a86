/* The dual push where far more rows have multipliers than there are variables.
 *
 * The rows are summed in groups, weighted by their multipliers, and the sums are pushed in their
 * place. At most n sums survive, and each passes its factor on to its rows. So a round of a few n
 * pushes does for most of the rows, with A'y + z and all signs kept (Litterer and Lyons, 2012). */
#ifndef CRO_CROSSOVER_RECOMBINATION_H
#define CRO_CROSSOVER_RECOMBINATION_H

#include "basis/tableau.h"

/* Changes only multipliers. It does nothing unless dense sums are about as small as A is. */
INTERNAL void recombine_multipliers(Tableau *tableau, const Settings *settings);

#endif
