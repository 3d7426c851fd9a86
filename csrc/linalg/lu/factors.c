#include "linalg/lu/factors.h"

LuLines lu_lines_create(Run *run, Int lines, int64_t capacity) {
    LuLines result = {0};
    result.start = NEW(run, Int, lines);
    result.end = NEW(run, Int, lines);
    result.index = NEW(run, Int, capacity);
    result.value = NEW(run, Real, capacity);
    result.capacity = (Int)capacity;
    return result;
}

void lu_lines_grow(Run *run, LuLines *lines, Int extra) {
    const int64_t capacity = (int64_t)lines->used + extra + lines->capacity / 2;
    RESIZE(run, lines->index, capacity);
    RESIZE(run, lines->value, capacity);
    lines->capacity = (Int)capacity;
}

Int lu_lines_relocate(Run *run, LuLines *lines, Int line, Int capacity) {
    lu_lines_reserve(run, lines, capacity);
    const Int from = lines->start[line], length = lines->end[line] - from, to = lines->used;
    for (Int k = 0; k < length; k++) {
        lines->index[to + k] = lines->index[from + k];
        lines->value[to + k] = lines->value[from + k];
    }
    lines->start[line] = to;
    lines->end[line] = to + length;
    return lines->used += capacity;
}

static LuPacked packed_create(Run *run, Int slots) {
    LuPacked packed = {.label = NONE};
    packed.slot = NEW(run, Int, slots);
    packed.value = NEW(run, Real, slots);
    return packed;
}

void lu_create(Lu *lu, Run *run, const Sparse *columns, Int update_limit) {
    const Int order = columns->width, slots = order + update_limit, labels = columns->lines + order;
    const Int blocks = (slots >> LU_BLOCK_SHIFT) + 1;
    *lu = (Lu){.run = run, .columns = columns, .order = order, .update_limit = update_limit};
    lu->slot_of_row = NEW(run, Int, order);
    lu->row_of_slot = NEW(run, Int, order);
    lu->slot_of_label = NEW(run, Int, labels);
    lu->label_of_slot = NEW(run, Int, slots);
    FILL_WITH_NONE(lu->slot_of_label, labels);
    FILL_WITH_NONE(lu->label_of_slot, slots);
    lu->inverse_pivot = NEW(run, Real, slots);
    lu->lower_columns = lu_lines_create(run, order, order);
    lu->lower_rows = lu_lines_create(run, order, 0);
    lu->upper_columns = lu_lines_create(run, slots, 0);
    lu->upper_rows = lu_lines_create(run, slots, 0);
    lu->block.factors.entries.at = NEW(run, Real, 0);
    lu->upper_row_limit = NEW(run, Int, slots);
    lu->etas = lu_lines_create(run, update_limit, 0);
    lu->retired_slot = NEW(run, Int, update_limit);
    lu->readers = NEW(run, LuReader, 0);
    lu->first_reader = NEW(run, Int, slots);
    lu->work = NEW_ZEROED(run, Real, slots);
    lu->marks = NEW_ZEROED(run, uint64_t, blocks << (LU_BLOCK_SHIFT - LU_WORD_SHIFT));
    lu->marked_blocks = NEW_ZEROED(run, bool, blocks);
    lu->spike = packed_create(run, slots);
    lu->scratch = packed_create(run, slots);
    lu->inverse_row = packed_create(run, slots);
}

bool lu_slots_are_consistent(const Lu *lu) {
    Int live = 0;
    for (Int slot = 0; slot < lu->order + lu->updates; slot++) {
        const Int label = lu->label_of_slot[slot];
        live += label != NONE;
        if ((label != NONE && lu->slot_of_label[label] != slot) || lu->work[slot] != 0 ||
            (slot < lu->order && lu->slot_of_row[lu->row_of_slot[slot]] != slot))
            return false;
    }
    return live == lu->order;
}
