/* Singleton, redundant and forcing rows (Andersen and Andersen, 1995). */
#ifndef CRO_PRESOLVE_ROWS_H
#define CRO_PRESOLVE_ROWS_H

#include "presolve/workspace.h"

INTERNAL void presolve_row(Workspace *work, Int row);

#endif
