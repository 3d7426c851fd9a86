/* The tolerances that several modules share, and most of those that depend on the precision. One
 * that serves a single file is defined at the top of that file. The values are those for double.
 *
 * They are built from five powers of an epsilon: that of the data where the question is what the
 * caller's numbers mean, and that of the arithmetic where it is what our own rounding has lost. The
 * two differ only in the float builds. */
#ifndef CRO_BASE_TOLERANCES_H
#define CRO_BASE_TOLERANCES_H

#include "base/types.h"

/* Compilers fold these to constants. */
#define NEAR_1E8(epsilon) ((Real)pow(epsilon, 0.5))   /* 1.5e-8 */
#define NEAR_1E9(epsilon) ((Real)pow(epsilon, 0.57))  /* 1.2e-9 */
#define NEAR_1E10(epsilon) ((Real)pow(epsilon, 0.64)) /* 9.6e-11 */
#define NEAR_1E11(epsilon) ((Real)pow(epsilon, 0.7))  /* 1.1e-11 */
#define NEAR_1E13(epsilon) ((Real)pow(epsilon, 0.8))  /* 3.0e-13 */

/* ---- What a result and the data mean ---- */

/* 1e-9: the relative error allowed in a result. That leaves almost seven digits to conditioning.
 * A float has too few digits for that, so it gets a smaller margin. */
#define DEFAULT_TOLERANCE                                                                          \
    real_min((Real)(1e-9 * (DATA_EPSILON / DBL_EPSILON)), NEAR_1E9(DATA_EPSILON))
/* 1e-3: a residual may also be this share of the tolerance times the size of its terms. That
 * excuses the cancellation of data that were written with twelve digits. */
#define TERM_SHARE real_max((Real)1e-3, 16 * (Real)DATA_EPSILON / DEFAULT_TOLERANCE)
/* 7e-15: the relative error that a few operations leave in a datum. It has a margin, since the
 * effect of such errors is estimated from a random sample. */
#define LAST_DIGITS (32 * (Real)DATA_EPSILON)
/* 1e-11: how far an entry of A or H that looks rounded may be off, as in such a file. */
#define ENTRY_TOLERANCE real_max(NEAR_1E11(DATA_EPSILON), LAST_DIGITS)
/* 3e-8: the same for a short decimal that stops a line of solutions, with a margin for chance.
 * Following such a line would lead to a basis too ill-conditioned to work with. */
#define LINE_TOLERANCE real_max(2 * NEAR_1E8(DBL_EPSILON), ENTRY_TOLERANCE)
/* 3e-13: a relative distance from a bound, or from zero, that is rounding error. */
#define ROUNDING_TOLERANCE real_min(NEAR_1E13(DATA_EPSILON), DEFAULT_TOLERANCE / 1000)
/* 5e-6: half a unit in the sixth digit, which an entry of H with a unit diagonal may be off by. */
#define HESSIAN_ROUNDING real_max(2 * NEAR_1E10(DATA_EPSILON), (Real)5e-6)

/* ---- Rank ----
 * One rule decides it: scaled constraints are independent if a random probe finds no singular value
 * below SINGULAR_TOLERANCE. Elimination only proposes the set to probe. */

#define SINGULAR_TOLERANCE NEAR_1E11(DATA_EPSILON) /* 1e-11 */
/* 1e7: an inverse of this size passes without the second, more exact step of the probe. */
#define HARMLESS_GROWTH (1 / (7 * NEAR_1E8(DATA_EPSILON)))
/* 7e7: the same for a probe of rows alone, which has no second step. */
#define PROVEN_GROWTH (1 / NEAR_1E8(DATA_EPSILON))
/* 1e-5: the odds that a probe misses a null vector. */
#define PROBE_RECOVERY ((Real)1e-5)
/* 1e-10: the share of its terms at which a sum has cancelled. Rounding, even amplified, stays below
 * it; the differences that models intend stay above it. */
#define RANK_TOLERANCE NEAR_1E10(DATA_EPSILON)
/* 2e-8: the share of a direction by which a constraint that the others do not hold moves. */
#define SPAN_TOLERANCE (3 * NEAR_1E8(DATA_EPSILON) / 2)

/* ---- Pivots and factors, on scaled matrices ---- */

/* 1e-9: a rate below this share of the largest may be noise, and is never a pivot. */
#define PIVOT_TOLERANCE (5 * NEAR_1E9(DATA_EPSILON) / 6)
/* 2e-6: a smaller pivot is avoided where there is a choice, and trusted only on fresh factors. */
#define SMALL_PIVOT real_max(real_sqrt(NEAR_1E11(EPSILON) / 3), 10 * PIVOT_TOLERANCE)
/* 1e-4: a pivot or a curvature above this share is far from any noise. */
#define SAFE_PIVOT real_sqrt(NEAR_1E8(DATA_EPSILON))
/* 2e-8: two computations of a pivot that differ by more show the updates decaying. */
#define PIVOT_DISAGREEMENT (3 * NEAR_1E8(EPSILON) / 2)
/* 1e-14: solves drop smaller values, since noise would destroy their sparsity. */
#define DROP_TOLERANCE (NEAR_1E13(EPSILON) / 25)
/* 1e-13: a direction curves only if H acts on more than this share of it. The rounding of A can
 * turn a flat direction by less. */
#define LEAST_CURVED_SHARE (16 * LAST_DIGITS)
/* 1e-13: a basis that pivots built is given up only when a row shrinks to this share. */
#define COLLAPSE_TOLERANCE (NEAR_1E13(EPSILON) / 3)
/* 1e5: growth that leaves factors accurate enough to use without refinement. */
#define MOST_GROWTH (1 / real_sqrt(NEAR_1E10(EPSILON)))
/* 3e12: growth that is about to drown a row's own entries. No fill is worse than that. */
#define RUINOUS_GROWTH (1 / NEAR_1E13(EPSILON))
/* 1e3: the amplification allowed in a vector whose pivots nothing confirms. */
#define MOST_AMPLIFICATION (1 / real_sqrt(real_sqrt(4 * NEAR_1E13(EPSILON))))
/* 1e-8: with this on both diagonal blocks, any pivot order is stable enough. */
#define REGULARIZATION (2 * NEAR_1E8(EPSILON) / 3)
/* 1e-12: for a matrix whose own singular values are so small that Krylov steps converge slowly. */
#define LIGHT_REGULARIZATION (4 * NEAR_1E13(EPSILON))
/* 3e-13: for interior steps, which stall where it times a value or a multiplier exceeds the
 * residual that is left. Their barriers add to it. */
#define INTERIOR_REGULARIZATION NEAR_1E13(EPSILON)
/* 1e-9: a variable with no bound has no barrier to add to that, and gets this in its place. */
#define FREE_REGULARIZATION NEAR_1E9(EPSILON)

/* ---- Approximate points ---- */

/* 1e-6: below this relative residual and gap, an LP's interior steps end once they show its active
 * set. */
#define DECISIVE_ERROR (2 * SLIGHT_DISTANCE)
/* 1e-9: the residual at which they end otherwise. */
#define INTERIOR_TARGET (4000 * NEAR_1E13(DATA_EPSILON))
/* 3e-13: the gap at which they end. It is so small because, at worst, only its square root
 * separates the slacks from the multipliers. */
#define FINAL_GAP NEAR_1E13(DATA_EPSILON)
/* 2e-8: an interior point with this error usually shows its active set. */
#define IDENTIFIABLE_ERROR NEAR_1E8(DATA_EPSILON)
/* 5e-7: a distance that is small, and yet clear of any noise. */
#define SLIGHT_DISTANCE real_sqrt(NEAR_1E13(DATA_EPSILON))

/* ---- Iterative refinement ---- */

/* 2e-8: the most that a round asks of an iterative solve. */
#define MOST_REDUCTION (3 * NEAR_1E8(EPSILON) / 2)
/* 1e-11: the share of its largest entry that a solve leaves where there should be zero. */
#define STEP_NOISE NEAR_1E11(EPSILON)
/* 1e-12: a relative error that is worth more rounds. */
#define NOTABLE_ERROR (3 * NEAR_1E13(EPSILON))
/* 2e-19: equations that are solved to this share of their terms usually decide every sign. */
#define USUALLY_ENOUGH ((Real)EPSILON / 1024)
/* 7e-29: a refinement that stalls below this share has got as far as doubled precision goes. */
#define NEARLY_FULL_DEPTH ((Real)EPSILON * NEAR_1E13(EPSILON))
/* 2e-63: refinement stops at this share of the terms where nothing is rounded, as with integers. */
#define DEEPEST_SHARE ((Real)EPSILON * (Real)EPSILON * (Real)EPSILON * (Real)EPSILON)
/* 1e-280: not far below it, the low part of a number in doubled precision underflows. */
#define NEAR_UNDERFLOW ((Real)DBL_MIN / (DBL_EPSILON * NEAR_1E13(DBL_EPSILON)))

#endif
