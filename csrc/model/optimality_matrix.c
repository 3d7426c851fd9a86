#include "model/optimality_matrix.h"

Sparse optimality_matrix(Run *run, const Model *model, const Int *place, Real curvature, Real upper,
                         Real lower) {
    const Int n = model->n;
    Int size = 0;
    int64_t entries = 0;
    for (Int k = 0; k < n + model->m; k++) {
        size += place[k] != NONE;
        if (k < n && place[k] != NONE)
            entries +=
                line_length(&model->hessian, k) + 2 * (int64_t)line_length(&model->columns, k);
    }
    Sparse matrix = sparse_create(run, size, size, entries);
    for (Int k = 0; k < n + model->m; k++) {
        const Int line = place[k];
        if (line == NONE)
            continue;
        matrix.start[line + 1] = matrix.start[line];
        if (k < n) {
            sparse_extend_line(&matrix, line, &model->hessian, k, place, curvature);
            sparse_extend_line(&matrix, line, &model->columns, k, place + n, upper);
        } else {
            sparse_extend_line(&matrix, line, &model->rows, k - n, place, lower);
        }
    }
    return matrix;
}
