/* What the steps of one crossover share. */
#ifndef CRO_CROSSOVER_STATE_H
#define CRO_CROSSOVER_STATE_H

#include "crossover/budget.h"
#include "crossover/engine.h"
#include "model/certificates.h"
#include "model/units.h"
#include "model/verdict.h"
#include "qp/newton.h"

typedef enum {
    PIVOT_NEVER,   /* try Newton steps alone */
    PIVOT_BRIEFLY, /* give up once interior steps would be the cheaper way */
    PIVOT_PATIENTLY,
    PIVOT_TO_THE_END, /* and where they fail, carefully from there */
    PIVOT_DOWNHILL,   /* the same, and with no step that could end on a saddle */
    PIVOT_CAREFULLY   /* by careful pivots alone, from the basis of slacks */
} Pivoting;

typedef struct {
    Run *run;
    const Settings *settings;
    Pivoting pivoting;
    Alternative *alternative;
    Forecast forecast;
    const Model *given;
    Normalised normalised;
    const Model *model; /* the normalised one */
    Point point;
    Certificate certificate;
    Verdict *verdict;

    bool may_sift;    /* the point is rough, and sifting would improve it cheaply */
    Settled settled;  /* what Newton steps on a QP found */
    bool *superbasic; /* what the push of a QP left, when going downhill */
    Engine engine;    /* its tableau serves the pushes of a QP too, before the clean-up */
} Crossover;

#endif
