#include "api/galahad/inform.h"

#include <stdio.h>

static void fill_times(const Run *run, struct cro_time_type *time) {
    double cpu = 0;
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        cpu += run->cpu_seconds[phase];
    const double *wall = run->seconds, *used = run->cpu_seconds;
    time->total = (spc_)cpu;
    time->analyse = (spc_)used[PHASE_SETUP];
    time->factorize = (spc_)used[PHASE_BASIS];
    time->solve = (spc_)(used[PHASE_DUAL_PUSH] + used[PHASE_NEWTON] + used[PHASE_VERIFY]);
    time->clock_total = (rpc_)run->elapsed;
    time->clock_analyse = (rpc_)wall[PHASE_SETUP];
    time->clock_factorize = (rpc_)wall[PHASE_BASIS];
    time->clock_solve = (rpc_)(wall[PHASE_DUAL_PUSH] + wall[PHASE_NEWTON] + wall[PHASE_VERIFY]);
}

static void fill_unsymmetric(const Run *run, struct uls_inform_type *uls) {
    static const char name[] = "cro_sparse_lu";
    memcpy(uls->solver, name, sizeof name);
    uls->status = run->status == CRO_UNSYMMETRIC_FACTOR_FAILED ? run->status : 0;
    uls->rank = (ipc_)run->lu.rank;
    uls->entries_in_factors = run->lu.factor_entries;
    uls->compresses = (ipc_)(run->lu.factorizations - (run->lu.factorizations > 0));
}

static void fill_symmetric(const Run *run, const Reduction *call, struct cro_inform_type *inform) {
    static const char name[] = "cro_sparse_ldl";
    const FactorRecord *ldl = &run->ldl;
    struct sls_inform_type *sls = &inform->sls_inform;
    memcpy(sls->solver, name, sizeof name);
    sls->entries = (ipc_)ldl->matrix_entries;
    sls->rank = (ipc_)ldl->rank;
    sls->entries_in_factors = sls->real_size_factors = ldl->factor_entries;
    sls->nodes_assembly_tree = (ipc_)ldl->supernodes;
    sls->max_front_size = (ipc_)ldl->widest_front;
    sls->negative_eigenvalues = (ipc_)ldl->negative_pivots;
    sls->static_pivots = (ipc_)ldl->modified_pivots;
    sls->iterative_refinements = (ipc_)ldl->refinements;
    sls->flops_elimination = ldl->operations;
    sls->time.total = (rpc_)run->cpu_seconds[PHASE_NEWTON];
    sls->time.clock_total = (rpc_)run->seconds[PHASE_NEWTON];
    inform->ir_inform.norm_initial_residual = (rpc_)call->refinement.first;
    inform->ir_inform.norm_final_residual = (rpc_)call->refinement.last;
}

void fill_inform(const Run *run, const Reduction *call, struct cro_inform_type *inform) {
    memset(inform, 0, sizeof *inform);
    inform->status = run->status;
    inform->alloc_status = run->allocation_fault;
    if (run->allocation_purpose)
        (void)snprintf(inform->bad_alloc, sizeof inform->bad_alloc, "cro: %s",
                       run->allocation_purpose);
    inform->dependent = call->dependent;
    fill_times(run, &inform->time);
    if (run->status == CRO_SUCCESS || run->lu.factorizations > 0)
        fill_unsymmetric(run, &inform->uls_inform);
    if (run->ldl.factorizations > 0)
        fill_symmetric(run, call, inform);
}
