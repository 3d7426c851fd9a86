#include "model/interpretation/specks.h"

#include "model/interpretation/digits.h"
#include "model/units.h"

/* A speck is at most this share (7e-14) of its row or of its variable: a few hundred roundings.
 * Float has too few digits to tell that from a real entry, so there it is one rounding. */
#define SPECK_SHARE (ROUNDING_TOLERANCE / 4)
/* The other of the two may be in small units, so there a larger share (1e-9) is enough, if the
 * entry is that small in itself too. The ordinary entries of a big-M row fail this. */
#define FAINT_SHARE real_max(DEFAULT_TOLERANCE, SPECK_SHARE)
/* An entry that has this share (3e-7) once the units are removed was small only by its units. */
#define FAIR_SHARE real_sqrt(SPECK_SHARE)

bool is_speck(Real number, Real one_size, Real other_size) {
    return real_abs(number) <= SPECK_SHARE * real_min(one_size, other_size);
}

/* The smaller size is raised, by at most the ratio of the two shares, for an entry that is faint in
 * itself and looks rounded. */
static bool looks_like_speck(Real entry, Real one_size, Real other_size) {
    const Real smaller = real_min(one_size, other_size), larger = real_max(one_size, other_size);
    const Real raised = real_min(1, smaller) * (FAINT_SHARE / SPECK_SHARE);
    return is_speck(entry, smaller, larger) ||
           (is_speck(entry, raised, larger) && looks_rounded(entry));
}

/* A rounding error beside its row that is faint beside its variable. */
static bool is_nearly_speck(Real entry, Real of_row, Real of_variable) {
    return is_speck(entry, of_row, of_variable * (FAINT_SHARE / SPECK_SHARE)) &&
           looks_rounded(entry);
}

/* Never zero, which marks the other entries. */
static float share_of_speck(Real entry, Real size) {
    return fmaxf(FLT_MIN, (float)(real_abs(entry) / size));
}

typedef struct {
    /* The bits of floats, which are in the same order and compare in vectors. */
    uint32_t least, most;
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

static Sparse without_entries(Run *run, const Sparse *matrix, const float *speck) {
    Sparse kept = sparse_create(run, matrix->lines, matrix->width, sparse_entries(matrix));
    for (Int line = 0, used = 0; line < matrix->lines; line++) {
        FOR_ENTRIES (e, matrix, line) {
            kept.index[used] = matrix->index[e];
            kept.value[used] = matrix->value[e];
            used += speck[e] == 0;
        }
        kept.start[line + 1] = used;
    }
    return kept;
}

Model without_specks(Run *run, const Model *given, const Specks *specks) {
    Model plain = *given;
    if (specks->count > 0) {
        plain.rows = without_entries(run, &given->rows, specks->in_rows);
        plain.columns = sparse_transpose(run, &plain.rows);
        plain.hessian = without_entries(run, &given->hessian, specks->in_hessian);
    }
    return plain;
}

static Int count_specks(const Specks *specks, const Model *given) {
    Int count = 0;
    for (Int e = 0; e < sparse_entries(&given->rows); e++)
        count += specks->in_rows[e] > 0;
    for (Int e = 0; e < sparse_entries(&given->hessian); e++)
        count += specks->in_hessian[e] > 0;
    return count;
}

static Real *diagonal_roots(Run *run, const Model *given) {
    Real *root = NEW(run, Real, given->n);
    for (Int j = 0; j < given->n; j++)
        root[j] = real_sqrt(real_max(0, hessian_diagonal(given, j)));
    return root;
}

/* Whether an entry of H is too large for the diagonal, whose roots are given. No units mend that.
 */
static bool exceeds_diagonal(Real entry, Real one_root, Real other_root) {
    return real_abs(entry) > (Real)1.001 * one_root * other_root;
}

typedef struct {
    MeanSize mean;
    Real largest;
} Spread;

static void include_in_spread(Spread *spread, Real number) {
    include_in_mean(&spread->mean, number);
    spread->largest = real_max(spread->largest, real_abs(number));
}

/* The mean, unless numbers in tiny units have pulled that far below the largest. */
static double usual_log(Spread spread) {
    enum { FAR_BELOW = 30 }; /* bits */
    return spread.largest > 0 ? fmax(mean_log(spread.mean), rough_log2(spread.largest) - FAR_BELOW)
                              : 0;
}

/* What entries are compared with. In each block, g and H count as if they had the mean size of the
 * rows, so that neither the scale of the objective nor that of the bounds decides what is a speck.
 */
typedef struct {
    const Model *given;
    Int blocks, *block;
    Real *hessian_factor; /* by block */
    Real *of_variable;    /* its largest number in A, g and H */
    Real *root;           /* of the diagonal of H */
} Neighbours;

static Neighbours find_neighbours(Run *run, const Model *given) {
    const Int n = given->n;
    Neighbours sizes = {.given = given, .block = NEW(run, Int, n + given->m)};
    const Int *block = sizes.block, blocks = sizes.blocks = find_blocks(given, true, sizes.block);
    struct Spreads {
        Spread of_rows, of_cost, of_hessian;
    } *spread = NEW_ZEROED(run, struct Spreads, blocks);
    for (Int i = 0; i < given->m; i++)
        if (block[n + i] != NONE)
            include_in_spread(&spread[block[n + i]].of_rows, line_largest(&given->rows, i));
    for (Int j = 0; j < n; j++) {
        include_in_spread(&spread[block[j]].of_cost, given->cost[j]);
        include_in_spread(&spread[block[j]].of_hessian, hessian_diagonal(given, j));
    }
    Real *cost_factor = NEW(run, Real, blocks);
    sizes.hessian_factor = NEW(run, Real, blocks);
    for (Int b = 0; b < blocks; b++) {
        const double of_rows = mean_log(spread[b].of_rows.mean);
        cost_factor[b] = power_of_two(of_rows - usual_log(spread[b].of_cost));
        sizes.hessian_factor[b] = power_of_two(of_rows - usual_log(spread[b].of_hessian));
    }
    sizes.of_variable = NEW(run, Real, n);
    for (Int j = 0; j < n; j++)
        sizes.of_variable[j] =
            real_max(real_max(cost_factor[block[j]] * real_abs(given->cost[j]),
                              sizes.hessian_factor[block[j]] * line_largest(&given->hessian, j)),
                     line_largest(&given->columns, j));
    sizes.root = diagonal_roots(run, given);
    return sizes;
}

typedef bool EntryTest(Real entry, Real of_row, Real of_variable);

static void mark_in_rows(const Neighbours *sizes, EntryTest *passes, float *speck) {
    const Sparse *rows = &sizes->given->rows;
    for (Int i = 0; i < rows->lines; i++) {
        const Real of_row = line_largest(rows, i);
        FOR_ENTRIES (e, rows, i) {
            const Real entry = rows->value[e], of_variable = sizes->of_variable[rows->index[e]];
            if (passes(entry, of_row, of_variable) && !is_whole(entry))
                speck[e] = share_of_speck(entry, real_max(of_row, of_variable));
        }
    }
}

/* An entry must be faint beside the largest of H in its block, too. A variable whose diagonal is
 * too small for its row has no size of its own to defend an entry by, and takes the largest of all
 * H. */
static void mark_in_hessian(Run *run, const Neighbours *sizes, float *speck) {
    const Sparse *hessian = &sizes->given->hessian;
    const Int n = hessian->lines, *block = sizes->block;
    const Real *root = sizes->root, of_all = dense_largest(hessian->value, sparse_entries(hessian));
    Real *of_block = NEW_ZEROED(run, Real, sizes->blocks);
    Real *size = dense_copy(run, sizes->of_variable, n);
    for (Int j = 0; j < n; j++) {
        const Real factor = sizes->hessian_factor[block[j]];
        FOR_ENTRIES (e, hessian, j) {
            const Real other_root = root[hessian->index[e]];
            const bool impossible =
                root[j] <= other_root && exceeds_diagonal(hessian->value[e], root[j], other_root);
            const Real counted = factor * (impossible ? of_all : real_abs(hessian->value[e]));
            of_block[block[j]] = real_max(of_block[block[j]], counted);
            size[j] = real_max(size[j], counted);
        }
    }
    for (Int j = 0; j < n; j++) {
        FOR_ENTRIES (e, hessian, j) {
            const Real entry = sizes->hessian_factor[block[j]] * hessian->value[e];
            if (real_abs(entry) <= FAINT_SHARE * of_block[block[j]] &&
                looks_like_speck(entry, size[j], size[hessian->index[e]]))
                speck[e] = share_of_speck(entry, real_max(of_block[block[j]], size[j]));
        }
    }
}

/* The model without its specks, and without the entries that are nearly specks. One of those alone
 * could put its variable's unit off by many orders. */
static Model plainly_real_entries(Run *run, const Neighbours *sizes, const Specks *specks) {
    const Int entries = sparse_entries(&sizes->given->rows);
    Specks doubtful = *specks;
    doubtful.in_rows = COPY(NEW(run, float, entries), specks->in_rows, entries);
    mark_in_rows(sizes, is_nearly_speck, doubtful.in_rows);
    return without_specks(run, sizes->given, &doubtful);
}

/* Those entries say what the units are, and a speck that the units lift to a fair size is real.
 * Between parts that only specks connect the units are a guess, which a clear speck outweighs. */
static void clear_matters_of_units(Run *run, const Neighbours *sizes, Specks *specks) {
    const Model *given = sizes->given, others = plainly_real_entries(run, sizes, specks);
    const Sparse *rows = &given->rows, *hessian = &given->hessian;
    const Int n = given->n;
    Real *unit = NEW(run, Real, n + given->m), *largest = NEW_ZEROED(run, Real, sizes->blocks);
    Int *part = NEW(run, Int, n + given->m);
    balance_units(run, &others, unit);
    find_blocks(&others, false, part);
    for (Int i = 0; i < given->m; i++) {
        const Real of_row = line_largest(rows, i);
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            if (real_abs(rows->value[e]) * unit[j] > FAIR_SHARE * unit[n + i] &&
                (part[j] == part[n + i] ||
                 !is_speck(rows->value[e], of_row, sizes->of_variable[j])))
                specks->in_rows[e] = 0;
        }
    }
    const Sparse scaled = sparse_scaled(run, hessian, unit, unit);
    for (Int j = 0; j < n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (specks->in_hessian[e] == 0)
                largest[sizes->block[j]] =
                    real_max(largest[sizes->block[j]], real_abs(scaled.value[e]));
    for (Int j = 0; j < n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (real_abs(scaled.value[e]) > FAIR_SHARE * largest[sizes->block[j]] &&
                !exceeds_diagonal(hessian->value[e], sizes->root[j],
                                  sizes->root[hessian->index[e]]))
                specks->in_hessian[e] = 0;
}

Specks find_specks(Run *run, const Model *given) {
    if (!given->may_have_specks)
        return (Specks){0};
    Specks specks = {.in_rows = NEW_ZEROED(run, float, sparse_entries(&given->rows)),
                     .in_hessian = NEW_ZEROED(run, float, sparse_entries(&given->hessian))};
    const Scope scope = scope_open(run);
    const Neighbours sizes = find_neighbours(run, given);
    mark_in_rows(&sizes, looks_like_speck, specks.in_rows);
    mark_in_hessian(run, &sizes, specks.in_hessian);
    specks.count = count_specks(&specks, given);
    if (specks.count > 0) {
        clear_matters_of_units(run, &sizes, &specks);
        specks.count = count_specks(&specks, given);
    }
    run_work(run, 8 * model_size(given));
    scope_close(run, scope);
    return specks;
}

/* A speck in equation k, which multiplies `other`, and has these two terms. */
static void weigh_speck(Weighing *weighing, float *speck, Int k, Int other, const Real term[2],
                        bool admit) {
    const Real *size = weighing->size;
    const Real share = real_max(term[0] == 0 ? 0 : real_abs(term[0]) / size[k],
                                term[1] == 0 ? 0 : real_abs(term[1]) / size[other]);
    note_adjustment(&weighing->heaviest, (Adjustment){share, CRO_ADJUSTED_SPECK, k, other});
    if (share > weighing->allowed) {
        weighing->too_heavy++;
        *speck = admit ? 0 : *speck;
    }
}

void weigh_specks(Specks *specks, const Model *given, Weighing *weighing, bool admit) {
    const Sparse *rows = &given->rows, *hessian = &given->hessian;
    const Real *x = weighing->x;
    for (Int i = 0; i < given->m; i++) {
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            const Real term[2] = {rows->value[e] * x[j], rows->value[e] * weighing->y[i]};
            if (specks->in_rows[e] > 0)
                weigh_speck(weighing, &specks->in_rows[e], given->n + i, j, term, admit);
        }
    }
    for (Int j = 0; j < given->n; j++) {
        FOR_ENTRIES (e, hessian, j) {
            const Int other = hessian->index[e];
            const Real term[2] = {hessian->value[e] * x[other], hessian->value[e] * x[j]};
            if (specks->in_hessian[e] > 0)
                weigh_speck(weighing, &specks->in_hessian[e], j, other, term, admit);
        }
    }
    specks->count -= admit ? weighing->too_heavy : 0;
}

Specks specks_beyond_diagonal(Run *run, const Specks *specks, const Model *given) {
    const Sparse *hessian = &given->hessian;
    const Real *root = diagonal_roots(run, given);
    Specks left = {specks->in_rows, NEW_ZEROED(run, float, sparse_entries(hessian)), 0};
    for (Int j = 0; j < given->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (exceeds_diagonal(hessian->value[e], root[j], root[hessian->index[e]]))
                left.in_hessian[e] = specks->in_hessian[e];
    left.count = count_specks(&left, given);
    return left;
}

Adjustment largest_speck(const Specks *specks, const Model *given) {
    const Sparse *rows = &given->rows, *hessian = &given->hessian;
    Adjustment largest = {0};
    for (Int k = given->n; specks->count > 0 && k < given->n + given->m; k++)
        FOR_ENTRIES (e, rows, k - given->n)
            note_adjustment(
                &largest, (Adjustment){specks->in_rows[e], CRO_ADJUSTED_SPECK, k, rows->index[e]});
    for (Int j = 0; specks->count > 0 && j < given->n; j++)
        FOR_ENTRIES (e, hessian, j)
            note_adjustment(&largest, (Adjustment){specks->in_hessian[e], CRO_ADJUSTED_SPECK, j,
                                                   hessian->index[e]});
    return largest;
}

Adjustment largest_indefinite_speck(Run *run, const Specks *specks, const Model *given) {
    const Sparse *hessian = &given->hessian;
    Adjustment largest = {0};
    if (specks->count == 0)
        return largest;
    const Scope scope = scope_open(run);
    const Real *root = diagonal_roots(run, given);
    for (Int j = 0; j < given->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (real_abs(hessian->value[e]) >
                ROUNDING_TOLERANCE * root[j] * root[hessian->index[e]])
                note_adjustment(&largest, (Adjustment){specks->in_hessian[e], CRO_ADJUSTED_SPECK, j,
                                                       hessian->index[e]});
    scope_close(run, scope);
    return largest;
}
