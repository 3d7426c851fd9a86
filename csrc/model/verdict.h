/* What the full crossover concludes, and the test of it on a model. */
#ifndef CRO_MODEL_VERDICT_H
#define CRO_MODEL_VERDICT_H

#include "model/errors.h"

/* The largest change of the data that an answer rests on. */
typedef struct {
    Real size; /* relative; 0 if there is none */
    int cause; /* a CRO_ADJUSTED_ constant */
    Int entry; /* the variable or row that it concerns, or NONE */
    Int other; /* for a speck, the variable that it multiplies there; else NONE */
} Adjustment;

static inline void note_adjustment(Adjustment *largest, Adjustment adjustment) {
    if (adjustment.size > largest->size)
        *largest = adjustment;
}

typedef struct {
    Errors errors;
    Real error_bound; /* as cro_vertex.h defines it */
    Adjustment adjusted;
    bool without_specks; /* there are some, and the answer is that of the problem without them */
} Accuracy;

typedef enum {
    TROUBLE_BUDGET,    /* the pivots did not end */
    TROUBLE_CONDITION, /* a basic set is singular even in doubled precision */
    TROUBLE_ACCURACY,  /* the error bound is above the tolerance */
    TROUBLE_RAY,       /* a ray is too slight to be a proof, and too steep to forgive */
    TROUBLE_RESIDUAL   /* the solution, once rounded, misses an equation */
} TroubleKind;

/* Why there is no verdict. */
typedef struct {
    TroubleKind kind;
    Int entry, other; /* either may be NONE */
    Real size;
} Trouble;

typedef struct {
    int status;        /* CRO_SUCCESS, CRO_INFEASIBLE, CRO_UNBOUNDED, or CRO_INACCURATE for none */
    Point point;       /* the vertex; with a ray, where the method stood */
    Accuracy accuracy; /* of the vertex */
    Real *ray;         /* a conflict or a descent, as in certificates.h */
    bool reducible;    /* the conflict may have redundant constraints */
    Trouble trouble;
} Verdict;

INTERNAL Verdict verdict_create(Run *run, const Model *model);
/* With its status; the point stays. */
INTERNAL void verdict_adopt_ray(Verdict *verdict, const Verdict *other, const Model *model);

/* Whether the residuals of the verdict are small on the model. It measures the errors, or completes
 * the ray, anew. A descent proves nothing until the point is known to be feasible as well. */
INTERNAL bool verdict_holds(Run *run, Verdict *verdict, const Model *model, Real tolerance);

#endif
