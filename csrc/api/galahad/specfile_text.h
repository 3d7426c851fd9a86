/* The text of a specification file, and the values written in it. Nothing here depends on the
 * locale. */
#ifndef CRO_API_GALAHAD_SPECFILE_TEXT_H
#define CRO_API_GALAHAD_SPECFILE_TEXT_H

#include "base/types.h"

typedef struct {
    const char *at;
    size_t length;
} Span;

/* Reads a whole file as UTF-8 without a byte-order mark, decoding UTF-16 and UTF-32. Returns memory
 * to free, or NULL with the reason in *fault. */
INTERNAL char *read_text_file(const char *path, size_t *length, const char **fault);

/* Each removes what it returns from the front of `rest`. */
INTERNAL Span take_line(Span *rest);
/* A quoted word keeps its quotes and may hold blanks; any other ends at a blank or a "!". */
INTERNAL Span take_word(Span *rest);

/* These return false if the word is no such value. */
INTERNAL bool parse_flag(Span word, bool *flag);
INTERNAL bool parse_integer(Span word, int64_t *number);
INTERNAL bool parse_real(Span word, Real *number);

#endif
