/* Sparse matrices and vectors. */
#ifndef CRO_BASE_SPARSE_H
#define CRO_BASE_SPARSE_H

#include "base/run.h"
#include "base/tolerances.h"
#include "base/wide.h"

/* A matrix stored line by line, where a line is a row or a column as its owner says. Indices within
 * a line are distinct, in any order. */
typedef struct {
    Int lines, width;
    Int *start, *index;
    Real *value;
} Sparse;

/* NOLINTBEGIN(bugprone-macro-parentheses): `entry` is a name to declare */
#define FOR_ENTRIES(entry, matrix, line)                                                           \
    for (Int entry = (matrix)->start[line], entry##_end = (matrix)->start[(line) + 1];             \
         entry < entry##_end; entry++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* A dense array with the list of its non-zeros, so that work on it costs only what it holds. */
typedef struct {
    Int count;
    Int *index;
    Real *value;
} Vector;

static inline Int sparse_entries(const Sparse *matrix) {
    return matrix->start[matrix->lines];
}

static inline Int line_length(const Sparse *matrix, Int line) {
    return matrix->start[line + 1] - matrix->start[line];
}

/* Such a line is summed in several parts, so that its additions need not wait for each other. */
enum { LONG_LINE = 16 };

INTERNAL Real long_line_dot(const Sparse *matrix, Int line, const Real *dense);
INTERNAL Real long_line_dot_and_size(const Sparse *matrix, Int line, const Real *dense, Real *size);

static inline Real line_dot(const Sparse *matrix, Int line, const Real *dense) {
    if (line_length(matrix, line) >= LONG_LINE)
        return long_line_dot(matrix, line, dense);
    Real sum = 0;
    FOR_ENTRIES (e, matrix, line)
        sum += matrix->value[e] * dense[matrix->index[e]];
    return sum;
}

/* sum + sign * line_dot, where the sign is 1 or -1. */
static inline Wide line_dot_wide(Wide sum, Real sign, const Sparse *matrix, Int line,
                                 const Real *dense) {
    FOR_ENTRIES (e, matrix, line)
        if (dense[matrix->index[e]] != 0)
            sum = wide_add_product(sum, sign * matrix->value[e], dense[matrix->index[e]]);
    return sum;
}

/* The sum of the sizes of line_dot's terms: the scale of its rounding error. */
static inline Real line_dot_size(const Sparse *matrix, Int line, const Real *dense) {
    Real sum = 0;
    FOR_ENTRIES (e, matrix, line)
        sum += real_abs(matrix->value[e] * dense[matrix->index[e]]);
    return sum;
}

static inline Real line_dot_and_size(const Sparse *matrix, Int line, const Real *dense,
                                     Real *size) {
    if (line_length(matrix, line) >= LONG_LINE)
        return long_line_dot_and_size(matrix, line, dense, size);
    Real sum = 0, sizes = 0;
    FOR_ENTRIES (e, matrix, line) {
        const Real term = matrix->value[e] * dense[matrix->index[e]];
        sum += term;
        sizes += real_abs(term);
    }
    *size = sizes;
    return sum;
}

static inline void add_line(Real *dense, const Sparse *matrix, Int line, Real factor) {
    FOR_ENTRIES (e, matrix, line)
        dense[matrix->index[e]] += factor * matrix->value[e];
}

/* dense -= the lines of the matrix, each times its weight */
INTERNAL void subtract_lines(Real *dense, const Sparse *matrix, const Real *weight);

static inline Real line_largest(const Sparse *matrix, Int line) {
    Real largest = 0;
    FOR_ENTRIES (e, matrix, line)
        largest = real_max(largest, real_abs(matrix->value[e]));
    return largest;
}

/* Only start[0] is set. */
INTERNAL Sparse sparse_create(Run *run, Int lines, Int width, int64_t entries);
/* The lines of the result are sorted. */
INTERNAL Sparse sparse_transpose(Run *run, const Sparse *matrix);
/* The lines that `chosen` lists. */
INTERNAL Sparse sparse_select(Run *run, const Sparse *matrix, const Int *chosen, Int count);
/* Shares the pattern; entry (line, index) is multiplied by line_factor[line] * index_factor[index].
 */
INTERNAL Sparse sparse_scaled(Run *run, const Sparse *matrix, const Real *line_factor,
                              const Real *index_factor);
/* Extends line `to`, which must be the last one begun, with a multiple of a line of `source`. Each
 * index is replaced by its place, and the entry is left out if that is NONE. */
INTERNAL void sparse_extend_line(Sparse *matrix, Int to, const Sparse *source, Int line,
                                 const Int *place, Real factor);
/* Turns the lengths in start[1..lines] into the starts of the lines, one place late: appending to
 * line k through start[k + 1]++ then leaves the array right. */
INTERNAL void lengths_to_cursors(Int *start, Int lines);

/* Infinite if an entry is not a number. */
INTERNAL Real dense_largest(const Real *dense, Int count);
/* Where the entry of largest size is; 0 if all are zero. */
INTERNAL Int dense_peak(const Real *dense, Int count);
INTERNAL Real dense_dot(const Real *a, const Real *b, Int count);
/* With exact products. */
INTERNAL Wide dense_dot_wide(const Real *a, const Real *b, Int count);
INTERNAL Real *dense_copy(Run *run, const Real *dense, Int count);
INTERNAL Real *dense_filled(Run *run, Real value, Int count);

INTERNAL Vector vector_create(Run *run, Int size);
INTERNAL void vector_clear(Vector *vector);
/* Lists the non-zeros, after the values were written directly. */
INTERNAL void vector_reindex(Vector *vector, Int size);
INTERNAL Real vector_squared_length(const Vector *vector);
/* Where the entry of largest size is; NONE in a zero vector. */
INTERNAL Int vector_peak(const Vector *vector);

static inline void vector_append(Vector *vector, Int place, Real value) {
    ASSERT(vector->value[place] == 0);
    vector->index[vector->count++] = place;
    vector->value[place] = value;
}

/* A tiny number keeps a sum that cancels listed once. */
static inline void vector_add(Vector *vector, Int place, Real term) {
    const Real sum = vector->value[place] + term;
    if (vector->value[place] == 0)
        vector->index[vector->count++] = place;
    vector->value[place] = sum != 0 ? sum : (Real)DBL_MIN;
}

#endif
