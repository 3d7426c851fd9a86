/* The factors of a basic set as the pivoting methods keep them: an updated LU. */
#ifndef CRO_VERIFY_FACTORS_LU_FACTORS_H
#define CRO_VERIFY_FACTORS_LU_FACTORS_H

#include "qp/kkt_basis.h"
#include "verify/basic_set.h"

/* Of an LP. */
INTERNAL Factors factors_of_basis(Basis *basis);
INTERNAL Factors factors_of_kkt(Kkt *kkt);

#endif
