#include "model/specks.h"

#include "model/errors.h"
#include "model/rounding.h"
#include "model/settings.h"
#include "model/units.h"

/* A speck is at most this share (7e-14) of its row or of its variable: a few hundred roundings.
 * Float has too few digits to tell that from a real entry, so there it is one rounding. */
#define SPECK_SHARE (ROUNDING_TOLERANCE / 4)
/* The other of the two may be in small units, so there a larger share (1e-9) is enough, if the
 * entry is that small in itself too. The ordinary entries of a big-M row fail this. */
#define FAINT_SHARE real_max(DEFAULT_TOLERANCE, SPECK_SHARE)
/* An entry that has this share (3e-7) once the units are removed was small only by its units. */
#define FAIR_SHARE real_sqrt(SPECK_SHARE)

static bool is_plain_speck(Real entry, Real one_size, Real other_size) {
    return real_abs(entry) <= SPECK_SHARE * real_min(one_size, other_size);
}

static bool looks_like_speck(Real entry, Real one_size, Real other_size) {
    return is_plain_speck(entry, one_size, other_size) ||
           (real_abs(entry) <= SPECK_SHARE * real_max(one_size, other_size) &&
            real_abs(entry) <= FAINT_SHARE * real_min(1, real_min(one_size, other_size)) &&
            looks_rounded(entry));
}

bool is_speck_beside(Real datum, Real size) {
    enum { STRICTER = 8 }; /* since nothing else can show that it is only in small units */
    return STRICTER * real_abs(datum) <= SPECK_SHARE * size;
}

typedef struct {
    uint32_t least,
        most; /* the bits of floats, which are in the same order and compare in vectors */
} SizeRange;

VECTORISED static SizeRange range_of_sizes(const rpc_ *numbers, Int count) {
    SizeRange range = {UINT32_MAX, 0};
    for (Int k = 0; k < count; k++) {
        const float size = fabsf((float)numbers[k]);
        uint32_t bits;
        memcpy(&bits, &size, sizeof bits);
        range.least = bits < range.least ? bits : range.least;
        range.most = bits > range.most ? bits : range.most;
    }
    return range;
}

bool may_have_specks(const rpc_ *entries, Int count) {
    const SizeRange range = range_of_sizes(entries, count);
    float least, most;
    memcpy(&least, &range.least, sizeof least);
    memcpy(&most, &range.most, sizeof most);
    return count > 0 && least <= 2 * FAINT_SHARE * most;
}

static Sparse without_entries(Run *run, const Sparse *matrix, const bool *dropped) {
    Sparse kept = sparse_create(run, matrix->lines, matrix->width, sparse_entries(matrix));
    for (Int line = 0, used = 0; line < matrix->lines; line++) {
        FOR_ENTRIES (e, matrix, line) {
            kept.index[used] = matrix->index[e];
            kept.value[used] = matrix->value[e];
            used += !dropped[e];
        }
        kept.start[line + 1] = used;
    }
    return kept;
}

static Int mark_in_rows(const Sparse *rows, const Real *variable_size, bool *speck) {
    Int count = 0;
    for (Int i = 0; i < rows->lines; i++) {
        const Real row_size = line_largest(rows, i);
        FOR_ENTRIES (e, rows, i) {
            speck[e] = looks_like_speck(rows->value[e], row_size, variable_size[rows->index[e]]) &&
                       !is_whole(rows->value[e]);
            count += speck[e];
        }
    }
    return count;
}

static Real *diagonal_roots(Run *run, const Model *model) {
    Real *root = NEW(run, Real, model->n);
    for (Int j = 0; j < model->n; j++)
        root[j] = real_sqrt(real_max(0, hessian_diagonal(model, j)));
    return root;
}

/* Whether an entry of H is too large for the diagonal, whose roots are given. No units mend that.
 */
static bool exceeds_diagonal(Real entry, Real one_root, Real other_root) {
    return real_abs(entry) > (Real)1.001 * one_root * other_root;
}

/* A variable whose diagonal is too small for its row has no size of its own to defend an entry by.
 */
static Int mark_in_hessian(Run *run, const Model *model, const Real *variable_size,
                           const Real *root, bool *speck) {
    const Sparse *hessian = &model->hessian;
    const Real largest = dense_largest(hessian->value, sparse_entries(hessian));
    Real *size = dense_copy(run, variable_size, model->n);
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (root[j] <= root[hessian->index[e]] &&
                exceeds_diagonal(hessian->value[e], root[j], root[hessian->index[e]]))
                size[j] = real_max(size[j], largest);
    Int count = 0;
    for (Int j = 0; j < model->n; j++) {
        FOR_ENTRIES (e, hessian, j) {
            speck[e] = real_abs(hessian->value[e]) <= FAINT_SHARE * largest &&
                       looks_like_speck(hessian->value[e], size[j], size[hessian->index[e]]);
            count += speck[e];
        }
    }
    return count;
}

static Int count_specks(const Specks *specks, const Model *model) {
    Int count = 0;
    for (Int e = 0; e < sparse_entries(&model->rows); e++)
        count += specks->in_rows[e];
    for (Int e = 0; e < sparse_entries(&model->hessian); e++)
        count += specks->in_hessian[e];
    return count;
}

/* The other entries say what the units are, and an entry that those lift to a fair size is real.
 * Between blocks that no row connects they are only a guess, which a plain speck outweighs. */
static void clear_matters_of_units(Run *run, Specks *specks, const Model *model, const Real *size,
                                   const Real *root) {
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Model others = without_specks(run, model, specks);
    Real *factor = NEW(run, Real, model->n + model->m), largest = 0;
    Int *block = NEW(run, Int, model->n + model->m);
    balance_units(run, &others, factor);
    find_blocks(&others, block);
    for (Int k = model->n; k < model->n + model->m; k++) {
        const Real row_size = line_largest(rows, k - model->n);
        FOR_ENTRIES (e, rows, k - model->n) {
            const Int j = rows->index[e];
            if (real_abs(rows->value[e]) * factor[j] > FAIR_SHARE * factor[k] &&
                (block[j] == block[k] || !is_plain_speck(rows->value[e], row_size, size[j])))
                specks->in_rows[e] = false;
        }
    }
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (!specks->in_hessian[e])
                largest = real_max(largest, real_abs(hessian->value[e]) *
                                                (factor[j] * factor[hessian->index[e]]));
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (real_abs(hessian->value[e]) * (factor[j] * factor[hessian->index[e]]) >
                    FAIR_SHARE * largest &&
                !exceeds_diagonal(hessian->value[e], root[j], root[hessian->index[e]]))
                specks->in_hessian[e] = false;
}

static Real *variable_sizes(Run *run, const Model *model) {
    Real *size = NEW(run, Real, model->n);
    for (Int j = 0; j < model->n; j++)
        size[j] = real_max(real_abs(model->cost[j]), real_max(line_largest(&model->columns, j),
                                                              line_largest(&model->hessian, j)));
    return size;
}

static Real *scaled_copy(Run *run, const Real *numbers, Int count, MeanSize from, MeanSize to) {
    const Real factor = power_of_two(mean_log(to) - mean_log(from));
    Real *copy = NEW(run, Real, count);
    for (Int k = 0; k < count; k++)
        copy[k] = factor * numbers[k];
    return copy;
}

/* With g and H each brought to the size of A, so that neither the scale of the objective nor that
 * of the bounds decides what is a speck. */
static Model in_sizes_of_rows(Run *run, const Model *model) {
    MeanSize of_rows = {0, 0}, of_cost = {0, 0}, of_hessian = {0, 0};
    for (Int i = 0; i < model->m; i++)
        include_in_mean(&of_rows, line_largest(&model->rows, i));
    for (Int j = 0; j < model->n; j++) {
        include_in_mean(&of_cost, model->cost[j]);
        include_in_mean(&of_hessian, hessian_diagonal(model, j));
    }
    Model sized = *model;
    sized.cost = scaled_copy(run, model->cost, model->n, of_cost, of_rows);
    sized.hessian.value = scaled_copy(run, model->hessian.value, sparse_entries(&model->hessian),
                                      of_hessian, of_rows);
    return sized;
}

Specks find_specks(Run *run, const Model *given) {
    const Sparse *rows = &given->rows, *hessian = &given->hessian;
    if (!given->may_have_specks)
        return (Specks){0};
    Specks specks = {.in_rows = NEW(run, bool, sparse_entries(rows)),
                     .in_hessian = NEW(run, bool, sparse_entries(hessian))};
    const Scope scope = scope_open(run);
    const Model sized = in_sizes_of_rows(run, given), *model = &sized;
    const Real *size = variable_sizes(run, model), *root = diagonal_roots(run, model);
    specks.count = mark_in_rows(rows, size, specks.in_rows) +
                   mark_in_hessian(run, model, size, root, specks.in_hessian);
    if (specks.count > 0) {
        clear_matters_of_units(run, &specks, model, size, root);
        specks.count = count_specks(&specks, model);
    }
    scope_close(run, scope);
    return specks;
}

Real largest_speck(Run *run, const Specks *specks, const Model *given) {
    if (specks->count == 0)
        return 0;
    const Scope scope = scope_open(run);
    const Model sized = in_sizes_of_rows(run, given), *model = &sized;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Real *size = variable_sizes(run, model),
               of_hessian = dense_largest(hessian->value, sparse_entries(hessian));
    Real share = 0;
    for (Int i = 0; i < model->m; i++) {
        const Real of_row = line_largest(rows, i);
        FOR_ENTRIES (e, rows, i)
            if (specks->in_rows[e])
                share = real_max(share,
                                 real_abs(rows->value[e]) / real_max(of_row, size[rows->index[e]]));
    }
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (specks->in_hessian[e])
                share =
                    real_max(share, real_abs(hessian->value[e]) / real_max(of_hessian, size[j]));
    scope_close(run, scope);
    return share;
}

Model without_specks(Run *run, const Model *model, const Specks *specks) {
    Model plain = *model;
    if (specks->count > 0) {
        plain.rows = without_entries(run, &model->rows, specks->in_rows);
        plain.columns = sparse_transpose(run, &plain.rows);
        plain.hessian = without_entries(run, &model->hessian, specks->in_hessian);
    }
    return plain;
}

static bool recount_specks(Specks *specks, const Model *model) {
    const Int before = specks->count;
    specks->count = count_specks(specks, model);
    return specks->count < before;
}

bool admit_specks_at(Run *run, Specks *specks, const Model *model, const Point *point,
                     Real tolerance, bool strictly) {
    if (specks->count == 0)
        return false;
    const Scope scope = scope_open(run);
    const Model plain = without_specks(run, model, specks);
    const Model natural = with_natural_units(run, model, &plain, point, strictly);
    const Int n = model->n;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Real *x = point->value;
    Real *allowed = NEW(run, Real, n + model->m);
    for (Int k = 0; k < n + model->m; k++)
        allowed[k] = tolerance / 4 *
                     (k < n ? dual_size(&natural, point, k)
                            : primal_size(&natural, x, k, line_dot(rows, k - n, x)));
    for (Int i = 0; i < model->m; i++)
        FOR_ENTRIES (e, rows, i)
            if (real_abs(rows->value[e] * x[rows->index[e]]) > allowed[n + i] ||
                real_abs(rows->value[e] * point->dual[n + i]) > allowed[rows->index[e]])
                specks->in_rows[e] = false;
    for (Int j = 0; j < n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (real_abs(hessian->value[e] * x[hessian->index[e]]) > allowed[j] ||
                real_abs(hessian->value[e] * x[j]) > allowed[hessian->index[e]])
                specks->in_hessian[e] = false;
    scope_close(run, scope);
    return recount_specks(specks, model);
}

bool admit_specks_on(Specks *specks, const Model *model, const Real *ray, bool conflict) {
    if (specks->count == 0)
        return false;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    for (Int i = 0; i < model->m; i++)
        FOR_ENTRIES (e, rows, i)
            if (ray[model->n + i] != 0 && ray[rows->index[e]] != 0)
                specks->in_rows[e] = false;
    for (Int j = 0; !conflict && j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (ray[j] != 0 || ray[hessian->index[e]] != 0)
                specks->in_hessian[e] = false;
    return recount_specks(specks, model);
}

Specks specks_beyond_diagonal(Run *run, const Specks *specks, const Model *model) {
    const Sparse *hessian = &model->hessian;
    const Real *root = diagonal_roots(run, model);
    Specks left = {specks->in_rows, NEW(run, bool, sparse_entries(hessian)), 0};
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            left.in_hessian[e] =
                specks->in_hessian[e] &&
                exceeds_diagonal(hessian->value[e], root[j], root[hessian->index[e]]);
    left.count = count_specks(&left, model);
    return left;
}

bool admit_all_specks(Specks *specks) {
    const bool any = specks->count > 0;
    specks->count = 0;
    return any;
}
