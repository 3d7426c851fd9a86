/* The matrix of the optimality equations, on some of the variables and rows. */
#ifndef CRO_MODEL_OPTIMALITY_MATRIX_H
#define CRO_MODEL_OPTIMALITY_MATRIX_H

#include "model/model.h"

/* The lines of [ curvature H    upper A' ]
 *              [ lower A        0        ]
 * for the entries of the model whose `place` is not NONE. Their places must count up from 0. */
INTERNAL Sparse optimality_matrix(Run *run, const Model *model, const Int *place, Real curvature,
                                  Real upper, Real lower);

#endif
