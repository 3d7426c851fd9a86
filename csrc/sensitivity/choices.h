/* Other solutions than the vertex, and other multipliers: any, and those of least norm. */
#ifndef CRO_SENSITIVITY_CHOICES_H
#define CRO_SENSITIVITY_CHOICES_H

#include "sensitivity/kept.h"

typedef enum { OF_SOLUTIONS, OF_MULTIPLIERS } Choice;

/* Both return (x, c) or (z, y): the first NULL if there is no other. */
INTERNAL const Real *find_another(const Kept *kept, Choice choice);
INTERNAL const Real *find_least_norm(const Kept *kept, Choice choice);

#endif
