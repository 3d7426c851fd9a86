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
    Arguments next;    /* room for the vectors of an update, until it has succeeded */
    Model next_model;  /* likewise */
    double objective;
} Side;

/* New matrices are tried on the other side, so that a failure leaves this one whole. */
struct cro_vertex {
    uint64_t signature;
    Side sides[2];
    int current, first_index;
};

#define VERTEX_SIGNATURE (UINT64_C(0x63726f2d6b650000) + 256 * sizeof(rpc_) + sizeof(ipc_))

#define NOT_A_VERTEX "vertex is not one from cro_vertex_create"

static inline bool is_vertex(const struct cro_vertex *vertex) {
    return vertex && vertex->signature == VERTEX_SIGNATURE;
}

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

/* Makes a checked problem, whose arrays are our own, that of the call's side, and loads it. */
INTERNAL Model adopt_problem(KeptCall *call, Arguments problem);
/* A copy in the run's pool. The problem must have been checked. */
INTERNAL Arguments own_problem(Run *run, Arguments problem);

/* Describes the side's vertex in the call's result, and writes it to the point, which may be NULL.
 */
INTERNAL void deliver_vertex(KeptCall *call, const struct cro_vertex_point *point);
/* The caller's arrays for a point of that model. */
INTERNAL Arguments arrays_of(const Model *model, const struct cro_vertex_point *point);

/* Puts in whatever the data gives. */
INTERNAL void overlay_data(Run *run, Arguments *problem, const struct cro_vertex_data *data);

/* For a call that has no vertex to run on. */
INTERNAL int refuse_call(int status, const char *message, struct cro_vertex_result *result);

#endif
