/* The pivoting method that suits a model, with its factors: the simplex method for an LP, and
 * active-set steps for a QP. The model must be normalised. */
#ifndef CRO_CROSSOVER_ENGINE_H
#define CRO_CROSSOVER_ENGINE_H

#include "basis/tableau.h"
#include "qp/kkt_basis.h"
#include "verify/basic_set.h"

typedef struct {
    bool quadratic;
    union {
        Tableau tableau;
        Kkt kkt;
    };
} Engine;

/* With the factors of the point's held entries, whose statuses must be independent or inactive.
 * Where those are not a basic set, it takes one that is near. Returns whether they were. */
INTERNAL bool engine_create(Engine *engine, Run *run, const Model *model, Point *point,
                            const Settings *settings);
/* Puts it to work on another point, of the same basic set, and on a model with the same matrices.
 * The tolerances stay. */
INTERNAL void engine_load(Engine *engine, const Model *model, Point *point);
/* Those that keep each error of the point within about `relative`. */
INTERNAL void engine_set_tolerances(Engine *engine, Real relative);
/* Whether its basic set is safely non-singular. */
INTERNAL bool engine_is_sound(Engine *engine);
INTERNAL Factors factors_of_engine(Engine *engine);

#endif
