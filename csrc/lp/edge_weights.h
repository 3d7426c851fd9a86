/* Estimates of the squared lengths of all the edges at a basis.
 *
 * The simplex methods start with weights of 1, and pass over a choice whose edge proves much
 * longer. Where all edges are long, that wastes a solve on every candidate. A few solves with
 * random vectors give all the lengths at once (Johnson and Lindenstrauss, 1984). */
#ifndef CRO_LP_EDGE_WEIGHTS_H
#define CRO_LP_EDGE_WEIGHTS_H

#include "basis/basis.h"
#include "lp/tuning.h"

/* For the rows of the basis's inverse, or for the tableau's columns with their own 1. It overwrites
 * the basis's vectors. */
INTERNAL void estimate_edge_weights(Basis *basis, TableauSide side, Real *weight);
INTERNAL int64_t work_to_estimate_edges(const Basis *basis, TableauSide side);

#endif
