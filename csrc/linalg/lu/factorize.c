#include "linalg/lu/factorize.h"

#include "linalg/lu/markowitz.h"
#include "linalg/lu/singletons.h"

/* Offered logical columns are pivoted at once; the others are numbered and stored by rows. */
static void load_columns(Elimination *elimination, const Int *labels, Int count) {
    Lu *lu = elimination->lu;
    Run *run = lu->run;
    const Sparse *columns = lu->columns;
    Int *label = elimination->label = NEW(run, Int, count), *logical = NEW(run, Int, lu->order);
    Int *start = NEW_ZEROED(run, Int, lu->order + 1);
    Int width = 0, logicals = 0, entries = 0;
    for (Int k = 0; k < count; k++) {
        if (labels[k] >= columns->lines) {
            logical[logicals++] = labels[k] - columns->lines;
        } else {
            label[width++] = labels[k];
            entries += line_length(columns, labels[k]);
            FOR_ENTRIES (e, columns, labels[k])
                start[columns->index[e] + 1]++;
        }
    }
    for (Int slot = 0; slot < lu->order + lu->updates; slot++)
        if (lu->label_of_slot[slot] != NONE)
            lu->slot_of_label[lu->label_of_slot[slot]] = NONE;
    FILL_WITH_NONE(lu->slot_of_row, lu->order);
    elimination->row_count = NEW(run, Int, lu->order);
    COPY(elimination->row_count, start + 1, lu->order);
    lengths_to_cursors(start, lu->order);

    Int *index = NEW(run, Int, entries);
    Real *value = NEW(run, Real, entries);
    elimination->rows = (Sparse){lu->order, width, start, index, value};
    elimination->column_count = NEW(run, Int, width);
    elimination->slot_of_column = NEW(run, Int, width);
    FILL_WITH_NONE(elimination->slot_of_column, width);
    Real *size = elimination->row_size =
        dense_filled(run, elimination->rule->least_row_size, lu->order);
    for (Int j = 0; j < width; j++) {
        elimination->column_count[j] = line_length(columns, label[j]);
        FOR_ENTRIES (e, columns, label[j]) {
            const Int i = columns->index[e], place = start[i + 1]++;
            index[place] = j;
            value[place] = columns->value[e];
            size[i] = real_max(size[i], real_abs(columns->value[e]));
        }
    }

    lu->rank = lu->updates = lu->lower_columns.used = lu->upper_rows.used = lu->etas.used = 0;
    lu_lines_reserve(run, &lu->upper_rows, entries);
    for (Int k = 0; k < logicals; k++) {
        open_pivot(lu, logical[k], columns->lines + logical[k], -1);
        FOR_ENTRIES (e, &elimination->rows, logical[k]) {
            lu_lines_append(&lu->upper_rows, index[e], value[e]);
            elimination->column_count[index[e]]--;
        }
        close_pivot(lu);
    }
    lu->logicals = logicals;
    run_work(run, 4 * (int64_t)entries + 4 * (int64_t)lu->order);
}

static void complete_with_logicals(Lu *lu) {
    const Int rank = lu->rank;
    for (Int i = 0; lu->rank < lu->order; i++) {
        if (lu->slot_of_row[i] == NONE) {
            open_pivot(lu, i, lu->columns->lines + i, -1);
            close_pivot(lu);
        }
    }
    lu->rank = rank;
}

/* Renames the indices of `lines` by slot, drops those without one, and builds the transpose. */
static void store_by_slot(Lu *lu, LuLines *lines, const Int *slot_of, LuLines *transpose) {
    Int used = 0;
    CLEAR(transpose->end, lu->order);
    for (Int line = 0; line < lu->order; line++) {
        const Int first = lines->start[line], last = lines->end[line];
        lines->start[line] = used;
        for (Int e = first; e < last; e++) {
            const Int slot = slot_of[lines->index[e]];
            if (slot != NONE) {
                lines->index[used] = slot;
                lines->value[used++] = lines->value[e];
                transpose->end[slot]++;
            }
        }
        lines->end[line] = used;
    }
    lines->used = used;
    transpose->used = 0;
    lu_lines_reserve(lu->run, transpose, used);
    for (Int line = 0; line < lu->order; line++) {
        transpose->start[line] = transpose->used;
        transpose->used += transpose->end[line];
        transpose->end[line] = transpose->start[line];
    }
    for (Int line = 0; line < lu->order; line++) {
        for (Int e = lines->start[line], last = lines->end[line]; e < last; e++) {
            const Int place = transpose->end[lines->index[e]]++;
            transpose->index[place] = line;
            transpose->value[place] = lines->value[e];
        }
    }
    run_work(lu->run, 3 * (int64_t)used + 3 * (int64_t)lu->order);
}

static Elimination eliminate(Lu *lu, const Int *labels, Int count, const LuRule *rule) {
    Elimination elimination = {.lu = lu, .rule = rule};
    lu->discarded = 0;
    lu->block.first = lu->block.factors.order = 0;
    load_columns(&elimination, labels, count);
    eliminate_singletons(&elimination);
    eliminate_nucleus(&elimination);
    return elimination;
}

/* Entry 0 gains the term, and entry 1 its size. */
static void add_with_size(Real to[2], Real factor, const Real from[2]) {
    to[0] += factor * from[0];
    to[1] += real_abs(factor) * from[1];
}

/* Whether each row of LU has the sum of that of B, to the rounding of |L||U| and what was
 * discarded. */
static bool factors_reproduce_matrix(const Lu *lu) {
    typedef Real Sum[2];
    const Scope scope = scope_open(lu->run);
    const Int first = lu->block.first, end = first + lu->block.factors.order;
    const Sum one = {1, 1};
    Sum *sum = NEW_ZEROED(lu->run, Sum, lu->order);
    for (Int slot = lu->order - 1; slot >= 0; slot--) {
        Sum upper = {0, 0};
        add_with_size(upper, 1 / lu->inverse_pivot[slot], one);
        for (Int e = lu->upper_rows.start[slot]; e < lu->upper_rows.end[slot]; e++)
            add_with_size(upper, lu->upper_rows.value[e], one);
        for (Int k = slot + 1; slot >= first && k < end; k++)
            add_with_size(upper, *panel_from(lu->block.factors.entries, slot - first, k - first).at,
                          one);
        add_with_size(sum[slot], 1, upper);
        for (Int e = lu->lower_columns.start[slot]; e < lu->lower_columns.end[slot]; e++)
            add_with_size(sum[lu->lower_columns.index[e]], lu->lower_columns.value[e], upper);
        for (Int k = slot + 1; slot >= first && k < end; k++)
            add_with_size(
                sum[k], *panel_from(lu->block.factors.entries, k - first, slot - first).at, upper);
        const Int label = lu->label_of_slot[slot], n = lu->columns->lines;
        if (label >= n)
            add_with_size(sum[lu->slot_of_row[label - n]], 1, one);
        else
            FOR_ENTRIES (e, lu->columns, label)
                add_with_size(sum[lu->slot_of_row[lu->columns->index[e]]], -lu->columns->value[e],
                              one);
    }
    bool same = true;
    for (Int slot = 0; slot < lu->order; slot++)
        same &= !(real_abs(sum[slot][0]) >
                  (STEP_NOISE + (Real)lu->order * lu->discarded) * sum[slot][1]);
    scope_close(lu->run, scope);
    return same;
}

void lu_factorize(Lu *lu, const Int *labels, Int count, const LuRule *rule) {
    Run *run = lu->run;
    const int64_t work_before = run->work;
    const Scope scope = scope_open(run);
    LuRule never_dense = *rule;
    never_dense.dense_share = INFINITY;
    Elimination elimination = eliminate(lu, labels, count, rule);
    if (elimination.grew_densely)
        elimination = eliminate(lu, labels, count, &never_dense);
    complete_with_logicals(lu);

    store_by_slot(lu, &lu->lower_columns, lu->slot_of_row, &lu->lower_rows);
    store_by_slot(lu, &lu->upper_rows, elimination.slot_of_column, &lu->upper_columns);
    COPY(lu->upper_row_limit, lu->upper_rows.end, lu->order);
    for (Int slot = 0; slot < lu->order; slot++)
        lu->slot_of_label[lu->label_of_slot[slot]] = slot;
    lu->spike.label = lu->inverse_row.label = NONE;
    scope_close(run, scope);
    ASSERT(lu_slots_are_consistent(lu) && factors_reproduce_matrix(lu));
    lu->factor_work = run->work - work_before;
    lu->update_work = 0;
    lu->sparse_entries = (int64_t)lu->lower_columns.used + lu->upper_rows.used;
    lu->logical_entries = lu->logicals > 0 ? lu->upper_rows.end[lu->logicals - 1] : 0;
    run->lu.factorizations++;
    run->lu.factor_entries = lu->sparse_entries + lu->order +
                             (int64_t)lu->block.factors.order * (lu->block.factors.order - 1);
}
