/* Ranked objectives. Each is minimised on the face of solutions that those before it have left,
 * which is known exactly: it keeps every constraint with a multiplier active. No objective becomes
 * a row. */
#ifndef CRO_SENSITIVITY_LEXICOGRAPHIC_H
#define CRO_SENSITIVITY_LEXICOGRAPHIC_H

#include "sensitivity/kept.h"

/* `costs` has n numbers for each objective. The verdict is a vertex of the kept model, or a descent
 * of one objective within the solutions. The units must be prepared. */
INTERNAL Verdict find_lexicographic_vertex(const Kept *kept, const Real *costs, Int count);

#endif
