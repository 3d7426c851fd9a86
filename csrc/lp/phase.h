/* What the phases of the simplex method share.
 *
 * Each phase repairs one side (values or multipliers) and protects the other. The protected side is
 * first shifted to be strictly feasible and is then only updated, never recomputed, so rounding
 * errors in it are just further shifts. Solving with the basis afterwards removes them all. */
#ifndef CRO_LP_PHASE_H
#define CRO_LP_PHASE_H

#include "basis/tableau.h"
#include "lp/tuning.h"
#include "model/certificates.h"

typedef struct {
    Tableau *tableau;
    Certificate *certificate;
    /* A shortfall within this multiple of its tolerance is not worth a small pivot. */
    Real leniency;
    /* Only on a magnified problem, whose cost is known by its multipliers alone. In place of
     * offering a ray, a phase then marks here the variable that it starts from. */
    bool *on_ray;
} Simplex;

/* The protected side is moved this many tolerances inside its bounds, at random, to break ties. */
enum { PERTURBATION = 100 };

/* The pivot from its row and from its column. If these differ, even fresh factors cannot tell it.
 */
static inline bool pivots_agree(Real found, Real used) {
    return found / used > (Real)0.5;
}

#endif
