/* The reader of LP files, for the Python package. docs/files.md has its grammar. Exported, but in
 * no installed header. */
#ifndef CRO_TEXT_LP_FILE_H
#define CRO_TEXT_LP_FILE_H

#include "text/lp_reader.h"

/* `text` has no comments, and ends in a zero byte. `whole_words` is as in a Token, and `seed` as in
 * cro_words. Whatever the status, the file must be released. */
CRO_API void cro_private_read_lp(const char *text, int whole_words, uint64_t seed,
                                 struct cro_lp_file *file);
CRO_API void cro_private_release_lp(struct cro_lp_file *file);

#endif
