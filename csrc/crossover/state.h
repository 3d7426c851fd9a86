/* What the steps of one crossover share. */
#ifndef CRO_CROSSOVER_STATE_H
#define CRO_CROSSOVER_STATE_H

#include "basis/tableau.h"
#include "model/certificates.h"
#include "model/units.h"
#include "model/verdict.h"
#include "qp/newton.h"

typedef enum {
    PIVOT_NEVER,   /* try Newton steps alone */
    PIVOT_BRIEFLY, /* give up once interior steps would be the cheaper way */
    PIVOT_PATIENTLY,
    PIVOT_DOWNHILL /* patiently, and with no step that could end on a saddle */
} Pivoting;

typedef struct {
    Run *run;
    const Settings *settings;
    Pivoting pivoting;
    const Model *given;
    Normalised normalised;
    Model judged; /* the normalised model, with the units that the tolerance applies to */
    Model model;  /* the same with bounds of its own, which the referee may widen */
    Point point;
    Allowances allowed; /* of the point, once it is solved */
    Referee referee;
    Verdict *verdict;

    Settled settled;  /* what Newton steps on a QP found */
    bool *superbasic; /* what the push of a QP left, when going downhill */
    Tableau tableau;  /* of an LP */
} Crossover;

/* Fills in the models, the point and the referee. `plain` is the given model, or that without its
 * specks. */
INTERNAL void normalise_problem(Crossover *crossover, const Model *plain, const Point *start);

#endif
