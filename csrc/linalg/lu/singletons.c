#include "linalg/lu/singletons.h"

static void eliminate_column_singletons(Elimination *elimination, Int *queue) {
    Lu *lu = elimination->lu;
    const Sparse *rows = &elimination->rows, *columns = lu->columns;
    const LuRule *rule = elimination->rule;
    const Real least_share = rule->selecting ? rule->threshold : rule->rank_tolerance;
    Int *count = elimination->column_count, queued = 0;
    for (Int j = 0; j < rows->width; j++)
        if (count[j] == 1)
            queue[queued++] = j;
    for (Int next = 0; next < queued; next++) {
        const Int j = queue[next];
        if (count[j] != 1)
            continue;
        Int entry = columns->start[elimination->label[j]];
        while (lu->slot_of_row[columns->index[entry]] != NONE)
            entry++;
        const Int i = columns->index[entry];
        if (real_abs(columns->value[entry]) < least_share * elimination->row_size[i])
            continue;
        elimination->slot_of_column[j] = lu->rank;
        open_pivot(lu, i, elimination->label[j], columns->value[entry]);
        FOR_ENTRIES (e, rows, i) {
            const Int other = rows->index[e];
            if (--count[other] == 1)
                queue[queued++] = other;
            if (other != j)
                lu_lines_append(&lu->upper_rows, other, rows->value[e]);
        }
        close_pivot(lu);
    }
}

static void eliminate_row_singletons(Elimination *elimination, Int *queue) {
    Lu *lu = elimination->lu;
    const Sparse *rows = &elimination->rows, *columns = lu->columns;
    Int *count = elimination->row_count, queued = 0;
    for (Int i = 0; i < rows->lines; i++)
        if (count[i] == 1 && lu->slot_of_row[i] == NONE)
            queue[queued++] = i;
    for (Int next = 0; next < queued; next++) {
        const Int i = queue[next];
        if (count[i] != 1)
            continue;
        Int entry = rows->start[i];
        while (elimination->slot_of_column[rows->index[entry]] != NONE)
            entry++;
        const Int j = rows->index[entry], label = elimination->label[j];
        const Real pivot = rows->value[entry];
        if (real_abs(pivot) < LU_STAGE_FACTOR * staging_size(elimination, i))
            continue;
        lu_lines_reserve(lu->run, &lu->lower_columns, line_length(columns, label));
        elimination->slot_of_column[j] = lu->rank;
        open_pivot(lu, i, label, pivot);
        FOR_ENTRIES (e, columns, label) {
            const Int other = columns->index[e];
            if (lu->slot_of_row[other] != NONE)
                continue;
            lu_lines_append(&lu->lower_columns, other, columns->value[e] / pivot);
            if (--count[other] == 1)
                queue[queued++] = other;
        }
        close_pivot(lu);
    }
}

void eliminate_singletons(Elimination *elimination) {
    const Sparse *rows = &elimination->rows;
    Int *queue = NEW(elimination->lu->run, Int, int_max(rows->lines, rows->width));
    eliminate_column_singletons(elimination, queue);
    eliminate_row_singletons(elimination, queue);
    run_work(elimination->lu->run, 2 * (int64_t)sparse_entries(rows) + 2 * (int64_t)rows->lines);
}
