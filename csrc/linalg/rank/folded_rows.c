#include "linalg/rank/folded_rows.h"

#include "linalg/dense/product.h"

enum { FOLD_WEIGHTS = 64, EXTRA_PLACES = 8 };

/* Elimination row by row. Only U is kept: L is applied to a random vector as it appears. */
typedef struct {
    Real weight[FOLD_WEIGHTS];
    Int width;
    Real *row;         /* the one in hand */
    Real *upper;       /* packed; each row without its pivot, and divided by it */
    Int *swapped_with; /* the place that each pivot came from */
    Real *probe;
} Fold;

static Real *upper_row(const Fold *fold, Int k) {
    return fold->upper + (int64_t)k * (2 * fold->width - k - 1) / 2;
}

/* False if the entries are so small that underflow would blur them. */
static bool fold_row(const Proof *proof, Fold *fold, Int i) {
    const uint32_t golden_ratio = 0x9e3779b9; /* spreads any run of columns evenly */
    const Sparse *rows = proof->rows;
    const uint64_t width = (uint64_t)fold->width;
    Real *row = CLEAR(fold->row, width), size = 0;
    FOR_ENTRIES (e, rows, i) {
        const uint32_t j = (uint32_t)rows->index[e], hash = j * golden_ratio;
        const Real entry = counted_entry(proof, e);
        size = real_max(real_abs(entry), size);
        row[hash * width >> 32] += fold->weight[j % FOLD_WEIGHTS] * entry;
    }
    /* Sums, and their rounding errors, grow with the root of the number of terms. */
    const Real unit = size * real_sqrt(1 + (Real)line_length(rows, i) / (Real)fold->width);
    for (Int j = 0; j < fold->width; j++)
        row[j] /= unit;
    return size >= (Real)DBL_MIN;
}

/* Makes the row in hand row k of U. False if that leaves no pivot. */
VECTORISED static bool eliminate_folded_row(Run *run, Fold *fold, Int k) {
    Real *row = fold->row, probe = run_random_signed(run);
    for (Int earlier = 0; earlier < k; earlier++) {
        const Real multiplier = row[fold->swapped_with[earlier]];
        row[fold->swapped_with[earlier]] = row[earlier];
        probe -= multiplier * fold->probe[earlier];
        subtract_multiple(row + earlier + 1, multiplier, upper_row(fold, earlier),
                          fold->width - earlier - 1);
    }
    run_work(run, (int64_t)k * fold->width / 4);
    const Int place = fold->swapped_with[k] = k + dense_peak(row + k, fold->width - k);
    if (!is_sound_pivot(real_abs(row[place])))
        return false;
    const Real inverse = 1 / row[place];
    row[place] = row[k];
    Real *upper = upper_row(fold, k);
    for (Int j = k + 1; j < fold->width; j++)
        upper[j - k - 1] = row[j] * inverse;
    fold->probe[k] = probe * inverse;
    return true;
}

Real probe_folded_rows(const Proof *proof) {
    Run *run = proof->run;
    const Int left = proof->left, width = left + EXTRA_PLACES;
    Fold fold = {.width = width,
                 .row = NEW(run, Real, width),
                 .upper = NEW(run, Real, (int64_t)left * (2 * width - left - 1) / 2),
                 .swapped_with = NEW(run, Int, left),
                 .probe = NEW(run, Real, left)};
    for (int k = 0; k < FOLD_WEIGHTS; k++)
        fold.weight[k] = run_random_signed(run);
    for (Int i = 0, k = 0; i < proof->rows->lines; i++) {
        if (proof->is_left[i] &&
            !(fold_row(proof, &fold, i) && eliminate_folded_row(run, &fold, k++)))
            return UNLIMITED;
    }
    Real growth = 1, *x = CLEAR(fold.row, width);
    for (Int k = left - 1; k >= 0; k--) {
        const Real solved =
            fold.probe[k] - dense_dot(upper_row(&fold, k), x + k + 1, width - k - 1);
        x[k] = x[fold.swapped_with[k]];
        x[fold.swapped_with[k]] = solved;
        growth = real_worst(growth, real_abs(solved));
    }
    return growth;
}
