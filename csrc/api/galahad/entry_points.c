/* The functions of galahad_cro.h, other than cro_read_specfile. */
#include "api/galahad/controls.h"
#include "api/galahad/inform.h"
#include "api/galahad/reduction.h"

void cro_initialize(void **data, struct cro_control_type *control, ipc_ *status) {
    if (control)
        set_default_controls(control);
    if (data)
        *data = control ? handle_create() : NULL;
    if (status)
        *status = !data || !control ? CRO_BAD_INPUT : (*data ? CRO_SUCCESS : CRO_NO_MEMORY);
}

void cro_crossover_solution(void **data, struct cro_control_type *control,
                            struct cro_inform_type *inform, ipc_ n, ipc_ m, ipc_ m_equal, ipc_ h_ne,
                            const rpc_ H_val[], const ipc_ H_col[], const ipc_ H_ptr[], ipc_ a_ne,
                            const rpc_ A_val[], const ipc_ A_col[], const ipc_ A_ptr[],
                            const rpc_ g[], const rpc_ c_l[], const rpc_ c_u[], const rpc_ x_l[],
                            const rpc_ x_u[], rpc_ x[], rpc_ c[], rpc_ y[], rpc_ z[], ipc_ x_stat[],
                            ipc_ c_stat[]) {
    if (!inform)
        return; /* there would be no way to report a failure */
    Handle temporary;
    Reduction call = {.arguments = ARGUMENTS_BY_NAME, .control = control, .m_equal = m_equal};
    fill_inform(run_reduction(data, &temporary, &call), &call, inform);
}

void cro_terminate(void **data, struct cro_control_type *control, struct cro_inform_type *inform) {
    (void)control;
    Handle *handle = handle_of(data);
    if (inform && handle && !handle->filled_inform)
        memset(inform, 0, sizeof *inform);
    if (inform)
        inform->status = inform->alloc_status = 0;
    if (handle)
        handle_destroy(handle);
    if (data)
        *data = NULL;
}

const char *cro_last_message(void **data) {
    const Handle *handle = handle_of(data);
    return handle ? handle->run.message : "data is not a handle from cro_initialize";
}
