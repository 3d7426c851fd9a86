/* Proofs that a problem has no solution. A pivoting method that is stuck may only be stuck in
 * rounding error, so its ray counts for nothing until it has been checked against a model.
 *
 * A conflict is weights (z, y) with A'y + z = 0, signed as multipliers are, whose bounds sum to
 * more than zero. A descent is a direction (d, Ad) that no bound stops, with Hd = 0 and g'd < 0. */
#ifndef CRO_MODEL_CERTIFICATES_H
#define CRO_MODEL_CERTIFICATES_H

#include "model/model.h"

/* Each completes a ray from its y, or from its d, and rounds it as the caller will get it. The
 * point gives the size of the terms that the tolerance applies to. Returns whether it is decisive:
 * it proves more than the tolerance could forgive. */
INTERNAL bool check_conflict(const Model *model, const Point *point, Real tolerance, Real *ray);
INTERNAL bool check_descent(const Model *model, const Point *point, Real tolerance, Real *ray);

/* Where the pivoting methods bring their rays. */
typedef struct {
    Run *run;
    const Model *model;
    Real tolerance;
    int status; /* CRO_INFEASIBLE or CRO_UNBOUNDED once `ray` is decisive */
    Real *ray;
    bool reducible; /* a conflict may have redundant constraints */
} Certificate;

static inline Certificate certificate_create(Run *run, const Model *model, Real tolerance,
                                             Real *ray) {
    return (Certificate){run, model, tolerance, CRO_INACCURATE, ray, false};
}

/* Clears a ray of its noise, into the certificate's, and checks it as the kind that `status` names.
 * A conflict comes with its z, from constraints that are independent but for one. */
INTERNAL bool check_ray(Certificate *certificate, int status, const Point *point, const Real *ray);

/* The same, but a decisive ray abandons the attempt. */
INTERNAL void offer_ray(Certificate *certificate, int status, const Point *point, const Real *ray);

#endif
