#include "api/handle.h"

#include <stdlib.h>

/* A caller who forgot cro_initialize passes garbage, which must not be followed. So a handle sits
 * at a set remainder of a large alignment, which garbage is most unlikely to share. */
enum { HANDLE_ALIGNMENT = 8192, HANDLE_REMAINDER = 0x15b0 };
#define HANDLE_SIGNATURE (UINT64_C(0x63726f2d70790000) + 256 * sizeof(rpc_) + sizeof(ipc_))

Handle *handle_create(void) {
    char *allocation = malloc(sizeof(Handle) + HANDLE_ALIGNMENT);
    if (!allocation)
        return NULL;
    void *place = allocation + (HANDLE_REMAINDER - (uintptr_t)allocation) % HANDLE_ALIGNMENT;
    Handle *handle = memset(place, 0, sizeof *handle);
    handle->signature = HANDLE_SIGNATURE;
    handle->allocation = allocation;
    if (pool_add_slab(&handle->pool)) /* enough for a tiny problem */
        return handle;
    free(allocation);
    return NULL;
}

Handle *handle_of(void **data) {
    if (!data || (uintptr_t)*data % HANDLE_ALIGNMENT != HANDLE_REMAINDER)
        return NULL;
    Handle *handle = *data;
    return handle->signature == HANDLE_SIGNATURE ? handle : NULL;
}

void handle_destroy(Handle *handle) {
    pool_drain(&handle->pool);
    handle->signature = 0;
    free(handle->allocation);
}
