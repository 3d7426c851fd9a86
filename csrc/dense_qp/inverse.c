#include "dense_qp/inverse.h"

#include "linalg/dense/product.h"

/* Dense arrays may hold this multiple of the numbers in the sparse ones, plus a few that cost less
 * than setting up any sparse method. Past LARGEST_ORDER they leave the second cache. */
enum { DENSE_RATIO_ALLOWED = 4, DENSE_NUMBERS_ALLOWED = 4000, LARGEST_ORDER = 320 };

bool suits_dense_algebra(const Model *model) {
    const int64_t n = model->n;
    if (n > LARGEST_ORDER ||
        n * (n + model->m) > DENSE_RATIO_ALLOWED * model_size(model) + DENSE_NUMBERS_ALLOWED)
        return false;
    for (Int j = 0; j < n; j++)
        if (!is_curved(model, j))
            return false;
    return true;
}

Inverse inverse_create(Run *run, const Model *model) {
    const int64_t n = model->n, m = model->m;
    Inverse inverse = {model->n, model->m, .responses = NEW(run, Real, (n + m) * n)};
    inverse.has_response = NEW_ZEROED(run, bool, m);
    inverse.columns = NEW(run, Real, n * m);
    inverse.weight = NEW(run, Real, n);
    inverse.length = NEW(run, Real, n + m);
    return inverse;
}

VECTORISED void add_dense_lines(Real *restrict sum, const Real *restrict lines, Int width,
                                const Int *which, const Real *restrict factor, Int count) {
    enum { AT_ONCE = 4 };
    Int first = 0;
    for (; first + AT_ONCE <= count; first += AT_ONCE) {
        const Real *line[AT_ONCE], *f = factor + first;
        for (int k = 0; k < AT_ONCE; k++)
            line[k] = lines + (ptrdiff_t)(which ? which[first + k] : first + k) * width;
        for (Int j = 0; j < width; j++)
            sum[j] +=
                (f[0] * line[0][j] + f[1] * line[1][j]) + (f[2] * line[2][j] + f[3] * line[3][j]);
    }
    for (; first < count; first++)
        subtract_multiple(sum, -factor[first],
                          lines + (ptrdiff_t)(which ? which[first] : first) * width, width);
}

static void spread_lines(Real *dense, const Sparse *matrix) {
    CLEAR(dense, (int64_t)matrix->lines * matrix->width);
    for (Int line = 0; line < matrix->lines; line++)
        FOR_ENTRIES (e, matrix, line)
            dense[(ptrdiff_t)line * matrix->width + matrix->index[e]] = matrix->value[e];
}

/* One step of the sweep operator (Goodnight, 1979) on a lower triangle. Sweeping every pivot leaves
 * minus the inverse. `column` is workspace. */
VECTORISED static void sweep_pivot(Real *matrix, Int n, Int p, Real *column) {
    Real *own = matrix + (ptrdiff_t)p * n;
    const Real inverse = 1 / own[p];
    for (Int i = 0; i < n; i++)
        column[i] = i <= p ? own[i] : matrix[(ptrdiff_t)i * n + p];
    for (Int i = 0; i < n; i++) {
        Real *line = matrix + (ptrdiff_t)i * n;
        const Real factor = column[i] * inverse;
        if (factor != 0 && i != p)
            subtract_multiple(line, factor, column, i + 1);
        *(i <= p ? &own[i] : &line[p]) = factor;
    }
    own[p] = -inverse;
}

static void measure_entries(Inverse *inverse, const Model *model) {
    const Int n = inverse->n;
    Real *square = inverse->length;
    inverse->condition = 0;
    for (Int j = 0; j < n; j++) {
        square[j] = inverse->responses[(ptrdiff_t)j * n + j];
        inverse->condition += square[j] * inverse->weight[j] * inverse->weight[j];
    }
    for (Int i = 0; i < inverse->m; i++) {
        square[n + i] = 0;
        FOR_ENTRIES (e, &model->rows, i)
            square[n + i] +=
                model->rows.value[e] * model->rows.value[e] * square[model->rows.index[e]];
    }
    for (Int k = 0; k < n + inverse->m; k++)
        inverse->length[k] = real_sqrt(square[k]);
}

bool invert_hessian(Inverse *inverse, Run *run, const Model *model) {
    const Int n = inverse->n;
    Real *matrix = inverse->responses;
    spread_lines(matrix, &model->hessian);
    for (Int j = 0; j < n; j++)
        inverse->weight[j] = real_sqrt(real_max(0, matrix[(ptrdiff_t)j * n + j]));
    for (Int p = 0; p < n; p++) {
        if (!(matrix[(ptrdiff_t)p * n + p] >
              RANK_TOLERANCE * inverse->weight[p] * inverse->weight[p]))
            return false;
        sweep_pivot(matrix, n, p, inverse->length);
        run_work(run, (int64_t)n * n / 8);
    }
    for (Int i = 0; i < n; i++)
        for (Int j = 0; j <= i; j++)
            matrix[(ptrdiff_t)j * n + i] = matrix[(ptrdiff_t)i * n + j] *= -1;
    spread_lines(inverse->columns, &model->columns);
    measure_entries(inverse, model);
    return inverse->condition * RANK_TOLERANCE < 1;
}

const Real *response_of(const Inverse *inverse, const Model *model, Int k) {
    const Int n = inverse->n;
    Real *response = inverse->responses + (ptrdiff_t)k * n;
    if (k >= n && !inverse->has_response[k - n]) {
        const Int first = model->rows.start[k - n];
        CLEAR(response, n);
        add_dense_lines(response, inverse->responses, n, model->rows.index + first,
                        model->rows.value + first, line_length(&model->rows, k - n));
        inverse->has_response[k - n] = true;
    }
    return response;
}
