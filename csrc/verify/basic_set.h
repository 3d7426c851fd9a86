/* A basic set, with approximate factors of its equations
 *
 *     Hx + g - A'y - z = 0   (one for each variable),     Ax - c = 0   (one for each row).
 *
 * An entry of the model is held or free. A held one has its value given, on a bound or (pinned) at
 * zero, and its multiplier unknown. For a free one it is the reverse. So there is one unknown for
 * each equation, and both are numbered like the entries.
 *
 * The free variables and the held rows are the *core*. Their equations determine their unknowns,
 * and each other unknown then follows from its own equation. Only the core needs factors. */
#ifndef CRO_VERIFY_BASIC_SET_H
#define CRO_VERIFY_BASIC_SET_H

#include "linalg/lu/wide_lu.h"
#include "model/units.h"

typedef struct BasicSet BasicSet;

/* The one interface to factors of the core. factors/ has an implementation for each method that can
 * leave some. */
typedef struct {
    /* Which entries the factors hold. */
    void (*mark_held)(const void *state, const Point *point, bool *held);
    /* As basic_set_solve. */
    void (*solve)(const BasicSet *set, const Wide *residual, Real *step, Real reduction);
    /* The other two follow a change of the set, and are NULL if the factors cannot. `exchange` is
     * for one that basic_set_pivot has made, and returns false if fresh factors would be better. */
    bool (*exchange)(const BasicSet *set, Int k, Int partner);
    bool (*refactorize)(const BasicSet *set); /* false if the set is singular */
} FactorMethods;

typedef struct {
    const FactorMethods *methods; /* NULL if there are no factors */
    void *state;
} Factors;

struct BasicSet {
    Run *run;
    Normalised whole;   /* with its specks in place */
    const Model *model; /* whose equations are solved: the one without specks, or else that one */
    Int size;
    bool *held;
    Status *side;                         /* INACTIVE if free or pinned */
    Int *core, core_size, core_variables; /* its entries in rising order, so the variables first */
    Factors factors;
    bool keeps_factors; /* even where they are too poor for refinement */
    bool doubled;       /* factors in doubled precision stand in for those */
    WideLu wide;
};

static inline bool is_pinned(const BasicSet *set, Int k) {
    return set->held[k] && set->side[k] == INACTIVE;
}

static inline bool is_in_core(const BasicSet *set, Int k) {
    return set->held[k] == (k >= set->model->n);
}

static inline bool has_newton_factors(const BasicSet *set) {
    return set->factors.methods && !set->factors.methods->refactorize;
}

static inline bool can_change(const BasicSet *set) {
    return !set->keeps_factors && !has_newton_factors(set);
}

/* The set that the factors belong to or, with none, the point's. The model must have come from an
 * interpretation. */
INTERNAL void basic_set_create(BasicSet *set, Run *run, const Normalised *normalised,
                               const Point *point, Factors factors);
/* Follows pivots that were made on the factors directly, and ended with the point's statuses. What
 * they hold between its bounds is put on the nearer one, unless it is pinned. `bounds` are those
 * that the point's values refer to. */
INTERNAL void basic_set_follow(BasicSet *set, const Model *bounds, const Point *point);

/* The step to subtract from the core's unknowns that would remove its residuals. Both are in the
 * order of `core`. An iterative solve stops once they have shrunk by `reduction`. */
INTERNAL void basic_set_solve(const BasicSet *set, const Wide *residual, Real *step,
                              Real reduction);
/* The same for all the entries, in place, and to a digit or two. */
INTERNAL void basic_set_respond(const BasicSet *set, Real *vector);

/* Returns false if the set is singular in that precision too. */
INTERNAL bool basic_set_factorize_doubled(BasicSet *set);

/* Frees a held entry or holds a free one, and likewise its partner unless that is NONE. The sides
 * are the caller's to set. Returns false if there are then no factors in ordinary precision. */
INTERNAL bool basic_set_pivot(BasicSet *set, Int k, Int partner);

#endif
