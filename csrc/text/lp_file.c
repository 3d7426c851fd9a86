#include "text/lp_file.h"

#include "text/lp_sums.h"

#include <stdio.h>
#include <stdlib.h>

/* What a row or a bound says of the sum of its variables' terms. */
typedef struct {
    int count;
    double relation[2], limit[2];
} Comparison;

static bool ends_section(const LpReader *reader) {
    return reader->token.kind == TOKEN_HEADER || reader->token.kind == TOKEN_END;
}

static bool take_label(LpReader *reader) {
    const Token *label = &reader->before;
    if (reader->token.kind != TOKEN_LABEL)
        return false;
    lp_advance(reader);
    const size_t length = (size_t)label->length;
    if (strcspn(label->start, "+-*^<>=:") < length || strchr("0123456789./[", *label->start) ||
        !memchr(label->start, '[', length) != !memchr(label->start, ']', length))
        lp_note(reader, "all that stands before the colon is read as a name");
    return true;
}

static void read_objective(LpReader *reader) {
    take_label(reader);
    const Sum sum = lp_take_sum(reader, 1, SUM_OPEN);
    if (!ends_section(reader)) {
        reader->token.starts_line = false; /* so that a label is named */
        lp_unexpected(reader, "+ or - in the objective, or Subject To");
    }
    if (!isfinite(sum.constant))
        lp_fail(reader, "the objective's constant is not finite");
    lp_record(reader, CRO_LP_CONSTANT, 0, 0, sum.constant);
}

static double take_relation(LpReader *reader) {
    if (reader->token.kind != TOKEN_RELATION)
        lp_unexpected(reader, "+, -, <=, >= or =");
    lp_advance(reader);
    return reader->before.value;
}

static Sum take_side(LpReader *reader, double factor, SumExtent extent) {
    const Sum side = lp_take_sum(reader, factor, extent);
    if (side.constants + side.variables == 0)
        lp_unexpected(reader, "a right-hand side");
    return side;
}

static void note_constants(LpReader *reader, const Sum *sum) {
    if (sum->constants > (sum->variables == 0))
        lp_note(reader, "a number among other terms is read as in algebra");
}

/* With numbers alone on the left: "1 <= x + y", or a range. Only a label shows that a sign on the
 * next line goes on with the row. */
static Comparison compare_from_left(LpReader *reader, const Sum *left, double relation,
                                    bool labelled) {
    Sum right = take_side(reader, 1, SUM_IN_LINE);
    if (right.variables == 0)
        return (Comparison){1, {relation}, {lp_add(reader, right.constant, -left->constant)}};
    if (labelled && reader->token.kind == TOKEN_SIGN)
        right.constant = lp_add(reader, right.constant, lp_take_sum(reader, 1, SUM_OPEN).constant);
    note_constants(reader, &right);
    Comparison found = {1, {-relation}, {lp_add(reader, left->constant, -right.constant)}};
    const bool in_bounds = reader->current.section == SECTION_BOUNDS;
    if (reader->token.kind == TOKEN_RELATION) {
        found.relation[1] = take_relation(reader);
        const Sum last = take_side(reader, 1, SUM_OF_NUMBERS);
        if (found.relation[1] != relation || relation == 0)
            lp_fail(reader, "a range must be written as in 1 <= x + y <= 2");
        note_constants(reader, &last);
        found.limit[found.count++] = lp_add(reader, last.constant, -right.constant);
        if (!in_bounds)
            lp_note(reader, "a row with two relations is read as a range");
    } else if (!in_bounds) {
        if (reader->token.kind == TOKEN_SIGN)
            lp_fail(reader,
                    "does the next line go on with this one? Put the variables on the left");
        lp_note(reader, "a row with its variables on the right is read as in algebra");
    }
    return found;
}

static Comparison compare_from_right(LpReader *reader, const Sum *left, double relation) {
    const bool in_bounds = reader->current.section == SECTION_BOUNDS;
    const Sum right = take_side(reader, -1, in_bounds ? SUM_OF_NUMBERS : SUM_IN_LINE);
    note_constants(reader, &right);
    if (right.variables > 0) {
        if (reader->token.kind == TOKEN_SIGN)
            lp_fail(reader,
                    "does the next line go on with this one? Put the variables on the left");
        lp_note(reader, "a row with variables on both sides is read as in algebra");
        if (right.first != NONE)
            lp_record(reader, CRO_LP_STRAY, right.line, right.first, right.bare);
        if (left->variables == 1 && left->first != NONE && !left->bare)
            lp_record(reader, CRO_LP_STRAY, left->line, left->first, false);
    }
    return (Comparison){1, {relation}, {0 - lp_add(reader, right.constant, left->constant)}};
}

static Comparison take_comparison(LpReader *reader, bool labelled) {
    const Sum left = lp_take_sum(reader, 1, SUM_OPEN);
    const double relation = take_relation(reader);
    note_constants(reader, &left);
    const Comparison found = left.variables > 0
                                 ? compare_from_right(reader, &left, relation)
                                 : compare_from_left(reader, &left, relation, labelled);
    if (isnan(found.limit[0]) || isnan(found.limit[1]))
        lp_fail(reader, "infinities cancel here");
    return found;
}

/* `lower` is the kind of a lower limit. */
static void record_limits(LpReader *reader, const Comparison *found, enum cro_lp_kind lower,
                          int32_t k, double factor) {
    for (int side = 0; side < found->count; side++) {
        if (isinf(found->limit[side]) && !(found->limit[side] * found->relation[side] < 0))
            lp_note(reader, "nothing can meet this infinite bound");
        if (found->relation[side] * factor >= 0)
            lp_record(reader, lower, k, k, lp_divide(reader, found->limit[side], factor));
        if (found->relation[side] * factor <= 0)
            lp_record(reader, lower + 1, k, k, lp_divide(reader, found->limit[side], factor));
    }
}

static void end_statement(LpReader *reader, bool another_can_start) {
    if (reader->token.starts_line)
        return;
    if (!another_can_start)
        lp_unexpected(reader, "the end of the line");
    lp_note(reader, "this line is read as more than one row or bound");
}

static void read_row(LpReader *reader) {
    const bool labelled = take_label(reader);
    if (labelled) {
        lp_append_line(reader, TEXT_ROWS, reader->before.start, reader->before.length);
    } else {
        char name[16];
        lp_append_line(reader, TEXT_ROWS, name, snprintf(name, sizeof name, "r%d", reader->rows));
    }
    const Comparison found = take_comparison(reader, labelled);
    end_statement(reader, reader->token.kind == TOKEN_LABEL);
    record_limits(reader, &found, CRO_LP_ROW_LOWER, reader->rows++, 1);
}

/* The one term that a bound's comparison has recorded is taken back. */
static struct cro_lp_item take_back_term(LpReader *reader, int64_t since) {
    struct cro_lp_file *file = reader->file;
    const int64_t last = file->item_count - 1;
    if (last < since || last > since + (file->items[since].kind == CRO_LP_FIRST) ||
        file->items[last].value == 0)
        lp_fail(reader, "a bound must have just one variable");
    return file->items[--file->item_count];
}

static void read_bound(LpReader *reader) {
    const Token second = token_after(&reader->token);
    const int line = reader->token.line;
    if (reader->token.kind == TOKEN_RELATION)
        lp_unexpected(reader, "a number or a variable");
    if (reader->token.kind == TOKEN_NAME && !second.starts_line && is_word(&second, "free")) {
        const Comparison free = {2, {1, -1}, {-HUGE_VAL, HUGE_VAL}};
        record_limits(reader, &free, CRO_LP_LOWER, lp_take_variable(reader), 1);
        lp_advance(reader);
    } else {
        const int64_t since = reader->file->item_count;
        const Comparison found = take_comparison(reader, false);
        const struct cro_lp_item term = take_back_term(reader, since);
        record_limits(reader, &found, CRO_LP_LOWER, term.j, term.value);
    }
    if (reader->before.line > line)
        lp_note(reader, "this line is read as the rest of a bound");
    end_statement(reader, reader->token.starts_line || relation_on_line(reader->token));
}

static void read_statement(LpReader *reader, Section section) {
    if (section == SECTION_ROWS || section == SECTION_LAZY) {
        read_row(reader);
    } else if (section == SECTION_BOUNDS) {
        read_bound(reader);
    } else if (is_list(section)) {
        lp_record(reader, CRO_LP_INTEGER + (section - SECTION_INTEGER), 0, lp_take_variable(reader),
                  0);
    } else {
        lp_advance(reader);
        if (section == SECTION_UNSUPPORTED)
            lp_fail(reader,
                    "ordered sets, general constraints and piecewise objectives are not supported");
        lp_note(reader, "the user cuts are left out");
    }
}

static void read_sections(LpReader *reader) {
    reader->file->maximizes = reader->next.section == SECTION_MAXIMIZE;
    while (reader->token.kind == TOKEN_HEADER) {
        reader->current = reader->next;
        const Section section = reader->current.section;
        lp_advance(reader);
        if (reader->current.has_colon)
            lp_note(reader, "a keyword with a colon is read as that section, and not as a name");
        if (section == SECTION_END) {
            if (reader->token.kind != TOKEN_END)
                lp_note(reader, "the text after End is ignored");
            return;
        }
        if (is_objective(section))
            read_objective(reader);
        while (!ends_section(reader))
            read_statement(reader, section);
    }
    lp_fail(reader, "there is no End; is the file cut short?");
}

typedef struct {
    const char *text;
    bool whole_words;
    uint64_t seed;
    struct cro_lp_file *file;
} LpCall;

static void read_lp_job(Run *run, void *context) {
    const LpCall *call = context;
    LpReader reader = {.run = run, .file = call->file};
    lp_reader_create(&reader, call->text, call->whole_words, call->seed);
    read_sections(&reader);
    run->lasting = scope_open(run);
}

void cro_private_read_lp(const char *text, int whole_words, uint64_t seed,
                         struct cro_lp_file *file) {
    Pool *pool = calloc(1, sizeof *pool);
    *file = (struct cro_lp_file){.status = CRO_NO_MEMORY, .memory = pool};
    if (!pool)
        return;
    pool->frugal = true;
    Run run;
    run_start(&run, pool, false);
    run_job(&run, read_lp_job, &(LpCall){text, whole_words != 0, seed, file});
    file->status = run.status;
    memcpy(file->message, run.message, sizeof file->message);
}

void cro_private_release_lp(struct cro_lp_file *file) {
    if (file->memory)
        pool_drain(file->memory);
    free(file->memory);
    file->memory = NULL;
}
