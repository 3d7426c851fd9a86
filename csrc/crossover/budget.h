/* How long pivots may go on before another start is tried in their place: while they promise to end
 * for less than that would cost. */
#ifndef CRO_CROSSOVER_BUDGET_H
#define CRO_CROSSOVER_BUDGET_H

#include "linalg/ordering/ordering.h"
#include "model/model.h"

/* What is known of the other start, and of the pivots. It lasts from one attempt to the next. */
typedef struct {
    Ordering *ordering;  /* of the interior steps that may follow; NULL if they keep none */
    bool by_first_order; /* first-order steps would stand in for those, if they are dear */
    double pivot_work;   /* of each of the last pivots; 0 until a budget has measured it */
    /* What interior steps would cost, in passes over the data; infinite if that is only known to be
     * more than `estimated_up_to`. It is estimated again once the model has doubled in size. */
    double interior_passes, estimated_up_to;
    int64_t estimated_size;
} Alternative;

/* Where the pivots start: from nothing, from a crossover's first basis, or from a kept vertex. */
typedef enum { FROM_SLACKS, FROM_NEAR_POINT, FROM_OLD_VERTEX } Origin;

typedef struct {
    Run *run;
    const Model *model;
    Alternative *alternative;
    double slowness;    /* of the pivots' work, beside the alternative's */
    double most_pivots; /* that are expected to be left, whatever the violations */
    double least_work;  /* that the alternative is taken to cost */
    /* The alternative will take no interior steps on the whole model, so those are not estimated.
     */
    bool by_working_set;
    int64_t first_work, first_pivots, last_work,
        last_pivots;       /* at the start, and at the last look */
    double most_remaining; /* at any look */
} Forecast;

/* The forecast must last as long as the budget. */
INTERNAL Budget budget_while_promising(Forecast *forecast, Run *run, const Model *model,
                                       Alternative *alternative, Origin origin);

/* Whether the alternative is to sift a wide LP, which is cheap since it works on a small part. */
INTERNAL bool sifts_by_working_set(const Alternative *alternative, const Model *model);

/* Interior steps that would cost more than this are preceded by first-order steps. */
INTERNAL double work_of_first_order_steps(const Model *model);

#endif
