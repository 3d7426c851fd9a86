/* The sizes of a point's numbers in each block of a normalised problem. They are what a bound or a
 * cost can be a speck beside, and they limit what a tie may hide.
 *
 * A row or a variable with no entries has nothing of its own to be compared with, and so is
 * compared with the whole problem. */
#ifndef CRO_MODEL_INTERPRETATION_SCALES_H
#define CRO_MODEL_INTERPRETATION_SCALES_H

#include "model/allowances.h"
#include "model/units.h"

typedef enum { OF_BOUNDS, OF_COSTS } DataKind;

/* Of the values, or of the costs. */
typedef struct {
    Real largest;
    MeanSize mean;
    Real largest_given, largest_given_of_variables; /* in the caller's units */
} Sizes;

typedef struct {
    Sizes of[2];    /* by DataKind */
    Real curvature; /* the least diagonal entry of H that is positive, or 0 */
} BlockSizes;

typedef struct {
    const Normalised *normalised;
    const Point *point;
    Int blocks, *block;
    BlockSizes *sizes;
} Scales;

/* The point must have zeros in place of the numbers that are lost in their errors. */
INTERNAL Scales scales_create(Run *run, const Normalised *normalised, const Point *point);

static inline const BlockSizes *sizes_near(const Scales *scales, Int k) {
    return &scales->sizes[scales->block[k]];
}

/* The largest value near entry k, or the size of a gradient there: the largest cost, or what the
 * least curvature makes of that value. */
static inline Real largest_in_block(const Scales *scales, DataKind kind, Int k) {
    const BlockSizes *sizes = sizes_near(scales, k);
    const Real value = sizes->of[OF_BOUNDS].largest;
    return kind == OF_BOUNDS ? value
                             : real_max(sizes->of[OF_COSTS].largest, sizes->curvature * value);
}

/* The caller's bound or cost is ours times this. */
static inline Real unit_of_datum(const Scales *scales, DataKind kind, Int k) {
    return kind == OF_BOUNDS ? scales->normalised->unit[k] : unit_of_dual(scales->normalised, k);
}

/* Of the equation of row or variable k, in the caller's units, as its block suggests it. */
INTERNAL Real size_of_equation(const Scales *scales, Int k);

/* For a bound of entry k, or its cost. */
INTERNAL bool is_speck_in_vector(const Scales *scales, DataKind kind, Int k, Real datum);

/* How far each value and multiplier can move alone, and add no more than `relative` to an error
 * that is measured in its block's sizes or in the caller's units. */
INTERNAL Allowances allowances_in_blocks(Run *run, const Scales *scales, Real relative);

#endif
