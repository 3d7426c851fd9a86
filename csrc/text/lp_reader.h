/* A place in an LP file, and the record of what has been read up to there. */
#ifndef CRO_TEXT_LP_READER_H
#define CRO_TEXT_LP_READER_H

#include "base/run.h"
#include "text/lp_headers.h"
#include "text/words.h"

/* What a file says, in its order. j is a variable, numbered as they first occur. */
enum cro_lp_kind {
    CRO_LP_COST,      /* of j */
    CRO_LP_PRODUCT,   /* the factor of variable i times j in the objective */
    CRO_LP_CONSTANT,  /* of the objective */
    CRO_LP_ENTRY,     /* of j in row i */
    CRO_LP_ROW_LOWER, /* of row i */
    CRO_LP_ROW_UPPER,
    CRO_LP_LOWER, /* of j */
    CRO_LP_UPPER,
    CRO_LP_INTEGER,
    CRO_LP_BINARY,
    CRO_LP_SEMI,
    CRO_LP_FIRST, /* j first occurs in line i; the value is 1 if that is in the objective or a row
                   */
    /* In line i, j stands where a number usually does. The value is 1 if it has no factor. */
    CRO_LP_STRAY
};

struct cro_lp_item {
    int32_t kind, i, j;
    double value;
};

struct cro_lp_file {
    int32_t status, line; /* of a fault */
    char message[256];
    int32_t maximizes;
    int32_t rounding_line; /* the first where arithmetic on its numbers may have rounded, or 0 */
    struct cro_lp_item *items;
    char
        *text[3]; /* the variables' names, the rows' and the notes, each with a line end after it */
    int64_t item_count, length[3];
    void *memory;
};

typedef enum { TEXT_VARIABLES, TEXT_ROWS, TEXT_NOTES } TextKind;

typedef struct {
    Run *run;
    struct cro_lp_file *file;
    Token token, before;
    Header current, next; /* `next` is valid when the token is a header */
    struct cro_words names;
    WordTable table;
    int64_t item_capacity, text_capacity[3];
    int32_t rows;
} LpReader;

INTERNAL void lp_reader_create(LpReader *reader, const char *text, bool whole_words, uint64_t seed);

INTERNAL void lp_advance(LpReader *reader);
/* Advances if the token is that symbol. */
INTERNAL bool lp_take(LpReader *reader, char symbol);
/* Declares it if it is new. */
INTERNAL int32_t lp_take_variable(LpReader *reader);
INTERNAL bool lp_is_variable(const LpReader *reader, const Token *token);

INTERNAL void lp_record(LpReader *reader, enum cro_lp_kind kind, int32_t i, int32_t j,
                        double value);
INTERNAL void lp_append_line(LpReader *reader, TextKind kind, const char *text, int length);
/* Each is made once, with the line of the last token. */
INTERNAL void lp_note(LpReader *reader, const char *text);

static inline bool is_short_integer(double number) {
    return fabs(number) < 1e14 && number == floor(number);
}

/* Arithmetic on the file's numbers, which notes where it is not plainly exact. */
INTERNAL double lp_add(LpReader *reader, double a, double b);
INTERNAL double lp_multiply(LpReader *reader, double a, double b);
INTERNAL double lp_divide(LpReader *reader, double a, double b);
INTERNAL void lp_note_rounding(LpReader *reader);

/* The first blames the line of the last token. The second is about the next token. */
INTERNAL _Noreturn void lp_fail(LpReader *reader, const char *cause);
INTERNAL _Noreturn void lp_unexpected(LpReader *reader, const char *wanted);

#endif
