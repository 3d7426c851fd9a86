/* Markowitz elimination with threshold pivoting by rows, after Suhl and Suhl (1990). */
#ifndef CRO_LINALG_LU_MARKOWITZ_H
#define CRO_LINALG_LU_MARKOWITZ_H

#include "linalg/lu/elimination.h"

INTERNAL void eliminate_nucleus(Elimination *elimination);

#endif
