/* The state of a phase of the active-set method. */
#ifndef CRO_QP_PHASE_H
#define CRO_QP_PHASE_H

#include "basis/violations.h"
#include "qp/kkt_basis.h"

/* One phase. It protects the bounds of one side, values or multipliers, and repairs the other. */
typedef struct {
    Kkt *kkt;
    bool protects_values;
    /* Each bounds one side only: the protected one, widened to hold its values, and the other. */
    Bounded guarded, repaired;
    Violations violations;
    /* Only on a magnified problem, whose cost is known by the unknowns that it starts from. In
     * place of offering a ray, the phase then marks the entry that it belongs to. */
    const Real *origin;
    bool *on_ray;
    Int stalls; /* pivots in a row that hardly moved */
} ActiveSet;

/* Follows a change in the bounds of an unknown. */
static inline void refresh_bounds(ActiveSet *phase, Int unknown) {
    const Bounded *bounds = &phase->kkt->unknowns;
    const bool guarded = is_value(phase->kkt, unknown) == phase->protects_values;
    const Real value = bounds->value[unknown];
    phase->guarded.lower[unknown] = guarded ? real_min(bounds->lower[unknown], value) : -UNLIMITED;
    phase->guarded.upper[unknown] = guarded ? real_max(bounds->upper[unknown], value) : UNLIMITED;
    phase->repaired.lower[unknown] = guarded ? -UNLIMITED : bounds->lower[unknown];
    phase->repaired.upper[unknown] = guarded ? UNLIMITED : bounds->upper[unknown];
}

#endif
