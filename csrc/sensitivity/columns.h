/* Columns of a tableau for questions that need thousands, at the cost of their non-zeros.
 *
 * A plain solve cannot tell a small rate from noise. But if the column without its small rates
 * meets each equation to the rounding of that equation's own terms, they were noise. Otherwise the
 * column has to be refined, at the cost of a few passes over the whole problem. */
#ifndef CRO_SENSITIVITY_COLUMNS_H
#define CRO_SENSITIVITY_COLUMNS_H

#include "basis/basis.h"

typedef struct {
    Basis *basis;
    Vector terms; /* by equation */
    Real *residual;
} Columns;

INTERNAL Columns columns_create(Basis *basis);
/* The basis's own vector, or NULL if it fails that test. */
INTERNAL const Vector *checked_column(Columns *columns, Int variable);

#endif
