/* Names for the statuses that the library returns. The numbers are GALAHAD's, but for the last. */
#ifndef CRO_STATUS_H
#define CRO_STATUS_H

enum cro_status {
    CRO_SUCCESS = 0,
    CRO_NO_MEMORY = -1,       /* or a size that the index type cannot hold */
    CRO_BAD_INPUT = -3,       /* sizes, indices, NaNs, missing arrays */
    CRO_BAD_BOUNDS = -4,      /* x_l > x_u, or a checked point outside its bounds */
    CRO_INFEASIBLE = -5,      /* also c_l > c_u, or a checked c that is not Ax */
    CRO_BAD_MULTIPLIERS = -6, /* a checked point is not stationary, or a sign is wrong */
    CRO_UNBOUNDED = -7,
    CRO_UNSYMMETRIC_FACTOR_FAILED = -12,
    CRO_INACCURATE = -16, /* the result did not pass verification */
    CRO_ITERATION_LIMIT = -18,
    CRO_TIME_LIMIT = -19,
    CRO_NOT_CONVEX = -20,
    CRO_UPPER_ENTRY = -23, /* an entry of H above the diagonal */
    CRO_UNKNOWN_SOLVER = -26,
    CRO_STOPPED = -82,            /* by the progress callback */
    CRO_NOT_DIFFERENTIABLE = -201 /* x jumps in that direction */
};

/* What the data was adjusted for, in cro_vertex_result. */
enum cro_adjusted_cause {
    CRO_ADJUSTED_NOTHING = 0,
    CRO_ADJUSTED_TIE = 1,       /* a sign or a rate that the last digits explain counts as zero */
    CRO_ADJUSTED_SPECK = 2,     /* an entry of A or H looks like the rounding error of a zero */
    CRO_ADJUSTED_BOUND = 3,     /* a bound gave way to a slight conflict */
    CRO_ADJUSTED_COST = 4,      /* a cost gave way to a slight ray */
    CRO_ADJUSTED_CURVATURE = 5, /* H is semi-definite but for its rounding */
    CRO_ADJUSTED_INFINITY = 6 /* the solution lies beyond a bound so large that it counts as none */
};

#endif
