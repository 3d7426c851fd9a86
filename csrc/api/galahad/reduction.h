/* One call of cro_crossover_solution, or of its twin for the Python package. */
#ifndef CRO_API_GALAHAD_REDUCTION_H
#define CRO_API_GALAHAD_REDUCTION_H

#include "api/arguments.h"
#include "api/handle.h"
#include "api/report.h"
#include "reduce/refine.h"

typedef struct {
    Arguments arguments;
    const struct cro_control_type *control;
    bool from_binding, bad_handle;
    Int m_equal, dependent;
    Residuals refinement;
    const struct cro_vertex_options *given_options;
    struct cro_vertex_options options;
    struct cro_vertex_result result;
} Reduction;

/* Returns the finished run: that of *data, or of `temporary` if that is no handle. */
INTERNAL const Run *run_reduction(void **data, Handle *temporary, Reduction *call);

#endif
