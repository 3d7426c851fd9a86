#include "linalg/lu/pivot_search.h"

static void consider_pivot(Pivot *best, Pivot candidate) {
    if (candidate.fill < best->fill || candidate.share > best->share)
        *best = candidate;
}

/* False if the column has no entry that could be a pivot at this stage. */
static bool search_column(Nucleus *nucleus, Int j, Pivot *best) {
    const Elimination *elimination = nucleus->elimination;
    const LuRule *rule = elimination->rule;
    const int64_t others = nucleus->column_count[j] - 1;
    const bool forced = others == 0 && !rule->selecting;
    bool usable = false;
    for (Int k = nucleus->column_start[j]; k < nucleus->column_end[j]; k++) {
        const Int i = nucleus->pattern[k];
        if (nucleus->row_count[i] == 0 || !row_is_admitted(nucleus, i))
            continue;
        const int64_t fill = others * (nucleus->row_count[i] - 1);
        if (fill > best->fill) {
            usable = true;
            continue;
        }
        map_if_long(nucleus, i, nucleus->column_count[j]);
        const Real size = real_abs(nucleus->rows.value[find_in_row(nucleus, i, j)]);
        const Real share = size / nucleus->row_largest[i];
        if (share >= rule->threshold ||
            (forced && size >= real_max(nucleus->stage_limit, rule->rank_tolerance) *
                                   elimination->row_size[i])) {
            usable = true;
            consider_pivot(best, (Pivot){i, j, fill, share});
        }
    }
    return usable;
}

static void search_row(const Nucleus *nucleus, Int i, Pivot *best) {
    const LuLines *rows = &nucleus->rows;
    const Real largest = nucleus->map[i]
                             ? dense_largest(rows->value + rows->start[i], nucleus->row_count[i])
                             : nucleus->row_largest[i];
    const Real least = nucleus->elimination->rule->threshold * largest;
    const int64_t others = nucleus->row_count[i] - 1;
    for (Int e = rows->start[i]; e < rows->end[i]; e++) {
        const Real size = real_abs(rows->value[e]);
        const int64_t fill = others * (nucleus->column_count[rows->index[e]] - 1);
        if (size >= least && fill <= best->fill)
            consider_pivot(best, (Pivot){i, rows->index[e], fill, size / largest});
    }
}

Pivot choose_pivot(Nucleus *nucleus) {
    Buckets *columns = &nucleus->columns_by_count, *rows = &nucleus->rows_by_count;
    Pivot best = {NONE, NONE, INT64_MAX, 0};
    const Int grown = nucleus->grown_row;
    nucleus->grown_row = NONE;
    if (grown != NONE && nucleus->row_count[grown] > 0) {
        Pivot forced = best;
        search_row(nucleus, grown, &forced);
        if (forced.fill <= nucleus->entries_allowed - nucleus->entries ||
            nucleus->row_largest[grown] >= RUINOUS_GROWTH)
            return forced;
        nucleus->elimination->growth_limit[grown] = RUINOUS_GROWTH;
    }
    int searched = 0, useless = 0;
    for (Int count = 1; best.fill > (int64_t)(count - 1) * (count - 1); count++) {
        const int64_t least_fill = (int64_t)(count - 1) * (count - 1);
        for (Int j = buckets_first(columns, count); j != NONE && useless < LINES_TO_SEARCH;
             j = columns->next[j]) {
            if (!search_column(nucleus, j, &best)) {
                buckets_remove(columns, j);
                useless += count > 2; /* searching a long column for nothing is dear */
            } else if (++searched >= LINES_TO_SEARCH || best.fill <= least_fill) {
                return best;
            }
        }
        for (Int i = buckets_first(rows, count); i != NONE; i = rows->next[i]) {
            search_row(nucleus, i, &best);
            if (++searched >= LINES_TO_SEARCH || best.fill <= least_fill)
                return best;
        }
        if (count >= int_max(nucleus->live_rows, nucleus->live_columns))
            break;
    }
    return best;
}
