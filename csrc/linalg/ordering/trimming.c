#include "linalg/ordering/trimming.h"

bool is_crowded(const Sparse *matrix, Int i) {
    const double length = (double)line_length(matrix, i);
    const double size = (double)matrix->lines, mean = (double)sparse_entries(matrix) / size;
    return length > 16 && length * length > (length > 3 * mean ? 16 : 100) * size;
}

static void peel_leaves(const Sparse *matrix, Trimmed *trimmed, Int *order) {
    Int *degree = trimmed->degree, queued = 0;
    for (Int i = 0; i < matrix->lines; i++) {
        if (degree[i] == NONE)
            continue;
        FOR_ENTRIES (e, matrix, i)
            degree[i] += matrix->index[e] != i && degree[matrix->index[e]] != NONE;
        if (degree[i] <= 1)
            order[queued++] = i;
    }
    for (; trimmed->placed < queued; trimmed->placed++) {
        const Int i = order[trimmed->placed];
        degree[i] = NONE;
        FOR_ENTRIES (e, matrix, i) {
            const Int neighbour = matrix->index[e];
            if (degree[neighbour] == 2)
                order[queued++] = neighbour;
            degree[neighbour] -= degree[neighbour] > 0;
        }
    }
}

/* A link leaves an edge between its ends. No two are neighbours. */
static void bridge_links(const Sparse *matrix, Trimmed *trimmed, Int *order) {
    for (Int i = 0; i < matrix->lines; i++) {
        if (trimmed->degree[i] != 2)
            continue;
        Int ends = 0, left = 0;
        FOR_ENTRIES (e, matrix, i) {
            const bool stays = matrix->index[e] != i && trimmed->degree[matrix->index[e]] != NONE;
            ends += stays ? matrix->index[e] : 0;
            left += stays;
        }
        if (left == 2) {
            trimmed->degree[order[trimmed->placed++] = i] = NONE;
            trimmed->ends[i] = ends;
        }
    }
}

Trimmed trim_graph(Run *run, const Sparse *matrix, Int *order) {
    Trimmed trimmed = {NEW(run, Int, matrix->lines), NULL, 0};
    trimmed.ends = NEW(run, Int, matrix->lines);
    for (Int i = matrix->lines - 1, end = matrix->lines; i >= 0; i--) {
        trimmed.degree[i] = is_crowded(matrix, i) ? NONE : 0;
        if (trimmed.degree[i] == NONE)
            order[--end] = i;
        trimmed.ends[i] = NONE;
    }
    peel_leaves(matrix, &trimmed, order);
    bridge_links(matrix, &trimmed, order);
    run_work(run, 2 * (int64_t)sparse_entries(matrix));
    return trimmed;
}
