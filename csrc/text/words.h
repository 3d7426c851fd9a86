/* Text as numbered words, for the Python package's readers of model files. It knows no format and
 * allocates nothing. Exported, but in no installed header. */
#ifndef CRO_TEXT_WORDS_H
#define CRO_TEXT_WORDS_H

#include "base/types.h"
#include "cro_vertex.h"
#include <stdint.h>

/* Equal words get the same number, and numbers are given out in order from 0. For w words in t
 * bytes, the caller allocates the sizes that are stated. */
struct cro_words {
    int32_t *number, *line; /* w of each: by word, and the line ends before it */
    char *spellings;        /* t + 1: each distinct word, followed by a line end */
    int64_t *start;         /* w + 1: by number, the place in `spellings` */
    int32_t *table;         /* 4 w + 4: workspace */
    uint64_t seed;          /* any; it keeps a hostile text from crowding the table */
};

/* The distinct words so far, in a hash table that uses `places` of its allocated size. */
typedef struct {
    const struct cro_words *words;
    uint64_t places;
    int32_t distinct;
} WordTable;

INTERNAL WordTable word_table_create(const struct cro_words *words);
/* Both return the word's number. For a new word that is NONE from the first, and the next one from
 * the second. */
INTERNAL int32_t find_word(const WordTable *table, const char *word, int64_t length);
INTERNAL int32_t number_word(WordTable *table, const char *word, int64_t length);

/* Words are separated by blanks, tabs and line ends. There must be fewer than 2^31 of each. */
CRO_API int64_t cro_private_count_words(const char *text, int64_t length);
/* Returns how many are distinct. */
CRO_API int64_t cro_private_number_words(const char *text, int64_t length,
                                         const struct cro_words *words);

#endif
