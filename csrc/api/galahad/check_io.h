/* The tests that control.check_io asks for. Each fails the run, naming the worst entry. */
#ifndef CRO_API_GALAHAD_CHECK_IO_H
#define CRO_API_GALAHAD_CHECK_IO_H

#include "model/model.h"

/* The first m_equal rows, and no others, are equalities. */
INTERNAL void check_equalities_first(Run *run, const Model *model, Int m_equal);
/* The point is optimal, c is Ax, and the statuses fit it. */
INTERNAL void check_entry_point(Run *run, const Model *model, const Point *point, Real tolerance);
INTERNAL void check_exit_point(Run *run, const Model *model, const Point *point, Real tolerance);

#endif
