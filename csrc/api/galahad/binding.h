/* Exported for the Python package alone. These are in no installed header, and may change. */
#ifndef CRO_API_GALAHAD_BINDING_H
#define CRO_API_GALAHAD_BINDING_H

#include "api/galahad/fields.h"
#include "cro_vertex.h"

#define cro_private_fields CRO_SYMBOL(cro_private_fields)
#define cro_private_reduce CRO_SYMBOL(cro_private_reduce)

/* Two nested fields, "control" and "inform". */
CRO_API void cro_private_fields(Field fields[2]);

/* cro_crossover_solution with equalities in any rows, c computed from x, and the limits, callback
 * and result of cro_find_vertex. */
CRO_API int cro_private_reduce(void **data, const struct cro_control_type *control,
                               const struct cro_vertex_options *options,
                               struct cro_vertex_result *result, ipc_ n, ipc_ m, ipc_ h_ne,
                               const rpc_ H_val[], const ipc_ H_col[], const ipc_ H_ptr[],
                               ipc_ a_ne, const rpc_ A_val[], const ipc_ A_col[],
                               const ipc_ A_ptr[], const rpc_ g[], const rpc_ c_l[],
                               const rpc_ c_u[], const rpc_ x_l[], const rpc_ x_u[], rpc_ x[],
                               rpc_ c[], rpc_ y[], rpc_ z[], ipc_ x_stat[], ipc_ c_stat[]);

#endif
