/* Why an attempt ended, and the record of the attempts that a call has made. */
#ifndef CRO_BASE_ROUTE_H
#define CRO_BASE_ROUTE_H

#include "base/types.h"

typedef enum {
    OUTCOME_DONE,
    OUTCOME_OVER_BUDGET,
    OUTCOME_RAY,       /* pivots met a conflict or a descent, which is still to be verified */
    OUTCOME_STALLED,   /* the steps stopped making progress */
    OUTCOME_SINGULAR,  /* a basis or a factorization broke down */
    OUTCOME_UNVERIFIED /* the steps ended, but the verifier did not accept where */
} Outcome;

enum { ROUTE_SIZE = 256 };

/* As in "given point: over budget; interior steps, magnified pivots: done". A zeroed Route is
 * an empty one. A route that is too long ends in "...". */
typedef struct {
    char text[ROUTE_SIZE];
    size_t length;
    const char *last_step; /* of the attempt in hand; NULL between attempts */
} Route;

/* A step that repeats the last one is noted only once. */
INTERNAL void route_add_step(Route *route, const char *name);
INTERNAL void route_end_attempt(Route *route, Outcome outcome);

#endif
