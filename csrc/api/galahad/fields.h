/* Descriptions of the public structs, field by field. Defaults, specfiles and bindings all work
 * from these tables. */
#ifndef CRO_API_GALAHAD_FIELDS_H
#define CRO_API_GALAHAD_FIELDS_H

#include "base/types.h"
#include "galahad_cro.h"

typedef enum {
    FIELD_FLAG,
    FIELD_INTEGER,
    FIELD_LONG,
    FIELD_REAL,
    FIELD_SINGLE,
    FIELD_TEXT,
    FIELD_NESTED
} FieldKind;

/* A table ends with a NULL name. */
typedef struct Field {
    const char *name;
    size_t offset, size;
    int kind;
    const struct Field *nested;
    const char *keyword; /* NULL if a specfile cannot set it */
    /* The default: `text`, or `number` times the data's epsilon to the power given. */
    const char *text;
    double number, epsilon_power;
} Field;

/* For a table whose struct is named by RECORD. */
#define PLACE(field)                                                                               \
    .name = #field, .offset = offsetof(RECORD, field), .size = sizeof(((RECORD *)0)->field)
#define NESTED(field, table) {PLACE(field), .kind = FIELD_NESTED, .nested = (table)}

#endif
