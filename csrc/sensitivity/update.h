/* The vertex for new data, by a few pivots from the kept factors. */
#ifndef CRO_SENSITIVITY_UPDATE_H
#define CRO_SENSITIVITY_UPDATE_H

#include "sensitivity/kept.h"

/* `changed` is the kept model with another cost or other bounds, and shares the arrays of those
 * that stay; kept_factorize must have been called. `only_cost` says that nothing else has changed
 * since the point was found. The verdict is verified as the full crossover's is, and comes from
 * that if pivots fail.
 */
INTERNAL Verdict find_updated_vertex(Kept *kept, const Model *changed, bool only_cost);
/* Makes that the kept model and point. It cannot fail. */
INTERNAL void keep_updated_vertex(Kept *kept, const Model *changed, const Verdict *verdict);

#endif
