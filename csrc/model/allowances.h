/* How far each value and each multiplier can be moved without spoiling the point. */
#ifndef CRO_MODEL_ALLOWANCES_H
#define CRO_MODEL_ALLOWANCES_H

#include "model/model.h"
#include "model/settings.h"

typedef struct {
    Real *primal, *dual;
} Allowances;

/* The share of the tolerance that the methods aim for. */
#define AIMED_SHARE ((Real)1e-3)

INTERNAL Allowances allowances_create(Run *run, const Model *model);
/* Those that add no more than `relative` to any error. They ask for nothing that the rounding of
 * the terms would hide. */
INTERNAL void find_allowances(Run *run, const Model *model, const Point *point, Real relative,
                              Allowances allowed);
/* Fills size[n + i] for each row, from the sizes of the columns in size[0..n). */
INTERNAL void spread_dual_sizes(const Sparse *rows, Real *size);

#endif
