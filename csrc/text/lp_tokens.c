#include "text/lp_tokens.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline bool is_numeral(char letter) {
    return letter >= '0' && letter <= '9';
}

static inline bool is_gap(char letter) {
    return letter == ' ' || letter == '\t';
}

static inline bool ends_word(char letter) {
    return is_gap(letter) || letter == '\n' || letter == '\0';
}

static inline bool is_among(char letter, const char *letters) {
    for (; *letters; letters++)
        if (letter == *letters)
            return true;
    return false;
}

/* Most letters mean nothing to the grammar, and need no further look. */
static inline bool is_plain(char letter) {
    static const bool special[UCHAR_MAX + 1] = {
        ['\0'] = 1, ['\n'] = 1, ['\t'] = 1, [' '] = 1, ['+'] = 1, ['-'] = 1, ['*'] = 1, ['^'] = 1,
        ['<'] = 1,  ['>'] = 1,  ['='] = 1,  [':'] = 1, ['('] = 1, [')'] = 1, ['['] = 1, [']'] = 1};
    return !special[(unsigned char)letter];
}

static const char *past_gaps(const char *text) {
    while (is_gap(*text))
        text++;
    return text;
}

const char *past_word(const char *text, const char *word) {
    for (; *word; word++) {
        if (*word == ' ' ? !is_gap(*text)
                         : *word != (*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text))
            return NULL;
        text = *word == ' ' ? past_gaps(text) : text + 1;
    }
    return text;
}

bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && past_word(token->start, word) == token->end;
}

/* strtod rounds correctly, and no locale affects it once the decimal point is gone. A few digits
 * over a small power of ten need only one division. `digits` has room for the exponent. */
enum { MOST_NUMERALS = 800, EXACT_NUMERALS = 15, EXPONENT_LENGTH = 24 };
static double value_of_numerals(char *digits, int count, int64_t exponent) {
    if (count > EXACT_NUMERALS || exponent > 0 || exponent < -EXACT_NUMERALS) {
        (void)snprintf(digits + count, EXPONENT_LENGTH, "e%lld", (long long)exponent);
        return strtod(digits, NULL);
    }
    double whole = 0, power = 1;
    for (int k = 0; k < count; k++)
        whole = 10 * whole + (digits[k] - '0');
    for (; exponent < 0; exponent++)
        power *= 10;
    return whole / power;
}

/* A number as it is written: its digits, without leading zeros, times a power of ten. */
typedef struct {
    char digits[MOST_NUMERALS + EXPONENT_LENGTH];
    int count;
    int64_t exponent;
} Decimal;

/* Returns `text` if no number starts there. */
static const char *past_decimal(const char *text, Decimal *number) {
    int count = 0;
    int64_t exponent = 0, written = 0;
    number->count = 0;
    number->exponent = 0;
    if (!is_numeral(text[*text == '.']))
        return text;
    for (bool after_point = false; is_numeral(*text) || (*text == '.' && !after_point); text++) {
        after_point |= *text == '.';
        if (*text == '.')
            continue;
        exponent += (count == MOST_NUMERALS) - after_point;
        if (count < MOST_NUMERALS && (count > 0 || *text != '0'))
            number->digits[count++] = *text;
    }
    if (is_among(*text, "eE") && is_numeral(text[1 + is_among(text[1], "+-")])) {
        const int sign = text[1] == '-' ? -1 : 1;
        for (text += 1 + is_among(text[1], "+-"); is_numeral(*text); text++)
            written = written < INT32_MAX ? 10 * written + (*text - '0') : written;
        exponent += sign * written;
    }
    number->count = count;
    number->exponent = exponent;
    return text;
}

static double value_of_decimal(Decimal *number, int64_t shift) {
    return number->count > 0
               ? value_of_numerals(number->digits, number->count, number->exponent + shift)
               : 0;
}

/* A decimal or, unless it is an exponent, a fraction of two with no blanks. The terms of a fraction
 * may be too large for a double. Returns `text` if no number starts there. */
static const char *past_number(const char *text, bool is_exponent, double *value) {
    Decimal above, below;
    const char *end = past_decimal(text, &above);
    const char *after =
        end > text && *end == '/' && !is_exponent ? past_decimal(end + 1, &below) : end;
    if (after == end || below.count == 0) {
        *value = value_of_decimal(&above, 0);
        return end;
    }
    const int64_t magnitude = below.count + below.exponent;
    const int64_t shift = magnitude > EXACT_NUMERALS || magnitude < 0 ? -magnitude : 0;
    *value = value_of_decimal(&above, shift) / value_of_decimal(&below, shift);
    return after;
}

/* A name may hold anything but blanks inside its own brackets, as w[1,-2] does. Returns `text` if
 * they do not close. */
static const char *past_brackets(const char *text) {
    enum { DEEPEST = 4 };
    const char closing = *text == '(' ? ')' : ']';
    int depth = 0;
    for (const char *at = text; !ends_word(*at) && depth <= DEEPEST; at++) {
        depth += (*at == *text) - (*at == closing);
        if (depth == 0)
            return at + 1;
    }
    return text;
}

static const char *past_name(const Token *token) {
    const char *text = token->start;
    const bool whole_words = token->whole_words;
    if (is_among(*text, "+-<=") || (!whole_words && (is_among(*text, "/,.") || is_numeral(*text))))
        return text;
    for (const char *at = text;;) {
        while (is_plain(*at))
            at++;
        if (ends_word(*at))
            return at;
        const char *next = at > text && is_among(*at, "([") ? past_brackets(at) : at;
        if (next == at &&
            (is_among(*at, token->in_squares ? "+->[]*^" : "+->[]") ||
             (whole_words ? (*at == '<' && at[1] == '=') || (*at == ':' && ends_word(at[1]))
                          : is_among(*at, "*^<=:()"))))
            return at;
        at = next > at ? next : at + 1;
    }
}

/* At the start of a line a label may hold nearly anything. */
static const char *past_loose_label(const char *text, bool whole_words) {
    const char *at = text;
    while (is_plain(*at) || !(ends_word(*at) || (whole_words ? *at == ':' && ends_word(at[1])
                                                             : is_among(*at, ":<>="))))
        at++;
    return at;
}

static bool take_as_label(Token *token, const char *end) {
    const char *colon = past_gaps(end);
    if (end == token->start || *colon != ':' || (token->whole_words && !ends_word(colon[1])))
        return false;
    token->kind = TOKEN_LABEL;
    token->length = (int)(end - token->start);
    token->end = colon + 1;
    return true;
}

static void take_as_relation(Token *token) {
    const char *at = token->start;
    while (is_among(*token->end, "<>="))
        token->end++;
    if (token->end == at + 1 || (token->end == at + 2 && (at[0] == '=' || at[1] == '='))) {
        token->kind = TOKEN_RELATION;
        token->value = (at[0] == '>' || at[1] == '>') - (at[0] == '<' || at[1] == '<');
    }
}

static void classify_token(Token *token, bool is_exponent) {
    const char *start = token->start, *name = past_name(token);
    const char *loose = token->starts_line ? past_loose_label(start, token->whole_words) : start;
    if ((loose > name && take_as_label(token, loose)) || take_as_label(token, name))
        return;
    const char *number = past_number(start, is_exponent, &token->value);
    token->kind = TOKEN_SYMBOL;
    token->end = start + 1;
    if (name > number) {
        token->kind = TOKEN_NAME;
        token->end = name;
    } else if (number > start && is_among(*number, "_',") && is_numeral(number[1])) {
        token->end = past_number(number + 1, is_exponent, &token->value); /* as in 1_000 or 1,5 */
    } else if (number > start) {
        token->kind = TOKEN_NUMBER;
        token->end = number;
    } else if (*start == '+' || *start == '-') {
        token->kind = TOKEN_SIGN;
        token->value = *start == '+' ? 1 : -1;
    } else if (is_among(*start, "<>=")) {
        take_as_relation(token);
    }
    token->length = (int)(token->end - start);
}

Token token_after(const Token *token) {
    Token next = {.start = token->end,
                  .line = token->line,
                  .whole_words = token->whole_words,
                  .in_squares = token->in_squares};
    for (; is_gap(*next.start) || *next.start == '\n'; next.start++)
        next.line += *next.start == '\n';
    next.starts_line = next.line > token->line || token->kind == TOKEN_END || !*next.start;
    next.end = next.start;
    if (*next.start == '/' && is_symbol(token, ']')) {
        next.kind = TOKEN_SYMBOL;
        next.end++;
    } else if (*next.start) {
        classify_token(&next, is_symbol(token, '^'));
    } else {
        next.line = token->line;
    }
    return next;
}

Token first_token(const char *text, bool whole_words) {
    return token_after(&(Token){.end = text, .line = 1, .whole_words = whole_words});
}

bool relation_on_line(Token token) {
    while (token.kind != TOKEN_RELATION && !is_word(&token, "free")) {
        token = token_after(&token);
        if (token.starts_line)
            return false;
    }
    return true;
}
