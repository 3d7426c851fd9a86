/* The C interface of GALAHAD's CRO package (N. Gould, J. Fowkes; STFC), implemented independently.
 *
 *     minimise x'Hx / 2 + g'x   subject to   c_l <= Ax <= c_u,   x_l <= x <= x_u
 *
 * Multipliers satisfy Hx + g = A'y + z. A status is 0 for an inactive constraint, -1 or 1 for a
 * "basic" one (active, and in the independent set) and -2 or 2 for a "non-basic" one (active, but a
 * combination of the basic ones). Negative means the lower bound. See docs/c-api.md. */
#ifndef GALAHAD_CRO_H
#define GALAHAD_CRO_H

#include "galahad_cfunctions.h"
#include "galahad_cro_records.h"
#include "galahad_precision.h"

#ifdef __cplusplus
extern "C" {
#endif

struct cro_control_type {
    bool f_indexing;            /* indices and pointers count from 1 */
    ipc_ error;                 /* stream for errors: <= 0 none, 6 stdout, any other stderr */
    ipc_ out;                   /* stream for everything else */
    ipc_ print_level;           /* 0 nothing, 1 errors and a summary, 2 each phase as well */
    ipc_ max_schur_complement;  /* most updates between two factorizations */
    rpc_ infinity;              /* a bound of this size or more is no bound */
    rpc_ feasibility_tolerance; /* relative error that check_io accepts */
    bool check_io;              /* test the optimality conditions on entry and exit */
    bool refine_solution;       /* also solve the optimality equations of the basic set */
    bool space_critical;        /* keep no workspace between calls */
    bool deallocate_error_fatal;
    char symmetric_linear_solver[31]; /* every known name selects the built-in solver */
    char unsymmetric_linear_solver[31];
    char prefix[31]; /* starts each printed line; enclosing quotes are dropped */
    struct sls_control_type sls_control;
    struct sbls_control_type sbls_control;
    struct uls_control_type uls_control;
    struct ir_control_type ir_control;
};

/* Seconds: CPU time, then (clock_) elapsed time. */
struct cro_time_type {
    spc_ total;
    spc_ analyse;   /* checking, copying and scaling the problem */
    spc_ factorize; /* finding the rank and a first basis */
    spc_ solve;     /* pushes, refinement and verification */
    rpc_ clock_total;
    rpc_ clock_analyse;
    rpc_ clock_factorize;
    rpc_ clock_solve;
};

struct cro_inform_type {
    ipc_ status;        /* 0, or one of the failures in cro_status.h */
    ipc_ alloc_status;  /* with status -1: 1 out of memory, 2 too large for ipc_ */
    char bad_alloc[81]; /* with status -1: what the memory was for */
    ipc_ dependent;     /* the number of non-basic active constraints */
    struct cro_time_type time;
    struct sls_inform_type sls_inform;
    struct sbls_inform_type sbls_inform;
    struct uls_inform_type uls_inform;
    ipc_ scu_status;
    struct scu_inform_type scu_inform;
    struct ir_inform_type ir_inform;
};

/* Creates a handle in *data and sets every control to its default. *status is 0, or -1 when out of
 * memory. A handle serves any number of problems, on one thread at a time. */
CRO_API void cro_initialize(void **data, struct cro_control_type *control, ipc_ *status);

/* Overrides controls with those in a specification file. Faults are warnings on control->error. */
CRO_API void cro_read_specfile(struct cro_control_type *control, const char specfile[]);

/* Given a solution and its active set (the signs of x_stat and c_stat), splits the active
 * constraints into basic and non-basic ones and moves all multipliers onto the basic ones.
 * H (its lower triangle) and A (m_equal equalities first) are stored by rows.
 * Unless inform->status is 0, no array has been changed. */
CRO_API void cro_crossover_solution(void **data, struct cro_control_type *control,
                                    struct cro_inform_type *inform, ipc_ n, ipc_ m, ipc_ m_equal,
                                    ipc_ h_ne, const rpc_ H_val[], const ipc_ H_col[],
                                    const ipc_ H_ptr[], ipc_ a_ne, const rpc_ A_val[],
                                    const ipc_ A_col[], const ipc_ A_ptr[], const rpc_ g[],
                                    const rpc_ c_l[], const rpc_ c_u[], const rpc_ x_l[],
                                    const rpc_ x_u[], rpc_ x[], rpc_ c[], rpc_ y[], rpc_ z[],
                                    ipc_ x_stat[], ipc_ c_stat[]);

/* Frees the handle and sets *data to NULL. Calling it again is harmless. inform->status becomes 0,
 * and its figures stay those of the last call. */
CRO_API void cro_terminate(void **data, struct cro_control_type *control,
                           struct cro_inform_type *inform);

/* Not in GALAHAD: one line on why the handle's last call failed, or "" if it did not. The text is
 * valid until the next call on that handle. */
CRO_API const char *cro_last_message(void **data);

#ifdef __cplusplus
}
#endif

#endif
