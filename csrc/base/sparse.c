#include "base/sparse.h"

enum { DOT_LANES = 16, WIDE_LANES = 4 };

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

Sparse sparse_select(Run *run, const Sparse *matrix, const Int *chosen, Int count) {
    int64_t entries = 0;
    for (Int k = 0; k < count; k++)
        entries += line_length(matrix, chosen[k]);
    Sparse part = sparse_create(run, count, matrix->width, entries);
    for (Int k = 0, used = 0; k < count; k++) {
        FOR_ENTRIES (e, matrix, chosen[k]) {
            part.index[used] = matrix->index[e];
            part.value[used++] = matrix->value[e];
        }
        part.start[k + 1] = used;
    }
    return part;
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

void subtract_lines(Real *dense, const Sparse *matrix, const Real *weight) {
    for (Int line = 0; line < matrix->lines; line++) {
        const Real factor = weight[line];
        if (factor != 0)
            FOR_ENTRIES (e, matrix, line)
                dense[matrix->index[e]] -= factor * matrix->value[e];
    }
}

/* Only a NaN can make a sum of sizes one. */
VECTORISED Real dense_largest(const Real *dense, Int count) {
    enum { LANES = 8 };
    Real most[LANES] = {0}, sum[LANES] = {0}, largest = 0;
    Int k = 0;
    for (; k + LANES <= count; k += LANES) {
        NOT_UNROLLED
        for (int lane = 0; lane < LANES; lane++) {
            most[lane] = real_max(real_abs(dense[k + lane]), most[lane]);
            sum[lane] += real_abs(dense[k + lane]);
        }
    }
    for (int lane = 0; k > 0 && lane < LANES; lane++)
        largest = real_max(largest, sum[lane] >= 0 ? most[lane] : UNLIMITED);
    for (; k < count; k++)
        largest = real_worst(largest, real_abs(dense[k]));
    return largest;
}

/* Takes the largest of each block without a branch, and searches only the best block. */
Int dense_peak(const Real *dense, Int count) {
    enum { BLOCK = 8 };
    Int start = 0;
    Real largest = 0;
    for (Int k = 0; k < count; k += BLOCK) {
        Real size = 0;
        for (Int j = k, end = int_min(count, k + BLOCK); j < end; j++)
            size = real_max(real_abs(dense[j]), size);
        if (size > largest) {
            largest = size;
            start = k;
        }
    }
    while (largest > 0 && real_abs(dense[start]) != largest)
        start++;
    return start;
}

/* Many sums, because one would wait on each addition. */
VECTORISED static Real long_dot(const Real *a, const Real *b, Int count) {
    Real sum[DOT_LANES] = {0};
    for (Int k = 0; k < count; k += DOT_LANES)
        for (int lane = 0; lane < DOT_LANES; lane++)
            sum[lane] += a[k + lane] * b[k + lane];
    for (int lanes = DOT_LANES / 2; lanes > 0; lanes /= 2)
        for (int lane = 0; lane < lanes; lane++)
            sum[lane] += sum[lane + lanes];
    return sum[0];
}

Real long_line_dot_and_size(const Sparse *matrix, Int line, const Real *dense, Real *size) {
    enum { PARTS = 4 };
    const Int *index = matrix->index + matrix->start[line], count = line_length(matrix, line);
    const Real *value = matrix->value + matrix->start[line];
    Real sum[PARTS] = {0}, sizes[PARTS] = {0}, rest = 0, rest_size = 0;
    Int e = 0;
    for (; e + PARTS <= count; e += PARTS) {
        for (int part = 0; part < PARTS; part++) {
            const Real term = value[e + part] * dense[index[e + part]];
            sum[part] += term;
            sizes[part] += real_abs(term);
        }
    }
    for (; e < count; e++) {
        rest += value[e] * dense[index[e]];
        rest_size += real_abs(value[e] * dense[index[e]]);
    }
    *size = (sizes[0] + sizes[1]) + (sizes[2] + sizes[3]) + rest_size;
    return (sum[0] + sum[1]) + (sum[2] + sum[3]) + rest;
}

Real long_line_dot(const Sparse *matrix, Int line, const Real *dense) {
    const Int *index = matrix->index + matrix->start[line], count = line_length(matrix, line);
    const Real *value = matrix->value + matrix->start[line];
    Real a = 0, b = 0, c = 0, d = 0;
    Int e = 0;
    for (; e + 4 <= count; e += 4) {
        a += value[e] * dense[index[e]];
        b += value[e + 1] * dense[index[e + 1]];
        c += value[e + 2] * dense[index[e + 2]];
        d += value[e + 3] * dense[index[e + 3]];
    }
    for (; e < count; e++)
        a += value[e] * dense[index[e]];
    return (a + b) + (c + d);
}

Real dense_dot(const Real *a, const Real *b, Int count) {
    Int k = count - count % DOT_LANES;
    Real sum = k > 0 ? long_dot(a, b, k) : 0, other = 0;
    for (; k + 1 < count; k += 2) {
        sum += a[k] * b[k];
        other += a[k + 1] * b[k + 1];
    }
    return sum + other + (k < count ? a[k] * b[k] : 0);
}

VECTORISED static Wide long_dot_wide(const Real *a, const Real *b, Int count) {
    Real high[WIDE_LANES] = {0}, low[WIDE_LANES] = {0};
    for (Int k = 0; k < count; k += WIDE_LANES) {
        NOT_UNROLLED
        for (int lane = 0; lane < WIDE_LANES; lane++) {
            const Wide sum =
                wide_add_exact_product((Wide){high[lane], low[lane]}, a[k + lane], b[k + lane]);
            high[lane] = sum.high;
            low[lane] = sum.low;
        }
    }
    return wide_add(wide_add((Wide){high[0], low[0]}, (Wide){high[1], low[1]}),
                    wide_add((Wide){high[2], low[2]}, (Wide){high[3], low[3]}));
}

Wide dense_dot_wide(const Real *a, const Real *b, Int count) {
    Int k = count < 2 * WIDE_LANES ? 0 : count - count % WIDE_LANES;
    Wide sum = k > 0 ? long_dot_wide(a, b, k) : widen(0);
    for (; k < count; k++)
        if (b[k] != 0)
            sum = wide_add_exact_product(sum, a[k], b[k]);
    return sum;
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
    /* One extra place lets loops append first and decide afterwards, without a branch. */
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
