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
/* Harmless on NULL. */
CRO_API void cro_vertex_destroy(struct cro_vertex *vertex);

/* Moves to the verified vertex for new data, and writes it to `point`. The result's figures for the
 * start are those of the vertex before. */
CRO_API int cro_vertex_update(struct cro_vertex *vertex, const struct cro_vertex_options *options,
                              struct cro_vertex_result *result, const struct cro_vertex_data *data,
                              const struct cro_vertex_point *point);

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

#ifdef __cplusplus
}
#endif

#endif
