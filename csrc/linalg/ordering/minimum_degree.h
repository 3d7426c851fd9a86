/* A fill-reducing ordering for symmetric factorizations. */
#ifndef CRO_LINALG_ORDERING_MINIMUM_DEGREE_H
#define CRO_LINALG_ORDERING_MINIMUM_DEGREE_H

#include "base/sparse.h"

/* order[k] becomes the k-th node to eliminate. The matrix holds both triangles; its values and its
 * diagonal play no part. Returns false as soon as the factorization is sure to take more than
 * `most` operations. */
INTERNAL bool minimum_degree_order(Run *run, const Sparse *matrix, bool dissected, double most,
                                   Int *order);

#endif
