#include "text/lp_headers.h"

/* A spelling comes before those that it starts with. */
static const struct {
    const char *word;
    Section section;
} KEYWORDS[] = {{"minimize", SECTION_MINIMIZE},
                {"minimise", SECTION_MINIMIZE},
                {"minimum", SECTION_MINIMIZE},
                {"min", SECTION_MINIMIZE},
                {"maximize", SECTION_MAXIMIZE},
                {"maximise", SECTION_MAXIMIZE},
                {"maximum", SECTION_MAXIMIZE},
                {"max", SECTION_MAXIMIZE},
                {"subject to", SECTION_ROWS},
                {"such that", SECTION_ROWS},
                {"s.t.", SECTION_ROWS},
                {"st.", SECTION_ROWS},
                {"st", SECTION_ROWS},
                {"lazy constraints", SECTION_LAZY},
                {"user cuts", SECTION_CUTS},
                {"bounds", SECTION_BOUNDS},
                {"bound", SECTION_BOUNDS},
                {"general constraints", SECTION_UNSUPPORTED},
                {"generals", SECTION_INTEGER},
                {"general", SECTION_INTEGER},
                {"gen", SECTION_INTEGER},
                {"integers", SECTION_INTEGER},
                {"integer", SECTION_INTEGER},
                {"int", SECTION_INTEGER},
                {"binaries", SECTION_BINARY},
                {"binary", SECTION_BINARY},
                {"bin", SECTION_BINARY},
                {"semi-continuous", SECTION_SEMI},
                {"semis", SECTION_SEMI},
                {"semi", SECTION_SEMI},
                {"sos1", SECTION_UNSUPPORTED},
                {"sos2", SECTION_UNSUPPORTED},
                {"sos", SECTION_UNSUPPORTED},
                {"pwlobj", SECTION_UNSUPPORTED},
                {"end", SECTION_END}};

Header keyword_at(const Token *token) {
    Header header = {SECTION_NONE, *token, false, false};
    if (token->kind != TOKEN_NAME && token->kind != TOKEN_LABEL)
        return header;
    for (size_t k = 0; k < sizeof KEYWORDS / sizeof *KEYWORDS; k++) {
        if ((*token->start | ' ') != *KEYWORDS[k].word)
            continue;
        const char *end = past_word(token->start, KEYWORDS[k].word);
        if (!end || !strchr(" \t\n:+-", *end) || end < token->start + token->length)
            continue;
        const char *colon = end + strspn(end, " \t");
        header.section = KEYWORDS[k].section;
        header.has_colon = *colon == ':';
        header.has_two_words = strchr(KEYWORDS[k].word, ' ') != NULL;
        header.token.kind = TOKEN_HEADER;
        header.token.length = (int)(end - token->start);
        header.token.end = header.has_colon ? colon + 1 : end;
        break;
    }
    return header;
}

/* Whether what follows a keyword's colon can only be a row of that name. */
static bool labels_row(const Header *keyword) {
    int names = 0; /* before the first relation */
    bool has_relation = false;
    Section next = SECTION_NONE;
    for (Token token = token_after(&keyword->token); token.kind != TOKEN_END;
         token = token_after(&token)) {
        const Token after = token_after(&token);
        const bool may_open =
            token.starts_line && after.kind != TOKEN_RELATION && after.kind != TOKEN_SIGN;
        next = may_open ? keyword_at(&token).section : SECTION_NONE;
        if (next != SECTION_NONE && !is_objective(next))
            break;
        if (token.kind == TOKEN_LABEL)
            return true;
        has_relation |= token.kind == TOKEN_RELATION || is_word(&token, "free");
        names += !has_relation && token.kind == TOKEN_NAME && !is_infinity(&token);
    }
    return keyword->section == SECTION_BOUNDS ? names > 1 || next == SECTION_BOUNDS : has_relation;
}

static bool opens_with_colon(const Header *keyword, const Header *current, const Token *before) {
    const bool alone = token_after(&keyword->token).starts_line;
    if (is_objective(current->section) && before->kind == TOKEN_HEADER)
        return keyword->section == SECTION_ROWS && alone; /* or it names the objective */
    if (keyword->section == SECTION_ROWS)
        return is_objective(current->section);
    if (current->section != SECTION_ROWS && current->section != SECTION_LAZY)
        return true;
    return (alone || !keyword->token.whole_words) && !labels_row(keyword);
}

/* A list of names may hold a variable such as "gen". The keywords of one file look alike. */
static bool is_set_like(const Header *keyword, const Header *current) {
    const char *own = keyword->token.start, *other = current->token.start;
    return keyword->section != current->section && (*own & ' ') == (*other & ' ') &&
           (own[-1] == '\n') == (other[-1] == '\n');
}

bool opens_section(const Header *keyword, const Header *current, const Token *before,
                   bool is_variable) {
    if (keyword->section == SECTION_NONE || is_objective(keyword->section))
        return false;
    if (keyword->has_two_words)
        return true;
    const Token next = token_after(&keyword->token);
    if (before->kind == TOKEN_SIGN || before->kind == TOKEN_RELATION || is_symbol(before, '*') ||
        (before->kind == TOKEN_LABEL && !is_objective(current->section)))
        return next.starts_line && !is_variable && !keyword->has_colon; /* a term is due */
    if (keyword->has_colon)
        return opens_with_colon(keyword, current, before);
    if (is_list(current->section) && is_variable && next.kind != TOKEN_END)
        return is_set_like(keyword, current);
    if (next.starts_line)
        return true;
    /* With more on its line, it is a variable wherever that could go on so. */
    if (next.kind == TOKEN_SIGN && keyword->section == SECTION_ROWS)
        return is_objective(current->section) &&
               (before->kind == TOKEN_NAME || relation_on_line(next));
    if (next.kind == TOKEN_SIGN)
        return keyword->section == SECTION_BOUNDS && !is_variable;
    return next.kind != TOKEN_RELATION && !is_word(&next, "free") &&
           (next.kind != TOKEN_SYMBOL || is_symbol(&next, '('));
}
