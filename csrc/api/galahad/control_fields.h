/* Every control: its place, its specfile keyword and its default. */
#ifndef CRO_API_GALAHAD_CONTROL_FIELDS_H
#define CRO_API_GALAHAD_CONTROL_FIELDS_H

#include "api/galahad/fields.h"

INTERNAL const Field *control_fields(void);

#endif
