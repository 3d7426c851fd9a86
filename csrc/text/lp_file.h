/* The reader of LP files, for the Python package. docs/files.md has its grammar. Exported, but in
 * no installed header. */
#ifndef CRO_TEXT_LP_FILE_H
#define CRO_TEXT_LP_FILE_H

#include "cro_vertex.h"
#include <stdint.h>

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
    struct cro_lp_item *items;
    char
        *text[3]; /* the variables' names, the rows' and the notes, each with a line end after it */
    int64_t item_count, length[3];
    void *memory;
};

/* `text` has no comments, and ends in a zero byte. `whole_words` is as in a Token, and `seed` as in
 * cro_words. Whatever the status, the file must be released. */
CRO_API void cro_private_read_lp(const char *text, int whole_words, uint64_t seed,
                                 struct cro_lp_file *file);
CRO_API void cro_private_release_lp(struct cro_lp_file *file);

#endif
