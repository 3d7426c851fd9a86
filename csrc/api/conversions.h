/* Conversions for the Python package, whose callers give dense matrices and the whole of H. They
 * are exported, but are in no installed header. */
#ifndef CRO_API_CONVERSIONS_H
#define CRO_API_CONVERSIONS_H

#include "cro_vertex.h"

#define cro_private_compress CRO_SYMBOL(cro_private_compress)
#define cro_private_lower_triangle CRO_SYMBOL(cro_private_lower_triangle)

/* A square matrix by rows, counted from 0. */
struct cro_rows {
    rpc_ *value;
    ipc_ *column, *start;
};

/* Copies the lower triangle, for which (entries + n) / 2 places suffice, and returns its size. It
 * returns -1 instead unless the rows are sorted and the matrix is exactly symmetric. `cursor` is
 * workspace for n. */
CRO_API ipc_ cro_private_lower_triangle(ipc_ n, ipc_ entries, const struct cro_rows *whole,
                                        const struct cro_rows *lower, ipc_ *cursor);

/* Stores a dense matrix by rows, without its zeros, and returns the number of entries. With
 * `lower_only` that is its lower triangle, and -1 is returned unless it is exactly symmetric. */
CRO_API ipc_ cro_private_compress(ipc_ rows, ipc_ width, const rpc_ *dense, int lower_only,
                                  rpc_ *value, ipc_ *column, ipc_ *start);

#endif
