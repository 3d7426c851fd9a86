#include "api/galahad/binding.h"

#include "api/galahad/control_fields.h"
#include "api/galahad/inform_fields.h"
#include "api/galahad/reduction.h"

void cro_private_fields(Field fields[2]) {
    fields[0] = (Field){.name = "control",
                        .size = sizeof(struct cro_control_type),
                        .kind = FIELD_NESTED,
                        .nested = control_fields()};
    fields[1] = (Field){.name = "inform",
                        .size = sizeof(struct cro_inform_type),
                        .kind = FIELD_NESTED,
                        .nested = inform_fields()};
}

int cro_private_reduce(void **data, const struct cro_control_type *control,
                       const struct cro_vertex_options *options, struct cro_vertex_result *result,
                       ipc_ n, ipc_ m, ipc_ h_ne, const rpc_ H_val[], const ipc_ H_col[],
                       const ipc_ H_ptr[], ipc_ a_ne, const rpc_ A_val[], const ipc_ A_col[],
                       const ipc_ A_ptr[], const rpc_ g[], const rpc_ c_l[], const rpc_ c_u[],
                       const rpc_ x_l[], const rpc_ x_u[], rpc_ x[], rpc_ c[], rpc_ y[], rpc_ z[],
                       ipc_ x_stat[], ipc_ c_stat[]) {
    Handle temporary;
    Reduction call = {.arguments = ARGUMENTS_BY_NAME,
                      .control = control,
                      .from_binding = true,
                      .given_options = options};
    const Run *run = run_reduction(data, &temporary, &call);
    deliver_result(run, &call.result, result);
    return run->status;
}
