#include "linalg/lu/solve_many.h"

/* Each slot takes from those that its line names, which are solved already. It leaves out the
 * slots below `least`, which come first in a line. */
VECTORISED static void gather_slots(const LuLines *lines, const Real *inverse_pivot, Lanes *x,
                                    Int least, Int from, Int stop, Int step) {
    for (Int slot = from; slot != stop; slot += step) {
        Real sum[LU_LANES];
        const Real inverse = inverse_pivot ? inverse_pivot[slot] : 1;
        for (int k = 0; k < LU_LANES; k++)
            sum[k] = x[slot].lane[k];
        for (Int e = lines->end[slot] - 1, start = lines->start[slot];
             e >= start && lines->index[e] >= least; e--)
            subtract_multiple(sum, lines->value[e], x[lines->index[e]].lane, LU_LANES);
        for (int k = 0; k < LU_LANES; k++)
            x[slot].lane[k] = sum[k] * inverse;
    }
}

void lu_solve_many(const Lu *lu, Lanes *by_slot) {
    const Int idle = lu->logicals, first = int_max(idle, lu->block.first),
              end = first + lu->block.factors.order;
    const Panel block = {by_slot[first].lane, LU_LANES};
    gather_slots(&lu->lower_rows, NULL, by_slot, 0, idle, end, 1);
    divide_columns_by_lower(block, LU_LANES, lu->block.factors);
    gather_slots(&lu->lower_rows, NULL, by_slot, 0, end, lu->order, 1);
    gather_slots(&lu->upper_rows, lu->inverse_pivot, by_slot, 0, lu->order - 1, end - 1, -1);
    gather_slots(&lu->upper_rows, NULL, by_slot, 0, first, end, 1);
    divide_columns_by_upper(block, LU_LANES, lu->block.factors);
    gather_slots(&lu->upper_rows, lu->inverse_pivot, by_slot, 0, first - 1, idle - 1, -1);
}

/* The block is stored by rows, so here the right-hand sides must be lines. */
static void divide_as_lines(const Lu *lu, Lanes *block, Real *lines,
                            void (*divide)(Panel, Int, DenseFactors)) {
    const ptrdiff_t order = lu->block.factors.order;
    for (Int k = 0; k < order; k++)
        for (int lane = 0; lane < LU_LANES; lane++)
            lines[lane * order + k] = block[k].lane[lane];
    divide((Panel){lines, order}, LU_LANES, lu->block.factors);
    for (Int k = 0; k < order; k++)
        for (int lane = 0; lane < LU_LANES; lane++)
            block[k].lane[lane] = lines[lane * order + k];
}

/* Few of the logicals' slots have a value, so those go by rows. */
static void scatter_logicals(const Lu *lu, Lanes *x) {
    const LuLines *rows = &lu->upper_rows;
    for (Int slot = 0; slot < lu->logicals; slot++) {
        for (int k = 0; k < LU_LANES; k++) {
            if (x[slot].lane[k] == 0)
                continue;
            const Real own = x[slot].lane[k] *= lu->inverse_pivot[slot];
            for (Int e = rows->start[slot]; e < rows->end[slot]; e++)
                x[rows->index[e]].lane[k] -= own * rows->value[e];
        }
    }
}

void lu_solve_many_transposed(const Lu *lu, Lanes *by_slot, Real *workspace) {
    const Int done = lu->logicals, first = int_max(done, lu->block.first),
              end = first + lu->block.factors.order;
    scatter_logicals(lu, by_slot);
    gather_slots(&lu->upper_columns, lu->inverse_pivot, by_slot, done, done, first, 1);
    gather_slots(&lu->upper_columns, NULL, by_slot, done, first, end, 1);
    divide_as_lines(lu, by_slot + first, workspace, divide_lines_by_upper);
    gather_slots(&lu->upper_columns, lu->inverse_pivot, by_slot, done, end, lu->order, 1);
    gather_slots(&lu->lower_columns, NULL, by_slot, 0, lu->order - 1, first - 1, -1);
    divide_as_lines(lu, by_slot + first, workspace, divide_lines_by_lower);
    gather_slots(&lu->lower_columns, NULL, by_slot, 0, first - 1, done - 1, -1);
}

int64_t lu_work_to_solve_many(const Lu *lu, bool transposed) {
    const int64_t order = lu->block.factors.order;
    const int64_t skipped = lu->logical_entries + (transposed ? 4 : 8) * (int64_t)lu->logicals;
    return 3 * (lu->sparse_entries + 8 * (int64_t)lu->order - skipped) +
           order * order * LU_LANES / PRODUCTS_PER_WORK;
}
