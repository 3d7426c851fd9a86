#include "linalg/lu/nucleus.h"

void map_row(Nucleus *nucleus, Int i) {
    const LuLines *rows = &nucleus->rows;
    RowMap *map = nucleus->spare_map;
    if (map) {
        nucleus->spare_map = map->next_spare;
    } else if (nucleus->maps_allowed-- > 0) {
        map = NEW_ZEROED(nucleus->run, RowMap, 1);
        map->offset = NEW_ZEROED(nucleus->run, Int, nucleus->elimination->rows.width);
    }
    nucleus->map[i] = map;
    for (Int e = rows->start[i]; map && e < rows->end[i]; e++)
        map->offset[rows->index[e]] = e - rows->start[i];
}
