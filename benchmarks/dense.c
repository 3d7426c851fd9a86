/* Times the dense LU and the block solves, for dense.py. The library is compiled in. */
#include "library.c"

typedef struct {
    Int order, vectors;
    const double *matrix; /* by rows */
    double *seconds;      /* to factorize, to solve, and to solve with the transpose */
    double *x;            /* gets the solution for a right-hand side of ones */
} Workload;

static void factorize_densely(Lu *lu, const Workload *trial) {
    Run *run = lu->run;
    const Int order = trial->order;
    const LuRule rule = {.rank_tolerance = EPSILON};
    Elimination elimination = {.lu = lu,
                               .rule = &rule,
                               .label = NEW(run, Int, order),
                               .slot_of_column = NEW(run, Int, order),
                               .row_size = dense_filled(run, 1, order),
                               .growth_limit = dense_filled(run, UNLIMITED, order)};
    DenseRemainder dense = {
        order, order, NEW(run, Int, order), NEW(run, Int, order), NULL, dense_stride(order)};
    dense.value = RESIZE(run, lu->block.factors.entries.at, order * dense.stride);
    lu->block.factors.entries.stride = dense.stride;
    for (Int i = 0; i < order; i++) {
        dense.row[i] = dense.column[i] = elimination.label[i] = i;
        COPY(dense.value + i * dense.stride, trial->matrix + (ptrdiff_t)i * order, order);
    }
    const double started = elapsed_clock();
    eliminate_dense(&elimination, &dense);
    trial->seconds[0] = elapsed_clock() - started;
    store_by_slot(lu, &lu->lower_columns, lu->slot_of_row, &lu->lower_rows);
    store_by_slot(lu, &lu->upper_rows, elimination.slot_of_column, &lu->upper_columns);
}

static void trial_job(Run *run, void *context) {
    const Workload *trial = context;
    const Sparse no_columns = {trial->order, trial->order, NULL, NULL, NULL};
    Lu lu;
    lu_create(&lu, run, &no_columns, 1);
    factorize_densely(&lu, trial);
    Lanes *lanes = NEW(run, Lanes, trial->order);
    Real *workspace = NEW(run, Real, LU_LANES * trial->order);
    for (int transposed = 1; transposed >= 0; transposed--) {
        const double started = elapsed_clock();
        for (Int done = 0; done < trial->vectors; done += LU_LANES) {
            for (Int slot = 0; slot < trial->order; slot++)
                for (int lane = 0; lane < LU_LANES; lane++)
                    lanes[slot].lane[lane] = 1;
            if (transposed)
                lu_solve_many_transposed(&lu, lanes, workspace);
            else
                lu_solve_many(&lu, lanes);
        }
        trial->seconds[1 + transposed] = elapsed_clock() - started;
    }
    for (Int slot = 0; slot < trial->order; slot++)
        trial->x[lu.label_of_slot[slot]] = lanes[slot].lane[0];
}

CRO_API int time_dense(int order, int vectors, const double *matrix, double *seconds, double *x);

int time_dense(int order, int vectors, const double *matrix, double *seconds, double *x) {
    Handle handle = {0};
    run_start(&handle.run, &handle.pool, false);
    run_job(&handle.run, trial_job, &(Workload){order, vectors, matrix, seconds, x});
    pool_drain(&handle.pool);
    return handle.run.status;
}
