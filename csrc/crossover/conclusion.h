/* From a verdict on the normalised model to one on the model that was given. */
#ifndef CRO_CROSSOVER_CONCLUSION_H
#define CRO_CROSSOVER_CONCLUSION_H

#include "basis/tableau.h"
#include "model/units.h"
#include "model/verdict.h"

/* For the point's independent constraints and its pins alone, which `held` receives. Returns false
 * if they are too nearly dependent to choose a basis. */
INTERNAL bool create_spanning_basis(Tableau *tableau, Run *run, const Model *model,
                                    const Point *point, const Settings *settings, Point *held);

/* `point` is the verifier's, and `spanning` the tableau that its statuses came from, or NULL. Makes
 * the independent constraints span the dependent ones, gives the verdict the caller's units, and
 * tests its residuals there. */
INTERNAL Outcome conclude(Run *run, const Model *given, const Normalised *normalised,
                          const Settings *settings, Point *point, Tableau *spanning,
                          Verdict *verdict);

#endif
