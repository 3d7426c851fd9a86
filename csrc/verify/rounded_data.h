/* What rounding in the caller's data can explain. The numbers of a normalised model count as
 * rounded if they look so in the caller's units. */
#ifndef CRO_VERIFY_ROUNDED_DATA_H
#define CRO_VERIFY_ROUNDED_DATA_H

#include "model/units.h"
#include "verify/refinement.h"

/* Both set how far each unknown moves, against its limit, for each unit of a relative change in the
 * rounded entries of A and H. For the basic solution that is found to first order, and
 * `with_vectors` counts g and the bounds too, and their specks. A rate can be the product of
 * several roundings, so there the equations are solved again with those entries changed at random.
 */
INTERNAL void find_effect_on_solution(const Normalised *normalised, BasicSet *set,
                                      const WideSolution *solution, bool with_vectors, int probes,
                                      Real *effect);
INTERNAL void find_effect_on_rates(const Normalised *normalised, const BasicSet *set,
                                   const Real *cost, const WideSolution *rates, Real *effect);

/* For each equation, the sizes of those of its terms whose entry of A or H looks rounded. */
INTERNAL void sum_rounded_terms(const Normalised *normalised, const WideSolution *solution,
                                Real *terms);

typedef struct {
    Real largest;
    MeanSize mean;
} Sizes;

/* What the bounds, or the costs, are specks beside. */
typedef struct {
    const Normalised *normalised;
    bool of_bounds;
    Real largest, of_variables; /* value or cost, in the caller's units */
    const WideSolution *solution;
    Run *run;
    Int *block;   /* these two are found when first needed, in the current scope */
    Sizes *sizes; /* in our units */
} Scale;

INTERNAL Scale scale_create(Run *run, const Normalised *normalised, const WideSolution *solution,
                            bool of_bounds);
/* The caller's bound or cost is ours times this. */
INTERNAL Real unit_of_datum(const Scale *scale, Int k);
INTERNAL Real mean_in_block_of(Scale *scale, Int k);
INTERNAL bool is_speck_in_vector(Scale *scale, Int k, Real datum);

#endif
