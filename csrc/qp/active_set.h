/* The clean-up of a QP: primal and dual active-set steps (Forsgren, Gill and Wong, 2016), carried
 * out as complementary pivots on the basis of kkt_basis.h. */
#ifndef CRO_QP_ACTIVE_SET_H
#define CRO_QP_ACTIVE_SET_H

#include "qp/kkt_basis.h"

/* From a guess of the active set to a vertex that is optimal to well within the tolerance, as far
 * as rounding allows. Rays go to the certificate.
 *
 * The entries flagged in `superbasic`, which may be NULL, start held where they are. Each is then
 * freed only if the curvature along its move is positive, which keeps the steps away from saddles.
 */
INTERNAL Outcome active_set_clean_up(Kkt *kkt, const bool *superbasic, Real tolerance);

/* The same from a basis that is there. */
INTERNAL Outcome active_set_resume(Kkt *kkt, Real tolerance);
/* One phase on a magnified problem, with the tolerances as they are. `on_ray` is as in phase.h. */
INTERNAL void active_set_repair(Kkt *kkt, bool of_values, bool *on_ray);
/* For a small change in the data: one pass of each phase, with the tolerances as they are and no
 * refinement. Returns false if that was not enough. */
INTERNAL bool active_set_follow(Kkt *kkt);

#endif
