/* The fields of the inform struct, by name, for bindings to other languages. */
#ifndef CRO_API_GALAHAD_INFORM_FIELDS_H
#define CRO_API_GALAHAD_INFORM_FIELDS_H

#include "api/galahad/fields.h"

INTERNAL const Field *inform_fields(void);

#endif
