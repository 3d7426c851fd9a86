/* GALAHAD's inform struct, filled from a finished run. What we have no counterpart for is zero. */
#ifndef CRO_API_GALAHAD_INFORM_H
#define CRO_API_GALAHAD_INFORM_H

#include "api/galahad/reduction.h"

INTERNAL void fill_inform(const Run *run, const Reduction *call, struct cro_inform_type *inform);

#endif
