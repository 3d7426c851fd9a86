#include "linalg/lu/update.h"

#include "linalg/lu/solve.h"

Real lu_exchange_pivot(Lu *lu, Int leaving, Int entering) {
    if (lu->spike.label != entering)
        lu_solve_column(lu, entering, NULL);
    if (lu->inverse_row.label != leaving)
        lu_solve_row(lu, leaving, NULL);
    const LuPacked *spike = &lu->spike, *row = &lu->inverse_row;
    Real pivot = 0;
    for (Int k = 0; k < spike->count; k++)
        lu->work[spike->slot[k]] = spike->value[k];
    for (Int k = 0; k < row->count; k++)
        pivot += row->value[k] * lu->work[row->slot[k]];
    for (Int k = 0; k < spike->count; k++)
        lu->work[spike->slot[k]] = 0;
    return pivot;
}

static void append_row_eta(Lu *lu, Int retired) {
    const LuPacked *row = &lu->inverse_row;
    const Real old_pivot = 1 / lu->inverse_pivot[retired];
    LuLines *etas = &lu->etas;
    lu_lines_reserve(lu->run, etas, row->count);
    etas->start[lu->updates] = etas->used;
    for (Int k = 0; k < row->count; k++)
        if (row->slot[k] != retired)
            lu_lines_append(etas, row->slot[k], -old_pivot * row->value[k]);
    etas->end[lu->updates] = etas->used;
    lu->retired_slot[lu->updates] = retired;
}

static void list_readers(Lu *lu, Int retired, Int opened) {
    const LuLines *etas = &lu->etas;
    Int *first = lu->first_reader, place = etas->start[lu->updates] + lu->updates;
    if (lu->updates == 0)
        FILL_WITH_NONE(first, lu->order);
    if (etas->used + lu->updates >= lu->reader_capacity) {
        RESIZE(lu->run, lu->readers, (int64_t)etas->capacity + lu->update_limit);
        lu->reader_capacity = etas->capacity + lu->update_limit;
    }
    for (Int e = etas->start[lu->updates]; e < etas->used; e++) {
        lu->readers[place] = (LuReader){first[etas->index[e]], opened, etas->value[e]};
        first[etas->index[e]] = place++;
    }
    lu->readers[place] = (LuReader){first[retired], opened, -1};
    first[retired] = place;
    first[opened] = NONE;
}

static void append_spike(Lu *lu, Int retired, Int opened) {
    const LuPacked *spike = &lu->spike;
    LuLines *columns = &lu->upper_columns, *rows = &lu->upper_rows;
    lu_lines_reserve(lu->run, columns, spike->count);
    columns->start[opened] = columns->used;
    for (Int k = 0; k < spike->count; k++) {
        const Int slot = spike->slot[k];
        if (slot == retired)
            continue;
        lu_lines_append(columns, slot, spike->value[k]);
        if (rows->end[slot] == lu->upper_row_limit[slot]) {
            const Int capacity = 2 * (rows->end[slot] - rows->start[slot]) + 4;
            lu->upper_row_limit[slot] = lu_lines_relocate(lu->run, rows, slot, capacity);
        }
        rows->index[rows->end[slot]] = opened;
        rows->value[rows->end[slot]++] = spike->value[k];
    }
    columns->end[opened] = columns->used;
    rows->start[opened] = rows->end[opened] = lu->upper_row_limit[opened] = 0;
}

void lu_replace(Lu *lu, Int leaving, Int entering, Real pivot) {
    const Int retired = lu->slot_of_label[leaving], opened = lu->order + lu->updates;
    append_row_eta(lu, retired);
    list_readers(lu, retired, opened);
    append_spike(lu, retired, opened);
    run_work(lu->run, 4 * (int64_t)lu->spike.count + lu->inverse_row.count);
    lu->inverse_pivot[opened] = lu->inverse_pivot[retired] / pivot;
    lu->inverse_pivot[retired] = 0;
    lu->label_of_slot[retired] = lu->slot_of_label[leaving] = NONE;
    lu->label_of_slot[opened] = entering;
    lu->slot_of_label[entering] = opened;
    lu->spike.label = lu->inverse_row.label = NONE;
    lu->updates++;
    ASSERT(lu->updates <= lu->update_limit && lu_slots_are_consistent(lu));
}
