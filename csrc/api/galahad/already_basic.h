/* The common case of cro_crossover_solution in which there is nothing to remove. */
#ifndef CRO_API_GALAHAD_ALREADY_BASIC_H
#define CRO_API_GALAHAD_ALREADY_BASIC_H

#include "api/arguments.h"

/* If all signs are right and the active constraints are provably independent, marks them basic in
 * the caller's arrays and returns true. Otherwise it changes nothing. */
INTERNAL bool accept_if_basic(Run *run, const Arguments *arguments, const Sparse *rows);

#endif
