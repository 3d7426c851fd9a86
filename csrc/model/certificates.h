/* Proofs that a problem has no solution. A pivoting method that is stuck may only be stuck in
 * rounding error, so its ray counts for nothing until it has been checked against a model.
 *
 * A conflict is weights (z, y) with A'y + z = 0, signed as multipliers are, whose bounds sum to
 * more than zero. A descent is a direction (d, Ad) that no bound stops, with Hd = 0 and g'd < 0. */
#ifndef CRO_MODEL_CERTIFICATES_H
#define CRO_MODEL_CERTIFICATES_H

#include "model/model.h"

/* What a ray proves, from nothing to more than the tolerance could forgive. */
typedef enum { RAY_INVALID, RAY_WITHIN_TOLERANCE, RAY_DECISIVE } RayStrength;

/* Each completes a ray from its y, or from its d, and rounds it as the caller will get it. The
 * point gives the size of the terms that the tolerance applies to. */
INTERNAL RayStrength check_conflict(const Model *model, const Point *point, Real tolerance,
                                    Real *ray);
INTERNAL RayStrength check_descent(const Model *model, const Point *point, Real tolerance,
                                   Real *ray);

/* Where the pivoting methods bring their rays. */
typedef struct {
    Run *run;
    const Model *model;
    Real tolerance;
    int status; /* CRO_INFEASIBLE or CRO_UNBOUNDED once `ray` is decisive */
    Real *ray;
    bool reducible; /* a conflict may have constraints to spare */
} Referee;

/* Clears a ray of its noise, into the referee's, and checks it as the kind that `status` names. A
 * conflict comes with its z, from constraints that are independent but for one. */
INTERNAL RayStrength sieve_ray(Referee *referee, int status, const Point *point, const Real *ray);

/* The same, but a decisive ray abandons the attempt. Returns whether it is valid, so that no pivot
 * can help. */
INTERNAL bool offer_ray(Referee *referee, int status, const Point *point, const Real *ray);

#endif
