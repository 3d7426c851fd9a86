/* Completes the proof of a verdict other than a vertex, by solving problems without an objective.
 */
#ifndef CRO_CROSSOVER_PROOFS_H
#define CRO_CROSSOVER_PROOFS_H

#include "model/settings.h"
#include "model/verdict.h"

/* Gives a descent its feasible point, in the search for which it may turn into a conflict, and
 * leaves a conflict without its redundant constraints. */
INTERNAL void complete_proof(Run *run, const Model *model, const Settings *settings,
                             Verdict *verdict);

#endif
