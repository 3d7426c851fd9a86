/* The steps that pivot, each within a budget: the pushes, and the clean-up. */
#ifndef CRO_CROSSOVER_PIVOTING_H
#define CRO_CROSSOVER_PIVOTING_H

#include "crossover/state.h"

/* Chooses a basis and pushes, as if the guessed active set were right. */
INTERNAL Outcome push_to_basis(Crossover *crossover);
/* Repairs the guess, by the simplex method or by active-set steps. Rays go to the certificate. */
INTERNAL Outcome clean_up(Crossover *crossover);

#endif
