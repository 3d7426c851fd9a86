#include "linalg/lu/nucleus.h"

void map_row(Nucleus *nucleus, Int i) {
    const LuLines *rows = &nucleus->rows;
    RowMap *map = nucleus->free_map;
    if (map) {
        nucleus->free_map = map->next_free;
    } else if (nucleus->maps_allowed-- > 0) {
        map = NEW_ZEROED(nucleus->run, RowMap, 1);
        map->offset = NEW_ZEROED(nucleus->run, Int, nucleus->elimination->rows.width);
    }
    nucleus->map[i] = map;
    for (Int e = rows->start[i]; map && e < rows->end[i]; e++)
        map->offset[rows->index[e]] = e - rows->start[i];
}

void unlist_row(Nucleus *nucleus, Int i) {
    nucleus->listed_rows -= nucleus->rows_by_count.previous[i] != NONE;
    buckets_remove(&nucleus->rows_by_count, i);
}

void list_row(Nucleus *nucleus, Int i) {
    if (nucleus->row_count[i] > 0 && row_is_admitted(nucleus, i)) {
        buckets_insert(&nucleus->rows_by_count, i, nucleus->row_count[i]);
        nucleus->listed_rows++;
    }
}

void relist_column(Nucleus *nucleus, Int j) {
    buckets_remove(&nucleus->columns_by_count, j);
    if (nucleus->column_count[j] > 0)
        buckets_insert(&nucleus->columns_by_count, j, nucleus->column_count[j]);
}

void retire_row(Nucleus *nucleus, Int i) {
    nucleus->entries -= nucleus->row_count[i];
    nucleus->row_count[i] = 0;
    nucleus->live_rows--;
    if (nucleus->map[i]) {
        nucleus->map[i]->next_free = nucleus->free_map;
        nucleus->free_map = nucleus->map[i];
    }
}

void discard_dependent_row(Nucleus *nucleus, Int i) {
    const LuLines *rows = &nucleus->rows;
    Lu *lu = nucleus->elimination->lu;
    lu->discarded =
        real_max(lu->discarded, nucleus->row_largest[i] / nucleus->elimination->row_size[i]);
    for (Int e = rows->start[i]; e < rows->end[i]; e++) {
        nucleus->column_count[rows->index[e]]--;
        relist_column(nucleus, rows->index[e]);
    }
    retire_row(nucleus, i);
}

void reassess_row(Nucleus *nucleus, Int i) {
    const Elimination *elimination = nucleus->elimination;
    const Int count = nucleus->rows.end[i] - nucleus->rows.start[i];
    nucleus->entries += count - nucleus->row_count[i];
    nucleus->row_count[i] = count;
    if (nucleus->row_largest[i] > elimination->growth_limit[i])
        nucleus->grown_row = i;
    unlist_row(nucleus, i);
    if (nucleus->row_largest[i] > elimination->rule->rank_tolerance * elimination->row_size[i])
        list_row(nucleus, i);
    else
        discard_dependent_row(nucleus, i);
}
