/* The caller's arrays: read in, and written only once a call has succeeded. */
#ifndef CRO_API_ARGUMENTS_H
#define CRO_API_ARGUMENTS_H

#include "model/model.h"

#define DEFAULT_INFINITY 1e19

typedef struct {
    ipc_ entries;
    const rpc_ *value;
    const ipc_ *column, *start;
    bool tidy; /* sorted, without duplicates or zeros; set by check_problem */
} MatrixArguments;

typedef struct {
    ipc_ n, m;
    MatrixArguments H, A;
    const rpc_ *g, *c_l, *c_u, *x_l, *x_u;
    rpc_ *x, *c, *y, *z;
    ipc_ *x_stat, *c_stat;
    Real infinity;
    bool may_have_specks; /* set by check_problem */
} Arguments;

/* For a function whose parameters have the usual names. */
/* clang-format off */
#define ARGUMENTS_BY_NAME                                                                          \
    {n, m, {h_ne, H_val, H_col, H_ptr, false}, {a_ne, A_val, A_col, A_ptr, false},                 \
     g, c_l, c_u, x_l, x_u, x, c, y, z, x_stat, c_stat, 0, false}
/* clang-format on */

/* These take checked arguments. Matrices have their duplicates summed and their zeros dropped.
 */
INTERNAL Sparse load_rows(Run *run, const Arguments *arguments);
INTERNAL void load_numbers(Real *to, const rpc_ *from, Int count);
/* Fills the bounds of a model, and its cost if it has one. */
INTERNAL void load_vectors(const Model *model, const Arguments *arguments);
/* The objective and the columns of A are stored only if `whole`; the rank needs neither. */
INTERNAL Model load_model(Run *run, const Arguments *arguments, Sparse rows, bool whole);
/* Which parts of the point hold numbers on entry. */
typedef struct {
    bool x, y, z;
} Known;

/* The other parts, and c, are left zero. */
INTERNAL Point load_point(Run *run, const Arguments *arguments, const Model *model, Known known);
/* Loads c and the sides of the statuses. */
INTERNAL void load_active_set(const Arguments *arguments, Point *point);

/* Any array that they write to may be NULL. */
INTERNAL void store_numbers(rpc_ *to, const Real *from, Int count);
INTERNAL void store_point(const Arguments *arguments, const Point *point, ipc_ *x_pinned);

#endif
