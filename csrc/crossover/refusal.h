/* What a caller is told when there is no verdict: where the trouble is, why, and what to try. */
#ifndef CRO_CROSSOVER_REFUSAL_H
#define CRO_CROSSOVER_REFUSAL_H

#include "model/verdict.h"

INTERNAL _Noreturn void refuse(Run *run, const Model *model, Trouble trouble, Real tolerance);

#endif
