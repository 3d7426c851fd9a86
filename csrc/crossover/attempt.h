/* One attempt at a vertex: guess the active set, push, clean up, verify. */
#ifndef CRO_CROSSOVER_ATTEMPT_H
#define CRO_CROSSOVER_ATTEMPT_H

#include "model/errors.h"
#include "model/settings.h"

typedef struct {
    Point point;
    Errors errors;
} Vertex;

/* Returns whether `vertex`, whose point must be allocated, now holds a verified one. Unless
 * `patient`, it gives up on pivoting once interior steps would be the cheaper way. */
INTERNAL bool attempt_crossover(Run *run, const Model *model, const Point *start,
                                const Settings *settings, bool patient, Vertex *vertex);

#endif
