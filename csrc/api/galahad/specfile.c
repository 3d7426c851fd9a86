/* cro_read_specfile: blocks of keywords and values. */
#include "api/galahad/controls.h"
#include "api/galahad/specfile_text.h"

#include <stdlib.h>

/* A block's name, and a struct that it sets. */
typedef struct {
    const char *block;
    const Field *fields;
    void *record;
} Target;

enum { TARGETS = 7, LONGEST_QUOTATION = 60 };

typedef struct {
    struct cro_control_type *control;
    const char *path;
    long line;
    Target targets[TARGETS];
    const char *block; /* NULL outside our blocks */
    bool found_block;
} Specfile;

static const Field *nested_fields(const char *name) {
    const Field *field = control_fields();
    while (strcmp(field->name, name) != 0)
        field++;
    return field->nested;
}

/* SBLS has copies of the SLS and ULS controls, which those blocks set as well. */
static void list_targets(Specfile *file) {
    struct cro_control_type *control = file->control;
    const Field *sls = nested_fields("sls_control"), *uls = nested_fields("uls_control");
    const Target targets[TARGETS] = {
        {"cro", control_fields(), control},
        {"sls", sls, &control->sls_control},
        {"sls", sls, &control->sbls_control.sls_control},
        {"uls", uls, &control->uls_control},
        {"uls", uls, &control->sbls_control.uls_control},
        {"sbls", nested_fields("sbls_control"), &control->sbls_control},
        {"ir", nested_fields("ir_control"), &control->ir_control}};
    memcpy(file->targets, targets, sizeof targets);
}

static void warn_at_line(const Specfile *file, const char *what, Span word, const char *keyword) {
    print_line(file->control, file->control->error, "CRO warning: %s, line %ld: %s '%.*s'%s%s",
               file->path, file->line, what,
               (int)(word.length < LONGEST_QUOTATION ? word.length : LONGEST_QUOTATION), word.at,
               keyword ? " for " : "", keyword ? keyword : "");
}

static bool store_text(const Field *field, void *record, Span word) {
    if (word.length > 0 && (word.at[0] == '"' || word.at[0] == '\'')) {
        if (word.length < 2 || word.at[word.length - 1] != word.at[0])
            return false;
        if (strcmp(field->name, "prefix") != 0) /* a prefix is stored with its quotes */
            word = (Span){word.at + 1, word.length - 2};
    } else if (word.length == 0 && strcmp(field->name, "prefix") != 0 && field->text[0] != '\0') {
        return false;
    }
    if (word.length >= field->size)
        return false;
    char *place = memset((char *)record + field->offset, 0, field->size);
    memcpy(place, word.at, word.length);
    return true;
}

static bool store_value(const Field *field, void *record, Span word) {
    void *place = (char *)record + field->offset;
    int64_t integer;
    Real real;
    switch (field->kind) {
    case FIELD_TEXT:
        return store_text(field, record, word);
    case FIELD_FLAG:
        return parse_flag(word, place);
    case FIELD_REAL:
        if (!parse_real(word, &real))
            return false;
        *(rpc_ *)place = (rpc_)real;
        return true;
    default:
        if (!parse_integer(word, &integer) ||
            (field->kind == FIELD_INTEGER && (ipc_)integer != integer))
            return false;
        if (field->kind == FIELD_INTEGER)
            *(ipc_ *)place = (ipc_)integer;
        else
            *(int64_t *)place = integer;
        return true;
    }
}

static void set_control(const Specfile *file, Span keyword, Span value) {
    for (const Target *target = file->targets; target < file->targets + TARGETS; target++) {
        if (strcmp(target->block, file->block) != 0)
            continue;
        const Field *field = target->fields;
        while (field->name &&
               !(field->keyword && spells(keyword.at, keyword.length, field->keyword)))
            field++;
        if (!field->name) {
            warn_at_line(file, "unknown keyword", keyword, NULL);
            return;
        }
        if (!store_value(field, target->record, value)) {
            warn_at_line(file, "bad value", value, field->keyword);
            return;
        }
    }
}

static void read_line(Specfile *file, Span line) {
    const Span first = take_word(&line), second = take_word(&line);
    if (first.length == 0 || first.at[0] == '*')
        return;
    if (spells(first.at, first.length, "begin")) {
        file->block = NULL;
        for (int k = 0; k < TARGETS; k++)
            if (spells(second.at, second.length, file->targets[k].block))
                file->block = file->targets[k].block;
        file->found_block |= file->block != NULL;
    } else if (spells(first.at, first.length, "end")) {
        file->block = NULL;
    } else if (file->block) {
        set_control(file, first, second);
    }
}

void cro_read_specfile(struct cro_control_type *control, const char specfile[]) {
    if (!control)
        return;
    const char *fault = "is NULL";
    size_t length = 0;
    char *text = specfile ? read_text_file(specfile, &length, &fault) : NULL;
    if (!text) {
        print_line(control, control->error, "CRO warning: specification file %s %s",
                   specfile ? specfile : "name", fault);
        return;
    }
    Specfile file = {.control = control, .path = specfile};
    list_targets(&file);
    for (Span rest = {text, length}; rest.length > 0;) {
        file.line++;
        read_line(&file, take_line(&rest));
    }
    if (!file.found_block)
        print_line(control, control->error,
                   "CRO warning: %s has no BEGIN CRO block, nor any for SLS, SBLS, ULS or IR",
                   specfile);
    free(text);
}
