/* A basic set, with approximate factors of its equations
 *
 *     Hx + g - A'y - z = 0   (one for each variable),     Ax - c = 0   (one for each row).
 *
 * An entry of the model is held or free. A held one has its value given, on a bound or (pinned) at
 * zero, and its multiplier unknown. For a free one it is the reverse. So there is one unknown for
 * each equation, and both are numbered like the entries. */
#ifndef CRO_VERIFY_BASIC_SET_H
#define CRO_VERIFY_BASIC_SET_H

#include "linalg/lu/wide_lu.h"
#include "qp/equations.h"
#include "qp/kkt_basis.h"

/* Those that the method which found the set has left: one kind, or else Newton's equations on a
 * dependent active set together with a simplex basis that spans it. With none, the set needs
 * factors in doubled precision. */
typedef struct {
    Basis *simplex;
    Kkt *kkt;
    Equations *equations; /* these cannot follow a change of the set */
} Factors;

typedef struct {
    Run *run;
    const Model *model;
    Int size;
    bool *held;
    Status *side; /* INACTIVE if free or pinned */
    Factors factors;
    bool *dependent; /* free, but held in Newton's equations; NULL if none is */
    bool doubled;    /* the wide factors stand in for those */
    WideLu wide;
    Real *in_y, *in_z; /* workspace */
} BasicSet;

static inline bool is_pinned(const BasicSet *set, Int k) {
    return set->held[k] && set->side[k] == INACTIVE;
}

static inline bool has_factors(const BasicSet *set) {
    return set->factors.simplex || set->factors.kkt || set->factors.equations;
}

/* The set that the factors belong to, with the point's sides. What they hold between its bounds is
 * put on the nearer one, unless it is pinned. */
INTERNAL void basic_set_create(BasicSet *set, Run *run, const Model *model, const Point *point,
                               Factors factors);

/* The step to subtract from the unknowns that would remove `excess`, which it uses up. Iterative
 * solves stop once the excess has shrunk by `reduction`. */
INTERNAL void basic_set_solve(BasicSet *set, Wide *excess, Real *step, Real reduction);

/* Both return false if the set proves singular in their precision. */
INTERNAL bool basic_set_factorize(BasicSet *set);
INTERNAL bool basic_set_factorize_doubled(BasicSet *set);

/* Frees a held entry or holds a free one, and likewise its partner unless that is NONE. The sides
 * are the caller's to set. Returns as basic_set_factorize does. */
INTERNAL bool basic_set_pivot(BasicSet *set, Int k, Int partner);

#endif
