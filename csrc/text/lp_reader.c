#include "text/lp_reader.h"

#include <stdio.h>

enum { FIRST_CAPACITY = 64 };

static void reserve_names(LpReader *reader, int64_t count) {
    RESIZE(reader->run, reader->names.start, count + 1);
    RESIZE(reader->run, reader->names.table, 4 * count + 4);
}

void lp_reader_create(LpReader *reader, const char *text, bool whole_words, uint64_t seed) {
    Run *run = reader->run;
    struct cro_lp_file *file = reader->file;
    file->items = NEW(run, struct cro_lp_item, reader->item_capacity = FIRST_CAPACITY);
    for (int kind = TEXT_VARIABLES; kind <= TEXT_NOTES; kind++)
        file->text[kind] = NEW_ZEROED(run, char, reader->text_capacity[kind] = FIRST_CAPACITY);
    reader->names = (struct cro_words){.spellings = file->text[TEXT_VARIABLES], .seed = seed};
    reader->names.start = NEW(run, int64_t, 0);
    reader->names.table = NEW(run, int32_t, 0);
    reserve_names(reader, FIRST_CAPACITY);
    reader->table = word_table_create(&reader->names);
    reader->token = first_token(text, whole_words);
    reader->next = keyword_at(&reader->token);
    if (reader->next.section == SECTION_NONE)
        lp_unexpected(reader, "Minimize or Maximize");
    reader->token = reader->next.token;
}

void lp_advance(LpReader *reader) {
    reader->before = reader->token;
    reader->token = token_after(&reader->before);
    if (!reader->token.starts_line || reader->token.kind == TOKEN_SIGN)
        return;
    const Header keyword = keyword_at(&reader->token);
    if (keyword.section != SECTION_NONE &&
        opens_section(&keyword, &reader->current, &reader->before,
                      lp_is_variable(reader, &keyword.token))) {
        reader->next = keyword;
        reader->token = keyword.token;
    }
}

bool lp_take(LpReader *reader, char symbol) {
    const bool found = is_symbol(&reader->token, symbol);
    if (found)
        lp_advance(reader);
    return found;
}

bool lp_is_variable(const LpReader *reader, const Token *token) {
    return find_word(&reader->table, token->start, token->length) != NONE;
}

/* For a line of that length, its end and a zero byte. */
static char *reserve_line(LpReader *reader, TextKind kind, int length) {
    struct cro_lp_file *file = reader->file;
    const int64_t needed = file->length[kind] + length + 2;
    if (needed > reader->text_capacity[kind])
        RESIZE(reader->run, file->text[kind], reader->text_capacity[kind] = needed + needed / 2);
    file->length[kind] += length + 1;
    return file->text[kind];
}

void lp_append_line(LpReader *reader, TextKind kind, const char *text, int length) {
    const int64_t used = reader->file->length[kind];
    char *line = reserve_line(reader, kind, length) + used;
    COPY(line, text, length);
    COPY(line + length, "\n", 2);
}

int32_t lp_take_variable(LpReader *reader) {
    const Token *name = &reader->token;
    if (name->kind != TOKEN_NAME)
        lp_unexpected(reader, "a variable");
    int32_t j = find_word(&reader->table, name->start, name->length);
    const bool is_new = j == NONE;
    if (is_new) {
        const int64_t count = reader->table.distinct;
        if (count >= FIRST_CAPACITY && (count & (count - 1)) == 0)
            reserve_names(reader, 2 * count);
        reader->names.spellings = reserve_line(reader, TEXT_VARIABLES, name->length);
        j = number_word(&reader->table, name->start, name->length);
        lp_record(reader, CRO_LP_FIRST, name->line, j, reader->current.section <= SECTION_LAZY);
    }
    lp_advance(reader);
    if (is_new && reader->before.starts_line && !reader->before.whole_words &&
        keyword_at(&reader->before).section != SECTION_NONE)
        lp_note(reader, "a keyword is read as a variable");
    return j;
}

void lp_record(LpReader *reader, enum cro_lp_kind kind, int32_t i, int32_t j, double value) {
    struct cro_lp_file *file = reader->file;
    if (file->item_count == reader->item_capacity)
        RESIZE(reader->run, file->items, reader->item_capacity += reader->item_capacity / 2);
    file->items[file->item_count++] = (struct cro_lp_item){kind, i, j, value};
}

void lp_note(LpReader *reader, const char *text) {
    char note[MESSAGE_SIZE];
    if (strstr(reader->file->text[TEXT_NOTES], text))
        return;
    (void)snprintf(note, sizeof note, "line %d: %s", reader->before.line, text);
    lp_append_line(reader, TEXT_NOTES, note, (int)strlen(note));
}

void lp_fail(LpReader *reader, const char *cause) {
    reader->file->line = reader->before.line;
    run_fail(reader->run, CRO_BAD_INPUT, "%s", cause);
}

void lp_unexpected(LpReader *reader, const char *wanted) {
    enum { LONGEST_SHOWN = 60 };
    const Token *found = &reader->token;
    const bool ended = found->kind == TOKEN_END || found->kind == TOKEN_HEADER ||
                       (found->kind == TOKEN_LABEL && found->starts_line);
    reader->file->line = ended ? reader->before.line : found->line;
    if (ended)
        run_fail(reader->run, CRO_BAD_INPUT, "expected %s, but found nothing more", wanted);
    const bool in_number = (found->kind == TOKEN_SYMBOL && strchr("0123456789,", *found->start)) ||
                           (found->kind == TOKEN_NUMBER && reader->before.kind == TOKEN_NUMBER);
    run_fail(reader->run, CRO_BAD_INPUT, "expected %s, but found '%.*s'%s", wanted,
             (int)int_min(LONGEST_SHOWN, (Int)(found->end - found->start)), found->start,
             in_number ? "; write numbers as in -1234.5" : "");
}

void lp_note_rounding(LpReader *reader) {
    if (reader->file->rounding_line == 0)
        reader->file->rounding_line = reader->before.line;
}

static double combined(LpReader *reader, bool trivially, double a, double b, double result) {
    if (!trivially && isfinite(result) &&
        !(is_short_integer(a) && is_short_integer(b) && is_short_integer(result)))
        lp_note_rounding(reader);
    return result;
}

double lp_add(LpReader *reader, double a, double b) {
    return combined(reader, a == 0 || b == 0, a, b, a + b);
}

double lp_multiply(LpReader *reader, double a, double b) {
    return combined(reader, fabs(a) == 1 || fabs(b) == 1, a, b, a * b);
}

double lp_divide(LpReader *reader, double a, double b) {
    return combined(reader, fabs(b) == 1, a, b, a / b);
}
