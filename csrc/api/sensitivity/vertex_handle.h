/* What lies behind a `struct cro_vertex`, and what every call on it does first and last. */
#ifndef CRO_API_SENSITIVITY_VERTEX_HANDLE_H
#define CRO_API_SENSITIVITY_VERTEX_HANDLE_H

#include "api/arguments.h"
#include "cro_sensitivity.h"
#include "sensitivity/kept.h"

typedef struct {
    Pool pool;
    Run run;
    Kept kept;
    Arguments problem; /* our own copy of the caller's arrays */
    double objective;
} Side;

/* New matrices are tried on the other side, so that a failure leaves this one whole. */
struct cro_vertex {
    uint64_t signature;
    Side sides[2];
    int current, first_index;
};

#define VERTEX_SIGNATURE (UINT64_C(0x63726f2d6b650000) + 256 * sizeof(rpc_) + sizeof(ipc_))

typedef struct KeptCall {
    void (*job)(struct KeptCall *call);
    const struct cro_vertex_options *given_options;
    const void *input, *output;

    struct cro_vertex *vertex;
    Side *side;
    Run *run;
    struct cro_vertex_options options;
    struct cro_vertex_result result;
} KeptCall;

/* Runs the call's job on the current side or, if `afresh`, on the other, which becomes the current
 * one if that succeeds. */
INTERNAL int run_on_vertex(struct cro_vertex *vertex, bool afresh, KeptCall *call,
                           struct cro_vertex_result *result);

/* Puts in whatever the data gives. */
INTERNAL void overlay_data(Run *run, Arguments *problem, const struct cro_vertex_data *data);

/* For a call that has no vertex to run on. */
INTERNAL int refuse_call(int status, const char *message, struct cro_vertex_result *result);

#endif
