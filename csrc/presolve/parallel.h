/* Rows, and columns, that are multiples of others. */
#ifndef CRO_PRESOLVE_PARALLEL_H
#define CRO_PRESOLVE_PARALLEL_H

#include "presolve/workspace.h"

INTERNAL void merge_parallel_lines(Workspace *work);

#endif
