/* An iterate of the interior-point method. Each finite bound has a slack of its own, so the point
 * itself need not lie within its bounds. */
#ifndef CRO_INTERIOR_ITERATE_H
#define CRO_INTERIOR_ITERATE_H

#include "interior/tuning.h"
#include "qp/equations.h"

/* The condition sign * (value[entry] - bound) = slack > 0, with multiplier > 0. */
typedef struct {
    Int entry;
    int8_t sign;
    Real bound, slack, multiplier;
    Real residual, inverse; /* of the condition, and of the slack */
} Barrier;

typedef struct {
    Real slack, multiplier;
} BarrierStep;

typedef struct {
    Real primal, dual;
} StepLengths;

typedef struct {
    Real *step; /* dx and dy */
    BarrierStep *of_barrier;
    StepLengths longest; /* that keep the slacks and the multipliers positive */
} Direction;

/* Some consecutive entries of the model, and their barriers. Those from `rows` on are rows. */
typedef struct {
    Int first, rows, end, first_barrier, end_barrier;
} Segment;

/* What a pass finds. */
typedef struct {
    Real gap, paid, undecided;                     /* sums */
    Real error, primal, stationarity, value, dual; /* the largest of each */
    Real slack_fall, multiplier_fall;              /* likewise */
} Tally;

typedef struct {
    Run *run;
    const Model *model;
    Point point;
    Int size, count;
    Barrier *barrier;
    Int segments;
    Segment *segment;
    Tally *tally; /* by segment */
    Equations equations;
    Real *residual; /* of stationarity, or of an equality */
    Real *diagonal, *rhs;
    Direction direction, trial;
    Real mean_gap, largest_residual;
    /* Penalties that are never paid can dwarf the costs that are. This is the size of those, if it
     * is small. */
    Real cost_scale;
    int correctors, boldness;
    Int undecided;  /* the barriers that the last step did not show to be active or inactive */
    Real shrinking; /* the most that the last step should have left of the residuals */
    bool needs_krylov;
} Interior;

/* Fixed variables and free rows are left out of the equations. */
static inline bool takes_part(const Model *model, Int k) {
    return k < model->n ? !is_fixed(model, k)
                        : real_is_finite(model->lower[k]) || real_is_finite(model->upper[k]);
}

/* A copy of the point, with the slacks and their multipliers still to be set. */
INTERNAL void interior_create(Interior *interior, Run *run, const Model *model, const Point *point,
                              Ordering *ordering);

/* Works on one segment, and writes to no other. */
typedef Tally SegmentPass(const Interior *interior, Segment segment, const void *context);

/* All that is done to a segment finds it in the cache, and threads can share the segments. */
INTERNAL Tally pass_over_entries(const Interior *interior, SegmentPass *pass, const void *context);

/* Computes the residuals and the mean gap, and returns the largest relative residual. */
INTERNAL Real assess_point(Interior *interior);

#endif
