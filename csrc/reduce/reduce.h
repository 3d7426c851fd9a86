/* From an active set to an independent one that carries all the multipliers. */
#ifndef CRO_REDUCE_REDUCE_H
#define CRO_REDUCE_REDUCE_H

#include "model/errors.h"
#include "model/settings.h"

/* Marks each active constraint as independent or DEPENDENT, on the same side, and moves the active
 * multipliers so that only independent ones are non-zero and all have the right sign. The run fails
 * unless A'y + z is verified to be what it was. Wrong signs on entry are forgiven up to the
 * relative size `sign_tolerance`. */
INTERNAL void reduce_to_basis(Run *run, const Model *model, Point *point, const Settings *settings,
                              Real sign_tolerance);

#endif
