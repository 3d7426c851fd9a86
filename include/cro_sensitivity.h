/* A vertex that keeps its factors: quick re-solves, derivatives, ranges, prices, and the set of
 * solutions.
 *
 * The problem, signs, statuses, options and result are those of cro_vertex.h. As there, each struct
 * starts with its own size and may gain members at its end, and zero selects the default:
 *
 *     struct cro_vertex_data data = {.size = sizeof data, .g = new_g};
 *
 * Every function returns a status. `options` and `result` may be NULL, and so may any output array
 * that is not wanted. After a failure the vertex and the caller's arrays are as they were, apart
 * from a proof that the options ask for. One vertex serves one thread at a time. */
#ifndef CRO_SENSITIVITY_H
#define CRO_SENSITIVITY_H

#include "cro_vertex.h"

#ifdef __cplusplus
extern "C" {
#endif

#define cro_vertex_create CRO_SYMBOL(cro_vertex_create)
#define cro_vertex_destroy CRO_SYMBOL(cro_vertex_destroy)
#define cro_vertex_update CRO_SYMBOL(cro_vertex_update)
#define cro_vertex_edit CRO_SYMBOL(cro_vertex_edit)
#define cro_vertex_copy CRO_SYMBOL(cro_vertex_copy)
#define cro_vertex_problem CRO_SYMBOL(cro_vertex_problem)
#define cro_vertex_solve CRO_SYMBOL(cro_vertex_solve)
#define cro_vertex_lexicographic CRO_SYMBOL(cro_vertex_lexicographic)
#define cro_vertex_derivative CRO_SYMBOL(cro_vertex_derivative)
#define cro_vertex_gradient CRO_SYMBOL(cro_vertex_gradient)
#define cro_vertex_ranges CRO_SYMBOL(cro_vertex_ranges)
#define cro_vertex_prices CRO_SYMBOL(cro_vertex_prices)
#define cro_vertex_variability CRO_SYMBOL(cro_vertex_variability)
#define cro_vertex_uniqueness CRO_SYMBOL(cro_vertex_uniqueness)
#define cro_vertex_least_norm CRO_SYMBOL(cro_vertex_least_norm)

struct cro_vertex;

/* A problem's data, new values for it, or a direction of change. In the last two, what is NULL does
 * not change; a matrix counts as given if its pointers are, and its pattern may be a new one. */
struct cro_vertex_data {
    size_t size;
    const rpc_ *g, *c_l, *c_u, *x_l, *x_u;
    int64_t h_ne; /* the lower triangle, by rows */
    const rpc_ *H_val;
    const ipc_ *H_col, *H_ptr;
    int64_t a_ne;
    const rpc_ *A_val;
    const ipc_ *A_col, *A_ptr;
};

/* New values for some entries of a matrix or a vector. Of two for the same entry, the later holds.
 * A vector on the variables reads only `column`, and one on the rows only `row`. */
struct cro_vertex_entries {
    int64_t count;
    const ipc_ *row, *column;
    const rpc_ *value;
};

/* Any number of edits, which are made in this order:
 *
 * 1. Variables and rows are added after the old ones, with no cost, no bounds and no entries.
 * 2. Entries are set, in old and new ones alike. Zero removes one from a matrix. An entry of H is
 * on or below the diagonal, and stands for its mirror image too.
 * 3. Variables and rows are removed, by the same indices. The others keep their order. */
struct cro_vertex_edits {
    size_t size;
    int64_t new_variables, new_rows;
    struct cro_vertex_entries H, A, g, c_l, c_u, x_l, x_u;
    int64_t removed_variable_count, removed_row_count;
    const ipc_ *removed_variables, *removed_rows;
};

struct cro_vertex_point {
    size_t size;
    rpc_ *x, *c, *y, *z;
    ipc_ *x_stat, *c_stat, *x_pinned;
};

struct cro_vertex_rates {
    size_t size;
    rpc_ *x, *y, *z;
    /* The multipliers that y and z are the rates of. They differ from the vertex's own only where
     * constraints are dependent, and the change calls for another choice among them. */
    rpc_ *y_start, *z_start;
    double objective;
    /* The step up to which the rates of x, y and z are exact, for a change in g and the bounds.
     * With H or A it is a first-order estimate. */
    double reach;
};

struct cro_vertex_gradients {
    size_t size;
    rpc_ *g, *c_l, *c_u, *x_l,
        *x_u; /* an equality's is on the bound that its multiplier points at */
    /* One for each entry that was given. An entry of H below the diagonal moves with its mirror
     * image. */
    rpc_ *H_val, *A_val;
    int64_t smooth; /* 0 where this is only one of several one-sided gradients */
};

/* Lists of variables and of rows. A NULL list stands for all of them. */
struct cro_vertex_selection {
    size_t size;
    const ipc_ *variables, *rows;
    int64_t variable_count, row_count;
    double gap; /* for cro_vertex_variability: how far above its least an LP's objective may be */
};

/* Each array gets two numbers, the least and the greatest, for each selected variable or row. */
struct cro_vertex_intervals {
    size_t size;
    rpc_ *g, *x_l, *x_u, *c_l, *c_u; /* from cro_vertex_ranges */
    rpc_ *z, *y;                     /* from cro_vertex_prices */
    rpc_ *x, *c;                     /* from cro_vertex_variability */
};

/* A solution with multipliers, which need not be a vertex. */
struct cro_vertex_solution {
    size_t size;
    rpc_ *x, *c, *y, *z;
    int64_t x_unique, multipliers_unique; /* from cro_vertex_uniqueness */
};

/* Copies a problem and its vertex, as cro_find_vertex gave it, checks that it is one (or returns
 * CRO_BAD_INPUT), and factorizes. The point's c is not read, and its x_pinned may be NULL. The
 * options' tolerance, infinity and f_indexing hold for the vertex's life. On failure *vertex is
 * NULL. */
CRO_API int cro_vertex_create(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                              struct cro_vertex_result *result, ipc_ n, ipc_ m,
                              const struct cro_vertex_data *problem,
                              const struct cro_vertex_point *point);
/* The same with no vertex given: it solves the problem, and writes the vertex to `point`. */
CRO_API int cro_vertex_solve(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                             struct cro_vertex_result *result, ipc_ n, ipc_ m,
                             const struct cro_vertex_data *problem,
                             const struct cro_vertex_point *point);
/* A separate vertex of the same problem, to branch from. It verifies nothing again, and factorizes
 * when it is first used. On failure *copy is NULL. */
CRO_API int cro_vertex_copy(struct cro_vertex **copy, const struct cro_vertex *vertex,
                            struct cro_vertex_result *result);
/* Harmless on NULL. */
CRO_API void cro_vertex_destroy(struct cro_vertex *vertex);

/* Moves to the verified vertex for new data, and writes it to `point`. The result's figures for the
 * start are those of the vertex before. */
CRO_API int cro_vertex_update(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                              struct cro_vertex_result *result, const struct cro_vertex_data *data,
                              const struct cro_vertex_point *point);

/* The same for edits, which may change the shape. The arrays of `point` and of the options' proofs
 * have the lengths of the edited problem. After a failure, no edit has been made. */
CRO_API int cro_vertex_edit(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                            struct cro_vertex_result *result, const struct cro_vertex_edits *edits,
                            const struct cro_vertex_point *point);

/* The problem as it is now. `problem` gets pointers into the vertex, which are good until the next
 * update or edit. Those of a matrix with no entries may be NULL. */
CRO_API int cro_vertex_problem(const struct cro_vertex *vertex, ipc_ *n, ipc_ *m,
                               struct cro_vertex_data *problem);

/* The one-sided derivatives in a direction. CRO_NOT_DIFFERENTIABLE if x jumps, and CRO_INFEASIBLE
 * if any step is infeasible. */
CRO_API int cro_vertex_derivative(struct cro_vertex *vertex,
                                  const struct cro_vertex_options *options,
                                  struct cro_vertex_result *result,
                                  const struct cro_vertex_data *direction,
                                  struct cro_vertex_rates *rates);

/* The gradient in the data of a function whose gradient in x is dl_dx. */
CRO_API int cro_vertex_gradient(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                                struct cro_vertex_result *result, const rpc_ dl_dx[],
                                struct cro_vertex_gradients *gradients);

/* For each datum alone, the values at which the same constraints stay basic. The two bounds of an
 * equality are one datum. `selection` may be NULL, for everything. */
CRO_API int cro_vertex_ranges(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                              struct cro_vertex_result *result,
                              const struct cro_vertex_selection *selection,
                              const struct cro_vertex_intervals *intervals);

/* For each multiplier, its values over all the optimal ones. An end may be infinite. */
CRO_API int cro_vertex_prices(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                              struct cro_vertex_result *result,
                              const struct cro_vertex_selection *selection,
                              const struct cro_vertex_intervals *intervals);

/* For each variable and row, its values over all the solutions. An end may be infinite. */
CRO_API int cro_vertex_variability(struct cro_vertex *vertex,
                                   const struct cro_vertex_options *options,
                                   struct cro_vertex_result *result,
                                   const struct cro_vertex_selection *selection,
                                   const struct cro_vertex_intervals *intervals);

/* Whether x is the only solution, and whether the multipliers are the only ones. `other` gets the
 * vertex's own where they are, and others where not. */
CRO_API int cro_vertex_uniqueness(struct cro_vertex *vertex,
                                  const struct cro_vertex_options *options,
                                  struct cro_vertex_result *result,
                                  struct cro_vertex_solution *other);

/* The solution with the least sum of squares of x, and the multipliers with that of y and z. */
CRO_API int cro_vertex_least_norm(struct cro_vertex *vertex,
                                  const struct cro_vertex_options *options,
                                  struct cro_vertex_result *result,
                                  struct cro_vertex_solution *solution);

/* Among the solutions, those with the least costs[0..n)'x; among those, the least costs[n..2n)'x;
 * and so on, for `count` objectives. `point` gets such a vertex of the problem, with multipliers
 * for the problem's own objective. The kept vertex stays where it is. CRO_UNBOUNDED if one has no
 * least. */
CRO_API int cro_vertex_lexicographic(struct cro_vertex *vertex,
                                     const struct cro_vertex_options *options,
                                     struct cro_vertex_result *result, ipc_ count,
                                     const rpc_ costs[], const struct cro_vertex_point *point);

#ifdef __cplusplus
}
#endif

#endif
