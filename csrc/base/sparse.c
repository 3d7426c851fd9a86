#include "base/sparse.h"

Sparse sparse_create(Run *run, Int lines, Int width, int64_t entries) {
    Sparse matrix = {.lines = lines, .width = width};
    matrix.start = NEW(run, Int, (int64_t)lines + 1);
    matrix.index = NEW(run, Int, entries);
    matrix.value = NEW(run, Real, entries);
    matrix.start[0] = 0;
    return matrix;
}

void lengths_to_cursors(Int *start, Int lines) {
    Int total = 0;
    start[0] = 0;
    for (Int line = 1; line <= lines; line++) {
        const Int length = start[line];
        start[line] = total;
        total += length;
    }
}

Sparse sparse_transpose(Run *run, const Sparse *matrix) {
    const Int entries = sparse_entries(matrix);
    Sparse result = sparse_create(run, matrix->width, matrix->lines, entries);
    Int *cursor = result.start + 1;
    CLEAR(cursor, result.lines);
    for (Int e = 0; e < entries; e++)
        cursor[matrix->index[e]]++;
    lengths_to_cursors(result.start, result.lines);
    for (Int line = 0; line < matrix->lines; line++) {
        FOR_ENTRIES (e, matrix, line) {
            const Int place = cursor[matrix->index[e]]++;
            result.index[place] = line;
            result.value[place] = matrix->value[e];
        }
    }
    run_work(run, 2 * (int64_t)entries);
    return result;
}

Sparse sparse_scaled(Run *run, const Sparse *matrix, const Real *line_factor,
                     const Real *index_factor) {
    Sparse result = *matrix;
    result.value = NEW(run, Real, sparse_entries(matrix));
    for (Int line = 0; line < matrix->lines; line++) {
        const Real factor = line_factor[line];
        FOR_ENTRIES (e, matrix, line)
            result.value[e] = matrix->value[e] * (factor * index_factor[matrix->index[e]]);
    }
    return result;
}

void sparse_extend_line(Sparse *matrix, Int to, const Sparse *source, Int line, const Int *place,
                        Real factor) {
    Int used = matrix->start[to + 1];
    FOR_ENTRIES (e, source, line) {
        if (place[source->index[e]] != NONE) {
            matrix->index[used] = place[source->index[e]];
            matrix->value[used++] = factor * source->value[e];
        }
    }
    matrix->start[to + 1] = used;
}

Real dense_largest(const Real *dense, Int count) {
    Real largest = 0;
    for (Int k = 0; k < count; k++)
        largest = real_worst(largest, real_abs(dense[k]));
    return largest;
}

Int dense_peak(const Real *dense, Int count) {
    Int peak = 0;
    Real largest = 0;
    for (Int k = 0; k < count; k++) {
        if (real_abs(dense[k]) > largest) {
            largest = real_abs(dense[k]);
            peak = k;
        }
    }
    return peak;
}

Real dense_dot(const Real *a, const Real *b, Int count) {
    /* Four sums, because one would wait on each addition. */
    Real sum[4] = {0, 0, 0, 0};
    Int k = 0;
    for (; k + 4 <= count; k += 4)
        for (int lane = 0; lane < 4; lane++)
            sum[lane] += a[k + lane] * b[k + lane];
    for (; k < count; k++)
        sum[0] += a[k] * b[k];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

Real *dense_copy(Run *run, const Real *dense, Int count) {
    Real *copy = NEW(run, Real, count);
    COPY(copy, dense, count);
    return copy;
}

Real *dense_filled(Run *run, Real value, Int count) {
    Real *dense = NEW(run, Real, count);
    for (Int k = 0; k < count; k++)
        dense[k] = value;
    return dense;
}

Vector vector_create(Run *run, Int size) {
    Vector vector = {0};
    /* One spare place lets loops append first and decide afterwards, without a branch. */
    vector.index = NEW(run, Int, (int64_t)size + 1);
    vector.value = NEW_ZEROED(run, Real, size);
    return vector;
}

void vector_clear(Vector *vector) {
    for (Int k = 0; k < vector->count; k++)
        vector->value[vector->index[k]] = 0;
    vector->count = 0;
}

void vector_reindex(Vector *vector, Int size) {
    Int count = 0;
    for (Int k = 0; k < size; k++) {
        vector->index[count] = k;
        count += vector->value[k] != 0;
    }
    vector->count = count;
}

Int vector_peak(const Vector *vector) {
    Int peak = NONE;
    Real largest = 0;
    for (Int k = 0; k < vector->count; k++) {
        const Real size = real_abs(vector->value[vector->index[k]]);
        if (size > largest) {
            largest = size;
            peak = vector->index[k];
        }
    }
    return peak;
}

Real vector_squared_length(const Vector *vector) {
    Real sum = 0;
    for (Int k = 0; k < vector->count; k++)
        sum += vector->value[vector->index[k]] * vector->value[vector->index[k]];
    return sum;
}
