/* Fixed and dominated columns, singletons, and substitution from an equality (Achterberg, Bixby,
 * Gu, Rothberg and Weninger, 2020). */
#ifndef CRO_PRESOLVE_COLUMNS_H
#define CRO_PRESOLVE_COLUMNS_H

#include "presolve/workspace.h"

INTERNAL void presolve_column(Workspace *work, Int j);

#endif
