/* How long pivots may go on before interior steps are tried in their place: until they have cost
 * about what those would. */
#ifndef CRO_CROSSOVER_BUDGET_H
#define CRO_CROSSOVER_BUDGET_H

#include "linalg/ordering/ordering.h"
#include "model/model.h"

typedef struct {
    Run *run;
    const Model *model;
    Ordering *ordering; /* of the interior steps that may follow; NULL if they keep none */
    bool priced;        /* their cost has been added to the budget */
} Alternative;

/* It starts with a few passes over the data, and prices the interior steps only once those are
 * spent. */
INTERNAL Budget budget_before(Alternative *alternative);

#endif
