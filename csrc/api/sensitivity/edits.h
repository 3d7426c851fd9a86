/* The caller's edits, checked and applied to a copy of the problem. */
#ifndef CRO_API_SENSITIVITY_EDITS_H
#define CRO_API_SENSITIVITY_EDITS_H

#include "api/arguments.h"
#include "cro_sensitivity.h"

/* Whether they change more than some entries of g and the bounds. */
INTERNAL bool edits_matrices(const struct cro_vertex_edits *edits);

/* Whether any of these checked entries of A lies in an old row and an old column. */
INTERNAL bool sets_old_entries(const Run *run, const Arguments *problem,
                               const struct cro_vertex_entries *entries);

/* Sets the entries of g and the bounds in the arrays of `problem`, which must be our own. */
INTERNAL void edit_vectors(Run *run, const Arguments *problem,
                           const struct cro_vertex_edits *edits);

/* The edited problem, in new arrays. `model` is the old one as it was loaded. `origin` gets, for
 * each entry of the new one, its number in the old one or NONE. */
INTERNAL Arguments edited_problem(Run *run, const Arguments *problem, const Model *model,
                                  const struct cro_vertex_edits *edits, Int **origin);

#endif
