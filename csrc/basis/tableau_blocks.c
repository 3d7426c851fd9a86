#include "basis/tableau_blocks.h"

static Int count_structurals(const Basis *basis) {
    Int structurals = 0;
    for (Int j = 0; j < basis->n; j++)
        structurals += in_basis(basis, j);
    return structurals;
}

/* Each push that a batch takes on may lengthen all its vectors. */
static Int pushes_in_batch(Int structurals, Int count) {
    return int_min(count, BLOCK_VECTORS * int_max(8, structurals / 3 / BLOCK_VECTORS));
}

/* The history slows the pushes steadily, so it is best ended when it has cost a factorization. Half
 * of it is met on average, and the factorization's work is the slower kind: hence the 3. */
static Int best_history(const Basis *basis, Int length, Int count) {
    const double balanced =
        sqrt(3 * (double)basis->lu.factor_work * PRODUCTS_PER_WORK / (double)length);
    return int_min(count, 1 + (Int)fmin(balanced, (double)HISTORY_ENTRIES / (double)length));
}

int64_t work_of_push_in_block(const Basis *basis, TableauSide side, Int count) {
    const Int structurals = count_structurals(basis);
    count = pushes_in_batch(structurals, count);
    const Int width = side == BY_COLUMNS ? basis->n : basis->m, lines = basis->n + basis->m - width;
    const Int length = int_max(1, int_min(structurals + count, width)),
              history = best_history(basis, length, count);
    /* The entries of A in the kept places, and in the other lines that have a rate. */
    const double rest = (double)sparse_entries(basis->rows) * (double)length / (double)(1 + width) *
                        (double)(lines - structurals) / (double)(1 + lines);
    return lu_work_to_solve_many(&basis->lu, side == BY_ROWS) / LU_LANES +
           (int64_t)length * (6 + history / PRODUCTS_PER_WORK) + (int64_t)rest / 2 +
           2 * (int64_t)lines;
}

static Int first_kept(const TableauBlocks *blocks) {
    return blocks->side == BY_COLUMNS ? 0 : blocks->basis->n;
}

static Int first_of_rest(const TableauBlocks *blocks) {
    return blocks->side == BY_COLUMNS ? blocks->basis->n : 0;
}

/* Whether the variable has an entry in the vectors of the basis as it is now. */
static bool has_rate(const TableauBlocks *blocks, Int k) {
    const Basis *basis = blocks->basis;
    return (in_basis(basis, k) != basis->exchanged[k]) == (blocks->side == BY_COLUMNS);
}

/* Only the variables with a rate now, and those that are to be pushed, can ever have one. */
static void choose_places(TableauBlocks *blocks) {
    const Basis *basis = blocks->basis;
    Run *run = basis->run;
    const Sparse *lines = blocks->side == BY_COLUMNS ? basis->rows : basis->columns;
    const Int first = first_kept(blocks), size = basis->n + basis->m;
    bool *moves = NEW(run, bool, size);
    for (Int k = 0; k < size; k++)
        moves[k] = has_rate(blocks, k);
    for (Int k = 0; k < blocks->count; k++)
        moves[blocks->variables[k]] = true;
    blocks->kept = NEW(run, Int, lines->width);
    blocks->place = NEW(run, Int, size);
    FILL_WITH_NONE(blocks->place, size);
    for (Int k = first; k < first + lines->width; k++)
        if (moves[k])
            blocks->kept[blocks->place[k] = blocks->length++] = k;
    Sparse rest = sparse_create(run, lines->lines, blocks->length, sparse_entries(lines));
    for (Int line = 0; line < lines->lines; line++) {
        rest.start[line + 1] = rest.start[line];
        if (moves[first_of_rest(blocks) + line])
            sparse_extend_line(&rest, line, lines, line, blocks->place + first,
                               blocks->side == BY_COLUMNS ? 1 : -1);
    }
    blocks->rest = rest;
    run_work(run, 2 * (int64_t)sparse_entries(lines) + 4 * (int64_t)size);
}

static void set_noise(const TableauBlocks *blocks, Int k) {
    blocks->noise[k] = has_rate(blocks, k) ? 100 * blocks->basis->lu.drop_tolerance : UNLIMITED;
}

static void sort_rest(TableauBlocks *blocks) {
    enum { LONGEST = 32 };
    Run *run = blocks->basis->run;
    const Sparse *rest = &blocks->rest;
    Int start[LONGEST + 2] = {0};
    for (Int line = 0; line < rest->lines; line++)
        start[1 + int_min(LONGEST, line_length(rest, line))]++;
    const Int empty = start[1];
    Int *order = NEW(run, Int, rest->lines);
    lengths_to_cursors(start, LONGEST + 1);
    for (Int line = 0; line < rest->lines; line++)
        order[start[1 + int_min(LONGEST, line_length(rest, line))]++] = line;
    blocks->line_of_sorted = order + empty;
    blocks->sorted_rest = sparse_select(run, rest, order + empty, rest->lines - empty);
    blocks->rest_rates = NEW_ZEROED(run, Real, rest->lines);
}

static Panel panel_create(Run *run, Int lines, Int width) {
    return (Panel){NEW(run, Real, lines * (int64_t)dense_stride(width)), dense_stride(width)};
}

void blocks_create(TableauBlocks *blocks, Basis *basis, TableauSide side, const Int *variables,
                   Int count) {
    Run *run = basis->run;
    count = pushes_in_batch(count_structurals(basis), count);
    *blocks = (TableauBlocks){.basis = basis, .side = side, .variables = variables, .count = count};
    choose_places(blocks);
    sort_rest(blocks);
    blocks->noise = NEW(run, Real, basis->n + basis->m);
    for (Int k = 0; k < basis->n + basis->m; k++)
        set_noise(blocks, k);
    vector_clear(side == BY_COLUMNS ? &basis->column : &basis->row);
    const Int most = blocks->most_exchanges =
        BLOCK_VECTORS + best_history(basis, int_max(1, blocks->length), count);
    blocks->lanes = NEW(run, Lanes, BLOCK_PARTS * (int64_t)basis->m);
    const Int width = int_max(blocks->length, basis->lu.block.factors.order);
    blocks->block = panel_create(run, BLOCK_VECTORS, width);
    blocks->next_block = run->threads > 1 ? panel_create(run, BLOCK_VECTORS, width) : blocks->block;
    blocks->multiples = panel_create(run, BLOCK_VECTORS, most);
    blocks->history = panel_create(run, most, blocks->length);
    blocks->crossings = panel_create(run, most, most);
    blocks->pivot = NEW(run, Int, most);
}

static Real rate_in(const TableauBlocks *blocks, const Real *vector, Int k) {
    return blocks->place[k] != NONE ? vector[blocks->place[k]]
                                    : line_dot(&blocks->rest, k - first_of_rest(blocks), vector);
}

static void load_lane(const TableauBlocks *blocks, Lanes *by_slot, Int lane, Int variable) {
    const Basis *basis = blocks->basis;
    const Lu *lu = &basis->lu;
    if (blocks->side == BY_ROWS)
        by_slot[lu->slot_of_label[variable]].lane[lane] = 1;
    else if (variable >= basis->n)
        by_slot[lu->slot_of_row[variable - basis->n]].lane[lane] = -1;
    else
        FOR_ENTRIES (e, basis->columns, variable)
            by_slot[lu->slot_of_row[basis->columns->index[e]]].lane[lane] =
                basis->columns->value[e];
}

/* The multiples of the exchanges from `from` on that clear their pivots from some of the block. */
static void find_multiples(const TableauBlocks *blocks, Int top, Int vectors, Int from) {
    const Int depth = blocks->exchanges - from;
    const Panel block = panel_from(blocks->block, top, 0),
                multiples = panel_from(blocks->multiples, top, 0);
    for (Int v = 0; v < vectors; v++)
        for (Int k = 0; k < depth; k++)
            panel_from(multiples, v, k).at[0] =
                rate_in(blocks, panel_from(block, v, 0).at, blocks->pivot[from + k]);
    divide_lines_by_upper(multiples, vectors,
                          (DenseFactors){panel_from(blocks->crossings, from, from), depth});
}

static void solve_part_of_block(const void *context, Part part) {
    const TableauBlocks *blocks = context;
    const Basis *basis = blocks->basis;
    const Lu *lu = &basis->lu;
    const Int top = part.number * LU_LANES,
              *variables = blocks->variables + blocks->next_start + top;
    const Int vectors = int_min(LU_LANES, blocks->count - blocks->next_start - top);
    const Panel block = panel_from(blocks->next_block, top, 0);
    Lanes *by_slot = blocks->lanes + (ptrdiff_t)part.number * basis->m;
    const Int idle = blocks->side == BY_COLUMNS ? lu->logicals : 0;
    CLEAR(by_slot + idle, basis->m - idle);
    for (Int lane = 0; lane < vectors; lane++)
        load_lane(blocks, by_slot, lane, variables[lane]);
    if (blocks->side == BY_COLUMNS)
        lu_solve_many(lu, by_slot);
    else
        lu_solve_many_transposed(lu, by_slot, block.at);
    for (Int p = 0; p < blocks->length; p++) {
        const Int k = blocks->kept[p];
        const Int slot =
            blocks->side == BY_COLUMNS ? lu->slot_of_label[k] : lu->slot_of_row[k - basis->n];
        const Real sign = blocks->side == BY_COLUMNS ? 1 : -1;
        for (Int lane = 0; lane < vectors; lane++)
            block.at[lane * block.stride + p] = slot == NONE ? 0 : sign * by_slot[slot].lane[lane];
    }
    for (Int lane = 0; blocks->side == BY_COLUMNS && lane < vectors; lane++)
        if (variables[lane] < basis->n)
            block.at[lane * block.stride + blocks->place[variables[lane]]] = -1;
}

static Int parts_of(Int vectors) {
    return (vectors + LU_LANES - 1) / LU_LANES;
}

static void send_for_block(TableauBlocks *blocks, Int start) {
    const Int parts = parts_of(int_min(BLOCK_VECTORS, blocks->count - start));
    blocks->next_start = start;
    run_async(blocks->basis->run, solve_part_of_block, blocks, parts,
              parts * (lu_work_to_solve_many(&blocks->basis->lu, blocks->side == BY_ROWS) +
                       (int64_t)LU_LANES * blocks->length));
}

static void find_multiples_of_part(const void *context, Part part) {
    const TableauBlocks *blocks = context;
    const Int top = part.number * LU_LANES;
    find_multiples(blocks, top, int_min(LU_LANES, blocks->count - blocks->next_start - top), 0);
}

static void subtract_history(const TableauBlocks *blocks, Int top, Int vectors, Int from) {
    subtract_product_in_parallel(blocks->basis->run, panel_from(blocks->block, top, 0),
                                 panel_from(blocks->multiples, top, 0),
                                 panel_from(blocks->history, from, 0), vectors, blocks->length,
                                 blocks->exchanges - from);
}

static void take_next_block(TableauBlocks *blocks, Int start) {
    Run *run = blocks->basis->run;
    const Int vectors = int_min(BLOCK_VECTORS, blocks->count - start);
    if (start == 0)
        send_for_block(blocks, 0);
    run_await(run);
    const Panel spent = blocks->block;
    blocks->block = blocks->next_block;
    blocks->next_block = spent;
    run_in_parallel(run, find_multiples_of_part, blocks, parts_of(vectors),
                    (int64_t)vectors * blocks->exchanges *
                        (2 + blocks->exchanges / 2 / PRODUCTS_PER_WORK));
    subtract_history(blocks, 0, vectors, 0);
    blocks->block_caught_up = blocks->exchanges;
    if (start + vectors < blocks->count)
        send_for_block(blocks, start + vectors);
}

void blocks_finish(TableauBlocks *blocks) {
    run_stop_helpers(blocks->basis->run);
}

VECTORISED static void catch_up_in_group(const TableauBlocks *blocks, Real *vector) {
    for (Int k = blocks->group_caught_up; k < blocks->exchanges; k++)
        subtract_multiple(vector, rate_in(blocks, vector, blocks->pivot[k]),
                          panel_from(blocks->history, k, 0).at, blocks->length);
}

typedef struct {
    const TableauBlocks *blocks;
    const Real *vector;
} RestProduct;

static void find_rest_rates(const void *context, Part part) {
    const RestProduct *product = context;
    const Sparse rest = product->blocks->sorted_rest;
    const Int *line = product->blocks->line_of_sorted;
    Real *rates = product->blocks->rest_rates;
    for (Int k = part.number * LINES_IN_PART, end = int_min(rest.lines, k + LINES_IN_PART); k < end;
         k++)
        rates[line[k]] = line_dot(&rest, k, product->vector);
}

/* Always writes the next place, and keeps it only if the rate counts: a branch would be a guess. */
static inline void list_rate(Vector *rates, Int k, Real rate, Real noise) {
    const Real choices[2] = {0, rate};
    const bool counts = real_abs(rate) > noise;
    rates->index[rates->count] = k;
    rates->value[k] = choices[counts];
    rates->count += counts;
}

/* It writes every place that can have a rate, so nothing is left of the vector before. */
static const Vector *list_rates(const TableauBlocks *blocks, const Real *vector) {
    Basis *basis = blocks->basis;
    Vector *stored = blocks->side == BY_COLUMNS ? &basis->column : &basis->row;
    const Real *noise = blocks->noise, *rest_rates = blocks->rest_rates;
    const Sparse *rest = &blocks->sorted_rest;
    run_in_parallel(basis->run, find_rest_rates, &(RestProduct){blocks, vector},
                    (rest->lines + LINES_IN_PART - 1) / LINES_IN_PART, sparse_entries(rest) / 2);
    Vector rates = {0, stored->index, stored->value};
    const Int *kept = blocks->kept, first = first_of_rest(blocks);
    for (Int p = 0, length = blocks->length; p < length; p++)
        list_rate(&rates, kept[p], vector[p], noise[kept[p]]);
    for (Int line = 0, lines = blocks->rest.lines; line < lines; line++)
        list_rate(&rates, first + line, rest_rates[line], noise[first + line]);
    stored->count = rates.count;
    run_work(basis->run, 2 * (int64_t)blocks->rest.lines + 4 * (int64_t)blocks->length);
    return stored;
}

const Vector *blocks_vector(TableauBlocks *blocks, Int k) {
    const Int line = k % BLOCK_VECTORS;
    if (line == 0)
        take_next_block(blocks, k);
    if (line % GROUP_VECTORS == 0) {
        const Int vectors = int_min(GROUP_VECTORS, blocks->count - k);
        find_multiples(blocks, line, vectors, blocks->block_caught_up);
        subtract_history(blocks, line, vectors, blocks->block_caught_up);
        blocks->group_caught_up = blocks->exchanges;
    }
    Real *vector = panel_from(blocks->block, line, 0).at;
    catch_up_in_group(blocks, vector);
    return list_rates(blocks, vector);
}

bool blocks_exchange(TableauBlocks *blocks, Int k, Int other) {
    const Int own = blocks->exchanges++;
    const Real *vector = panel_from(blocks->block, k % BLOCK_VECTORS, 0).at;
    const Real inverse = 1 / rate_in(blocks, vector, other);
    Real *kept = panel_from(blocks->history, own, 0).at;
    for (Int p = 0; p < blocks->length; p++)
        kept[p] = vector[p] * inverse;
    blocks->pivot[own] = other;
    set_noise(blocks, other);
    set_noise(blocks, blocks->variables[k]);
    for (Int earlier = 0; earlier <= own; earlier++)
        panel_from(blocks->crossings, earlier, own).at[0] =
            rate_in(blocks, panel_from(blocks->history, earlier, 0).at, other);
    const bool ends_block = (k + 1) % BLOCK_VECTORS == 0;
    return blocks->exchanges + (ends_block ? BLOCK_VECTORS : 0) < blocks->most_exchanges &&
           real_abs(kept[dense_peak(kept, blocks->length)]) <= MOST_GROWTH;
}
