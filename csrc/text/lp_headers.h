/* Where the sections of an LP file start. Any keyword may be a name too. */
#ifndef CRO_TEXT_LP_HEADERS_H
#define CRO_TEXT_LP_HEADERS_H

#include "text/lp_tokens.h"

typedef enum {
    SECTION_MINIMIZE,
    SECTION_MAXIMIZE,
    SECTION_ROWS,
    SECTION_LAZY,
    SECTION_CUTS,
    SECTION_BOUNDS,
    SECTION_INTEGER, /* these three are lists of names */
    SECTION_BINARY,
    SECTION_SEMI,
    SECTION_UNSUPPORTED,
    SECTION_END,
    SECTION_NONE
} Section;

typedef struct {
    Section section;
    Token token; /* the whole keyword, with any colon */
    bool has_colon, has_two_words;
} Header;

/* The keyword that a token at the start of a line begins; SECTION_NONE if there is none. */
INTERNAL Header keyword_at(const Token *token);

/* Whether it opens a section, and is not a name in the `current` one. `before` is the last token.
 */
INTERNAL bool opens_section(const Header *keyword, const Header *current, const Token *before,
                            bool is_variable);

static inline bool is_objective(Section section) {
    return section == SECTION_MINIMIZE || section == SECTION_MAXIMIZE;
}

static inline bool is_list(Section section) {
    return section >= SECTION_INTEGER && section <= SECTION_SEMI;
}

#endif
