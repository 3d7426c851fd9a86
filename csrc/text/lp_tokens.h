/* The tokens of an LP file. The text has no comments, ends in a zero byte, and is only read, so
 * looking ahead is taking the token after a copy. Nothing here depends on the locale. */
#ifndef CRO_TEXT_LP_TOKENS_H
#define CRO_TEXT_LP_TOKENS_H

#include "base/types.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_LABEL, /* a name and its colon */
    TOKEN_SIGN,
    TOKEN_RELATION,
    TOKEN_SYMBOL, /* anything else: one byte, or a spelling that means nothing */
    TOKEN_HEADER  /* a section's keyword, which only the context tells from a name */
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *start, *end;
    int length; /* without a label's colon */
    int line;
    bool starts_line;
    /* Programs put blanks around each name, so there a name may hold signs that otherwise end it.
     * Both are handed on from token to token. */
    bool whole_words, in_squares; /* where those are, * and ^ still end a name */
    double value;                 /* of a number; 1 or -1 for a sign; 1, -1 or 0 for >=, <= or = */
} Token;

INTERNAL Token first_token(const char *text, bool whole_words);
INTERNAL Token token_after(const Token *token);

/* Where `word`, in any letter case, ends if the text starts with it; else NULL. A blank in it
 * stands for any number of them. */
INTERNAL const char *past_word(const char *text, const char *word);
INTERNAL bool is_word(const Token *token, const char *word);

static inline bool is_symbol(const Token *token, char symbol) {
    return token->kind == TOKEN_SYMBOL && *token->start == symbol;
}

static inline bool is_infinity(const Token *token) {
    return is_word(token, "inf") || is_word(token, "infinity");
}

/* Whether a relation, or the word "free", is among this token and the rest of its line. */
INTERNAL bool relation_on_line(Token token);

#endif
