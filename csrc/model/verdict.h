/* What the full crossover concludes, and the test of it on a model. */
#ifndef CRO_MODEL_VERDICT_H
#define CRO_MODEL_VERDICT_H

#include "model/errors.h"

typedef struct {
    int status;     /* CRO_SUCCESS, CRO_INFEASIBLE, CRO_UNBOUNDED, or CRO_INACCURATE for none */
    Point point;    /* the vertex; with a ray, where the method stood */
    Errors errors;  /* of the vertex */
    Real *ray;      /* a conflict or a descent, as in certificates.h */
    bool reducible; /* the conflict may have constraints to spare */
} Verdict;

INTERNAL Verdict verdict_create(Run *run, const Model *model);
/* With its status; the point stays. */
INTERNAL void verdict_adopt_ray(Verdict *verdict, const Verdict *other, const Model *model);

/* Whether the verdict is true of the model, and a vertex also in the units of `other`, unless that
 * is NULL. It measures the errors, or completes the ray, anew. A descent proves nothing until the
 * point is known to be feasible as well. */
INTERNAL bool verdict_holds(Run *run, Verdict *verdict, const Model *model, const Model *other,
                            Real tolerance);

#endif
