/* The clean-up of a QP: primal and dual active-set steps (Forsgren, Gill and Wong, 2016), carried
 * out as complementary pivots on the basis of kkt_basis.h. */
#ifndef CRO_QP_ACTIVE_SET_H
#define CRO_QP_ACTIVE_SET_H

#include "qp/kkt_basis.h"

/* From a guess of the active set to a vertex that is optimal to well within the tolerance, as far
 * as rounding allows. Returns false if it gave up. Fails the run if the QP has no solution. */
INTERNAL bool active_set_clean_up(Run *run, const Model *model, Point *point,
                                  const Settings *settings);

#endif
