/* Text as numbered words, for the Python package's readers of model files. It knows no format and
 * allocates nothing. Exported, but in no installed header. */
#ifndef CRO_API_WORDS_H
#define CRO_API_WORDS_H

#include "cro_vertex.h"
#include <stdint.h>

#define cro_private_count_words CRO_SYMBOL(cro_private_count_words)
#define cro_private_number_words CRO_SYMBOL(cro_private_number_words)

/* Equal words get the same number, and numbers are given out in order from 0. For w words in t
 * bytes, the caller makes the room that is stated. */
struct cro_words {
    int32_t *number, *line; /* w of each: by word, and the line ends before it */
    char *spellings;        /* t + 1: each distinct word, followed by a line end */
    int64_t *start;         /* w + 1: by number, the place in `spellings` */
    int32_t *table;         /* 4 w + 4: workspace */
    uint64_t seed;          /* any; it keeps a hostile text from crowding the table */
};

/* Words are separated by blanks, tabs and line ends. There must be fewer than 2^31 of each. */
CRO_API int64_t cro_private_count_words(const char *text, int64_t length);
/* Returns how many are distinct. */
CRO_API int64_t cro_private_number_words(const char *text, int64_t length,
                                         const struct cro_words *words);

#endif
