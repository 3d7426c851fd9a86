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
    bool reducible;      /* a conflict may have constraints to spare */
    Real *lower, *upper; /* the bounds that the methods work to: the model's, unless widened */
    Int widenings;
} Referee;

/* Clears a ray of its noise and checks it as the kind that `status` names. If it is decisive, keeps
 * it and abandons the attempt. Otherwise returns whether it is valid, so that no pivot can help. A
 * conflict comes with its z, from constraints that are independent but for one. */
INTERNAL bool offer_ray(Referee *referee, int status, const Point *point, const Real *ray);

/* For a valid conflict that is not decisive: widens the bounds of its rows, each by the same share
 * of its tolerance, so that their weighted sum grows by `gap`. Bounds never narrow, so this
 * converges. */
INTERNAL void widen_conflict(Referee *referee, const Point *point, const Real *ray, Real gap);

#endif
