/* The rows that need no elimination. As they are peeled off, the transpose of their triangle is
 * solved for a random right-hand side. */
#ifndef CRO_LINALG_RANK_TRIANGLE_H
#define CRO_LINALG_RANK_TRIANGLE_H

#include "linalg/rank/proof.h"

/* Takes away each row that has a column to itself, or comes to have one. */
INTERNAL Real peel_triangle(Proof *proof);

#endif
