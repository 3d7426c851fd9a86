/* What lies behind a caller's `void *data`. */
#ifndef CRO_API_HANDLE_H
#define CRO_API_HANDLE_H

#include "base/run.h"

typedef struct {
    uint64_t signature;
    void *allocation;
    bool filled_inform; /* so the caller's is no longer garbage */
    Pool pool;
    Run run; /* the last one */
} Handle;

/* NULL when out of memory. */
INTERNAL Handle *handle_create(void);
/* NULL unless *data is a handle of this build. */
INTERNAL Handle *handle_of(void **data);
INTERNAL void handle_destroy(Handle *handle);

#endif
