#include "linalg/lu/solve.h"

#include "linalg/dense/substitution.h"

enum { WORDS_IN_BLOCK = 1 << (LU_BLOCK_SHIFT - LU_WORD_SHIFT), WORD_BITS = 1 << LU_WORD_SHIFT };

enum { WORK_OF_READER = 3 }; /* an entry in a linked list, beside one in an array */
enum { LINE_OF_BLOCK = 30 }; /* the sparse entries to expect from each slot of the dense block */

static inline int lowest_bit(uint64_t word) {
#ifdef __GNUC__
    return __builtin_ctzll(word);
#else
    int bit = 0;
    for (int half = WORD_BITS / 2; half > 0; half /= 2)
        if (!(word >> bit & (((uint64_t)1 << half) - 1)))
            bit += half;
    return bit;
#endif
}

static inline int highest_bit(uint64_t word) {
#ifdef __GNUC__
    return WORD_BITS - 1 - __builtin_clzll(word);
#else
    int bit = 0;
    for (int half = WORD_BITS / 2; half > 0; half /= 2)
        if (word >> (bit + half))
            bit += half;
    return bit;
#endif
}

static inline void mark_slot(const Lu *lu, Int slot) {
    lu->marks[slot >> LU_WORD_SHIFT] |= (uint64_t)1 << (slot & (WORD_BITS - 1));
    lu->marked_blocks[slot >> LU_BLOCK_SHIFT] = true;
}

static inline void set_slot(const Lu *lu, Int slot, Real value) {
    lu->work[slot] = value;
    mark_slot(lu, slot);
}

static inline void subtract_line(const Lu *lu, const LuLines *lines, Int line, Real factor) {
    const Int *index = lines->index;
    const Real *value = lines->value;
    Real *work = lu->work;
    uint64_t *marks = lu->marks;
    bool *marked_blocks = lu->marked_blocks;
    for (Int e = lines->start[line], end = lines->end[line]; e < end; e++) {
        const Int slot = index[e];
        work[slot] -= factor * value[e];
        marks[slot >> LU_WORD_SHIFT] |= (uint64_t)1 << (slot & (WORD_BITS - 1));
        marked_blocks[slot >> LU_BLOCK_SHIFT] = true;
    }
}

/* One triangular solve. It empties the workspace into `result`. NaNs are dropped with the zeros, so
 * that not even an overflow can bring a retired slot into a result. */
typedef struct {
    const LuLines *lines;
    const Real *inverse_pivot; /* NULL for a unit diagonal */
    Int slots;
    LuPacked *result;
    bool transposed;
} Sweep;

static inline bool is_in_block(const Lu *lu, Int slot) {
    return (uint64_t)(int64_t)(slot - lu->block.first) < (uint64_t)lu->block.factors.order;
}

/* Takes the dense block, from slot `from` on. Its sparse lines reach only the slots outside it. */
static int64_t sweep_block(const Lu *lu, Sweep sweep, Int from, Int step, bool marking) {
    enum { ENTRIES_PER_WORK = 4 };
    const Int first = lu->block.first,
              stop = step > 0 ? first + lu->block.factors.order : first - 1;
    const Triangle triangle = {lu->block.factors,
                               sweep.inverse_pivot ? sweep.inverse_pivot + first : NULL,
                               lu->drop_tolerance};
    const LuLines *lines = sweep.lines;
    Real *work = lu->work;
    int64_t touched = (sweep.transposed ? substitute_transposed
                                        : substitute)(&triangle, work + first, from - first) /
                      ENTRIES_PER_WORK;
    Int count = sweep.result->count;
    for (Int slot = from; slot != stop; slot += step) {
        const Real x = work[slot];
        if (marking)
            lu->marks[slot >> LU_WORD_SHIFT] &= ~((uint64_t)1 << (slot & (WORD_BITS - 1)));
        if (x == 0)
            continue;
        work[slot] = 0;
        sweep.result->slot[count] = slot;
        sweep.result->value[count++] = x;
        if (marking)
            subtract_line(lu, lines, slot, x);
        else
            for (Int e = lines->start[slot], end = lines->end[slot]; e < end; e++)
                work[lines->index[e]] -= x * lines->value[e];
        touched += 2 + lines->end[slot] - lines->start[slot];
    }
    sweep.result->count = count;
    return touched;
}

static inline int64_t sweep_range(const Lu *lu, Sweep sweep, Int from, Int stop, Int step) {
    const Int *start = sweep.lines->start, *end = sweep.lines->end, *index = sweep.lines->index;
    const Real *value = sweep.lines->value, drop = lu->drop_tolerance;
    Real *work = lu->work;
    Int count = sweep.result->count;
    int64_t touched = 0;
    for (Int slot = from; slot != stop; slot += step) {
        if (work[slot] == 0)
            continue;
        const Real x = sweep.inverse_pivot ? work[slot] * sweep.inverse_pivot[slot] : work[slot];
        work[slot] = 0;
        if (!(real_abs(x) > drop))
            continue;
        sweep.result->slot[count] = slot;
        sweep.result->value[count++] = x;
        for (Int e = start[slot], last = end[slot]; e < last; e++)
            work[index[e]] -= x * value[e];
        touched += end[slot] - start[slot];
    }
    sweep.result->count = count;
    return touched;
}

/* The rest of a sweep, from slot `from` in steps of 1 or -1, with no regard to marks. */
static inline int64_t sweep_densely(const Lu *lu, Sweep sweep, Int from, Int step) {
    const Int first = lu->block.first, last = first + lu->block.factors.order - 1;
    const Int way_in = step > 0 ? first : last, way_out = step > 0 ? last + 1 : first - 1;
    int64_t touched = sweep.slots / 2;
    if (first <= last && step * (way_out - from) > 0) {
        if (!is_in_block(lu, from)) {
            touched += sweep_range(lu, sweep, from, way_in, step);
            from = way_in;
        }
        while (from != way_out && lu->work[from] == 0)
            from += step;
        touched += sweep_block(lu, sweep, from, step, false);
        from = way_out;
    }
    touched += sweep_range(lu, sweep, from, step > 0 ? sweep.slots : -1, step);
    CLEAR(lu->marks, (sweep.slots >> LU_WORD_SHIFT) + 1);
    CLEAR(lu->marked_blocks, (sweep.slots >> LU_BLOCK_SHIFT) + 1);
    return touched;
}

static inline int64_t sweep_in_order(const Lu *lu, Sweep sweep, Int step) {
    const Int blocks = (sweep.slots >> LU_BLOCK_SHIFT) + 1;
    LuPacked *result = sweep.result;
    int64_t touched = 0;
    result->count = 0;
    for (Int b = 0; b < blocks; b++) {
        const Int block = step > 0 ? b : blocks - 1 - b;
        if (!lu->marked_blocks[block])
            continue;
        for (Int w = 0; w < WORDS_IN_BLOCK; w++) {
            const Int word = block * WORDS_IN_BLOCK + (step > 0 ? w : WORDS_IN_BLOCK - 1 - w);
            while (lu->marks[word]) {
                const int bit =
                    step > 0 ? lowest_bit(lu->marks[word]) : highest_bit(lu->marks[word]);
                const Int slot = word * WORD_BITS + bit;
                const bool dense = is_in_block(lu, slot);
                const int64_t expected =
                    touched + (dense ? (int64_t)lu->block.factors.order * LINE_OF_BLOCK : 0);
                if (expected > (step > 0 ? sweep.slots - slot : slot) + WORD_BITS)
                    return touched + sweep_densely(lu, sweep, slot, step);
                if (dense) {
                    touched += sweep_block(lu, sweep, slot, step, true);
                    continue;
                }
                lu->marks[word] &= ~((uint64_t)1 << bit);
                const Real x = sweep.inverse_pivot ? lu->work[slot] * sweep.inverse_pivot[slot]
                                                   : lu->work[slot];
                lu->work[slot] = 0;
                if (!(real_abs(x) > lu->drop_tolerance))
                    continue;
                result->slot[result->count] = slot;
                result->value[result->count++] = x;
                subtract_line(lu, sweep.lines, slot, x);
                touched += 1 + sweep.lines->end[slot] - sweep.lines->start[slot];
            }
        }
        lu->marked_blocks[block] = false;
    }
    return touched + blocks;
}

static void sweep_up(Lu *lu, Sweep sweep) {
    const int64_t touched = sweep_in_order(lu, sweep, 1);
    run_work(lu->run, touched + 2 * (int64_t)sweep.result->count);
}

static void sweep_down(Lu *lu, Sweep sweep) {
    const int64_t touched = sweep_in_order(lu, sweep, -1);
    run_work(lu->run, touched + 2 * (int64_t)sweep.result->count);
}

static void unpack(const Lu *lu, const LuPacked *packed) {
    for (Int k = 0; k < packed->count; k++)
        set_slot(lu, packed->slot[k], packed->value[k]);
}

static void deliver(const LuPacked *packed, const Int *name_of_slot, Vector *result) {
    vector_clear(result);
    for (Int k = 0; k < packed->count; k++) {
        const Int name = result->index[k] = name_of_slot[packed->slot[k]];
        result->value[name] = packed->value[k];
    }
    result->count = packed->count;
}

static int64_t apply_updates_by_rows(const Lu *lu, LuPacked *packed) {
    const LuLines *etas = &lu->etas;
    Real *work = lu->work;
    for (Int k = 0; k < packed->count; k++)
        work[packed->slot[k]] = packed->value[k];
    for (Int k = 0; k < lu->updates; k++) {
        Real x = work[lu->retired_slot[k]];
        work[lu->retired_slot[k]] = 0;
        for (Int e = etas->start[k], end = etas->end[k]; e < end; e++)
            x -= etas->value[e] * work[etas->index[e]];
        if (real_abs(x) > lu->drop_tolerance) {
            work[lu->order + k] = x;
            packed->slot[packed->count++] = lu->order + k;
        }
    }
    Int count = 0;
    for (Int k = 0; k < packed->count; k++) {
        const Int slot = packed->slot[count] = packed->slot[k];
        packed->value[count] = work[slot];
        count += work[slot] != 0;
    }
    packed->count = count;
    return etas->used + 3 * (int64_t)lu->updates;
}

/* Hands a finished value to the updates that read it, and lists it unless its slot is retired. */
static inline int64_t pass_to_readers(const Lu *lu, LuPacked *packed, Int slot, Real x) {
    int64_t touched = 0;
    for (Int r = lu->first_reader[slot]; r != NONE; r = lu->readers[r].next, touched++) {
        const Int to = lu->readers[r].to;
        lu->work[to] -= x * lu->readers[r].value;
        lu->marks[to >> LU_WORD_SHIFT] |= (uint64_t)1 << (to & (WORD_BITS - 1));
    }
    const bool live = touched == 0 || lu->label_of_slot[slot] != NONE;
    lu->work[slot] = live ? x : 0;
    packed->slot[packed->count] = slot;
    packed->value[packed->count] = x;
    packed->count += live;
    return touched;
}

static int64_t apply_updates_by_columns(const Lu *lu, LuPacked *packed) {
    const Int given = packed->count, last = (lu->order + lu->updates - 1) >> LU_WORD_SHIFT;
    int64_t touched = 0;
    packed->count = 0;
    for (Int k = 0; k < given; k++)
        touched += pass_to_readers(lu, packed, packed->slot[k], packed->value[k]);
    for (Int word = lu->order >> LU_WORD_SHIFT; word <= last; word++) {
        while (lu->marks[word]) {
            const Int slot = word * WORD_BITS + lowest_bit(lu->marks[word]);
            const Real x = lu->work[slot];
            lu->marks[word] &= lu->marks[word] - 1;
            lu->work[slot] = 0;
            if (real_abs(x) > lu->drop_tolerance)
                touched += 1 + pass_to_readers(lu, packed, slot, x);
        }
    }
    return WORK_OF_READER * touched + lu->updates / WORD_BITS;
}

/* Takes the workspace through L and the updates. It stays in the workspace, unmarked, and is listed
 * in `packed` as well. */
static void solve_lower(Lu *lu, LuPacked *packed) {
    enum { SPARSE_SHARE = 20 };
    sweep_up(lu, (Sweep){&lu->lower_columns, NULL, lu->order, packed, false});
    const bool meets_few = lu->updates > 0 && packed->count < lu->order / SPARSE_SHARE;
    const int64_t work =
        meets_few ? apply_updates_by_columns(lu, packed) : apply_updates_by_rows(lu, packed);
    lu->update_work += work;
    run_work(lu->run, work);
}

/* A solve pays for about its own density's share of what updates have added to U. */
static void charge_for_spikes(Lu *lu, Int non_zeros) {
    if (lu->updates > 0) {
        const int64_t added = lu->upper_columns.used - lu->upper_columns.start[lu->order];
        lu->update_work += added * non_zeros / (lu->order + 1);
    }
}

static void solve_upper(Lu *lu, const LuPacked *packed, Vector *result) {
    for (Int k = 0; k < packed->count; k++)
        mark_slot(lu, packed->slot[k]);
    sweep_down(lu, (Sweep){&lu->upper_columns, lu->inverse_pivot, lu->order + lu->updates,
                           &lu->scratch, false});
    deliver(&lu->scratch, lu->label_of_slot, result);
    charge_for_spikes(lu, result->count);
}

void lu_solve(Lu *lu, const Vector *rhs, Vector *result) {
    for (Int k = 0; k < rhs->count; k++)
        set_slot(lu, lu->slot_of_row[rhs->index[k]], rhs->value[rhs->index[k]]);
    solve_lower(lu, &lu->scratch);
    solve_upper(lu, &lu->scratch, result);
}

void lu_solve_column(Lu *lu, Int label, Vector *result) {
    const Sparse *columns = lu->columns;
    if (label >= columns->lines)
        set_slot(lu, lu->slot_of_row[label - columns->lines], -1);
    else
        FOR_ENTRIES (e, columns, label)
            set_slot(lu, lu->slot_of_row[columns->index[e]], columns->value[e]);
    solve_lower(lu, &lu->spike);
    lu->spike.label = label;
    if (result)
        solve_upper(lu, &lu->spike, result);
    else
        for (Int k = 0; k < lu->spike.count; k++)
            lu->work[lu->spike.slot[k]] = 0;
}

static void solve_upper_transposed(Lu *lu, LuPacked *packed) {
    sweep_up(lu,
             (Sweep){&lu->upper_rows, lu->inverse_pivot, lu->order + lu->updates, packed, true});
    charge_for_spikes(lu, packed->count);
}

/* Empties the slots that updates opened, last first: lower_rows has no lines for them. */
static int64_t apply_updates_transposed(const Lu *lu) {
    int64_t touched = lu->updates / WORD_BITS;
    for (Int word = (lu->order + lu->updates) >> LU_WORD_SHIFT; word >= lu->order >> LU_WORD_SHIFT;
         word--) {
        while (lu->marks[word]) {
            const int bit = highest_bit(lu->marks[word]);
            const Int k = word * WORD_BITS + bit - lu->order;
            if (k < 0)
                break;
            const Real x = lu->work[lu->order + k];
            lu->marks[word] &= ~((uint64_t)1 << bit);
            lu->work[lu->order + k] = 0;
            if (x != 0) {
                set_slot(lu, lu->retired_slot[k], x);
                subtract_line(lu, &lu->etas, k, x);
                touched += 2 + lu->etas.end[k] - lu->etas.start[k];
            }
        }
    }
    return touched;
}

static void solve_lower_transposed(Lu *lu, const LuPacked *packed, Vector *result) {
    unpack(lu, packed);
    const int64_t touched = apply_updates_transposed(lu);
    lu->update_work += touched;
    run_work(lu->run, touched);
    sweep_down(lu, (Sweep){&lu->lower_rows, NULL, lu->order, &lu->scratch, true});
    deliver(&lu->scratch, lu->row_of_slot, result);
}

void lu_solve_transposed(Lu *lu, const Vector *rhs, Vector *result) {
    for (Int k = 0; k < rhs->count; k++)
        if (lu->slot_of_label[rhs->index[k]] != NONE)
            set_slot(lu, lu->slot_of_label[rhs->index[k]], rhs->value[rhs->index[k]]);
    solve_upper_transposed(lu, &lu->scratch);
    solve_lower_transposed(lu, &lu->scratch, result);
}

void lu_solve_row(Lu *lu, Int label, Vector *result) {
    ASSERT(lu->slot_of_label[label] != NONE);
    set_slot(lu, lu->slot_of_label[label], 1);
    solve_upper_transposed(lu, &lu->inverse_row);
    lu->inverse_row.label = label;
    if (result)
        solve_lower_transposed(lu, &lu->inverse_row, result);
}
