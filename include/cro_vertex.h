/* The full crossover: from any solver's approximate point to a verified vertex of the set of
 * solutions. The problem, signs and statuses are those of galahad_cro.h.
 *
 * The structs may gain members at their end. Each starts with its own size, so a program keeps
 * working with later libraries. Zero selects an option's default, and a library refuses any other
 * value in a member that it does not know:
 *
 *     struct cro_vertex_options options = {.size = sizeof options, .time_limit = 60};
 *     struct cro_vertex_result result = {.size = sizeof result};
 *
 * Their layout is the same in all six builds. */
#ifndef CRO_VERTEX_H
#define CRO_VERTEX_H

#include "cro_status.h"
#include "galahad_cro.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cro_vertex_progress {
    size_t size;
    const char *phase; /* named as in cro_vertex_result: "setup", "dual_push", ... */
    int64_t iterations;
    double seconds;
    /* How near the phase is to its end: the relative error in "interior", and the number of
     * violated constraints in "cleanup". 0 where that is not known. */
    double remaining;
    /* The number of variables that the steps are working on, if they hold the others; else 0. */
    int64_t working_set;
};

struct cro_vertex_options {
    size_t size;
    double tolerance;        /* on relative errors; default 1e-9 in double */
    double time_limit;       /* in seconds; default none */
    int64_t iteration_limit; /* on pushes and steps of all kinds together; default none */
    double infinity;         /* a bound of this size or more is no bound; default 1e19 */
    int32_t f_indexing;      /* non-zero: indices and pointers count from 1 */
    int32_t y_unknown;       /* non-zero: y holds nothing on entry */
    int32_t z_unknown;       /* the same for z */
    /* Called as each phase starts, and about ten times a second. Return non-zero to stop. */
    int (*progress)(const struct cro_vertex_progress *progress, void *context);
    void *context;
    /* Where to put the proof of a verdict other than success. Any may be NULL, and each is written
     * only with its own status.
     *
     * CRO_INFEASIBLE: weights y (length m) and z (length n), positive on lower bounds and negative
     * on upper ones, with A'y + z = 0 and a positive sum of weights times bounds. Without any one
     * of these constraints the others can be met. A row with c_l > c_u needs no proof, and gets
     * none. */
    rpc_ *certificate_y, *certificate_z;
    /* CRO_UNBOUNDED: a feasible x, and a direction d that no bound stops, with Hd = 0 and g'd < 0.
     * Both have length n. */
    rpc_ *feasible_x, *ray;
    int64_t threads;   /* for work on large problems; default 1. The bits are the same. */
    int64_t x_unknown; /* non-zero: there is no point at all, so solve from scratch */
    /* With CRO_INACCURATE, a limit or a stop: x as the method left it (length n). It is not
     * verified, and need not even be feasible. */
    rpc_ *last_x;
    int64_t
        no_presolve; /* non-zero: with x_unknown, find the first point on the problem as it is */
};

struct cro_vertex_result {
    size_t size;
    int64_t status;
    char message[256]; /* one line on the cause of a failure */

    /* Of the returned point; the errors are relative, as docs/method.md defines them. */
    double objective, primal_error, dual_error, complementarity_error;
    /* The same, of the point that was given. */
    double start_objective, start_primal_error, start_dual_error, start_complementarity_error;

    int64_t dependent; /* constraints with status -2 or 2 */
    int64_t pinned;    /* variables pinned on a line of solutions */
    int64_t interior_steps, newton_steps, dual_pushes, primal_pushes, cleanup_steps;
    int64_t factorizations;

    double total_seconds;
    double setup_seconds, interior_seconds, newton_seconds, basis_seconds;
    double dual_push_seconds, primal_push_seconds, cleanup_seconds, verify_seconds;

    /* A bound on the error of each entry of x, y and z, relative to its own size; an entry that
     * cannot be told from zero is measured against the largest. NaN after a reduction. */
    double error_bound;
    /* The largest relative change of the data that the answer rests on; 0 if there is none. */
    double adjusted;
    /* What that change was for (a CRO_ADJUSTED_ constant), and where: in a row, in a variable, in
     * the entry of A that has both, or in the entry of H that has two variables. An index that does
     * not apply is -1. */
    int64_t adjusted_cause, adjusted_row, adjusted_variable, adjusted_other_variable;

    /* The attempts that the call made, each with its steps and why it ended, as in "given point,
     * pivots: over budget; interior steps, pivots: done". It is for people, and its words may
     * change. */
    char route[256];
};

/* Replaces x, y and z by an exact basic solution, and fills c, x_stat and c_stat. Rows may be in
 * any order. Where solutions form a line that no bound stops, or only one a million times
 * the size of the point, one variable on it is held at zero and flagged with 1 in x_pinned (length
 * n).
 *
 * data is a handle from cro_initialize, whose workspace is then reused. data, options, result and
 * x_pinned may be NULL. Returns the status; unless it is 0, none of these arrays has been changed.
 */
CRO_API int cro_find_vertex(void **data, const struct cro_vertex_options *options,
                            struct cro_vertex_result *result, ipc_ n, ipc_ m, ipc_ h_ne,
                            const rpc_ H_val[], const ipc_ H_col[], const ipc_ H_ptr[], ipc_ a_ne,
                            const rpc_ A_val[], const ipc_ A_col[], const ipc_ A_ptr[],
                            const rpc_ g[], const rpc_ c_l[], const rpc_ c_u[], const rpc_ x_l[],
                            const rpc_ x_u[], rpc_ x[], rpc_ c[], rpc_ y[], rpc_ z[], ipc_ x_stat[],
                            ipc_ c_stat[], ipc_ x_pinned[]);

#ifdef __cplusplus
}
#endif

#endif
