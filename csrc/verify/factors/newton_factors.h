/* The factors that Newton's method leaves: an LDL' of its active set, which cannot follow a pivot.
 *
 * That active set may include dependent constraints, which the basic set leaves free. A simplex
 * basis that spans it then says how those follow the others. */
#ifndef CRO_VERIFY_FACTORS_NEWTON_FACTORS_H
#define CRO_VERIFY_FACTORS_NEWTON_FACTORS_H

#include "basis/basis.h"
#include "qp/equations.h"
#include "verify/basic_set.h"

typedef struct {
    Equations *equations;
    Basis *spanning; /* NULL if no constraint is dependent */
} NewtonFactors;

INTERNAL Factors factors_of_newton(NewtonFactors *factors);

#endif
