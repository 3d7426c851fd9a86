/* Solves with dense triangles for many vectors at once, by halving them into matrix products. */
#ifndef CRO_LINALG_DENSE_TRIANGLES_H
#define CRO_LINALG_DENSE_TRIANGLES_H

#include "linalg/dense/product.h"

/* A square block that holds L below its diagonal, and U on and above it. */
typedef struct {
    Panel entries;
    Int order;
} DenseFactors;

/* x = x U^-1 or x L^-1, for each of the `count` lines of x. */
INTERNAL void divide_lines_by_upper(Panel x, Int count, DenseFactors factors);
INTERNAL void divide_lines_by_lower(Panel x, Int count, DenseFactors factors);
/* x = L^-1 x or U^-1 x, for each of the `count` columns of x. */
INTERNAL void divide_columns_by_lower(Panel x, Int count, DenseFactors factors);
INTERNAL void divide_columns_by_upper(Panel x, Int count, DenseFactors factors);

#endif
