/* The last step: from a solved point or a ray to a verdict on the caller's data. */
#ifndef CRO_CROSSOVER_VERIFY_H
#define CRO_CROSSOVER_VERIFY_H

#include "crossover/state.h"

/* Lands the point on its bounds, makes sure of the rank, and checks the errors. */
INTERNAL bool verify_vertex(Crossover *crossover, bool known_independent);
/* False if the referee has no ray. */
INTERNAL bool verify_ray(Crossover *crossover);

#endif
