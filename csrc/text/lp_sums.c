#include "text/lp_sums.h"

enum { DEEPEST_GROUP = 50 };

typedef struct {
    LpReader *reader;
    SumExtent extent;
    Sum sum;
    int depth, in_squares;
    double factor[DEEPEST_GROUP + 1];
    char closing[DEEPEST_GROUP + 1];
} Summing;

static const char ONLY_SQUARES[] =
    "only the objective may have quadratic terms, written as in [ x^2 ] / 2";

static const char HALVED[] = "every term inside [ ] / 2 is halved";

static double take_signs(LpReader *reader) {
    double sign = 1;
    for (int count = 0; reader->token.kind == TOKEN_SIGN; lp_advance(reader)) {
        sign *= reader->token.value;
        if (++count == 2)
            lp_note(reader, "two signs in a row are read as in algebra");
    }
    return sign;
}

static double take_number(LpReader *reader) {
    if (reader->token.kind != TOKEN_NUMBER)
        lp_unexpected(reader, "a number");
    if (isinf(reader->token.value))
        lp_unexpected(reader, "a number that is not too large");
    lp_advance(reader);
    return reader->before.value;
}

/* A variable may be called inf too. An infinity is a whole side. */
static bool at_infinity(const Summing *summing) {
    const LpReader *reader = summing->reader;
    const Section section = reader->current.section;
    if (!is_infinity(&reader->token) || is_objective(section) ||
        summing->sum.constants + summing->sum.variables + summing->depth > 0)
        return false;
    if (summing->extent == SUM_OF_NUMBERS ||
        (section == SECTION_BOUNDS && reader->before.kind == TOKEN_SIGN))
        return true;
    const Token next = token_after(&reader->token);
    if (lp_is_variable(reader, &reader->token))
        return false;
    if (summing->extent == SUM_IN_LINE)
        return next.starts_line || next.kind != TOKEN_SIGN;
    return next.kind == TOKEN_RELATION && !reader->token.whole_words;
}

/* Once for each [ ] / 2 around a term; `usual` times for its kind. */
static double halved(const Summing *summing, double factor, int usual) {
    const double half = ldexp(factor, -summing->in_squares);
    if (summing->in_squares != usual && !is_short_integer(half))
        lp_note_rounding(summing->reader);
    return half;
}

static void take_variables(Summing *summing, double factor, bool bare) {
    LpReader *reader = summing->reader;
    Sum *sum = &summing->sum;
    const bool in_objective = is_objective(reader->current.section);
    if (reader->current.section == SECTION_BOUNDS && (!bare || reader->before.kind == TOKEN_SIGN))
        lp_note(reader, "a factor in a bound is read as in algebra");
    const int32_t j = lp_take_variable(reader);
    if (sum->constants + sum->variables++ == 0)
        *sum = (Sum){0, 0, 1, j, reader->before.line, bare};
    int32_t other = NONE;
    if (lp_take(reader, '*')) {
        other = lp_take_variable(reader);
    } else if (lp_take(reader, '^')) {
        other = j;
        if (take_number(reader) != 2)
            lp_fail(reader, "a power must be 2");
    }
    if (!isfinite(factor))
        lp_fail(reader, "this factor is too large");
    if (other != NONE && !in_objective)
        lp_fail(reader, ONLY_SQUARES);
    if ((other != NONE) != (summing->in_squares > 0))
        lp_note(reader, other != NONE ? "a product outside [ ] / 2 is not halved" : HALVED);
    if (other != NONE)
        lp_record(reader, CRO_LP_PRODUCT, j, other, halved(summing, factor, 1));
    else
        lp_record(reader, in_objective ? CRO_LP_COST : CRO_LP_ENTRY, reader->rows, j,
                  halved(summing, factor, 0));
}

static void open_group(Summing *summing, double factor) {
    LpReader *reader = summing->reader;
    const bool squares = is_symbol(&reader->token, '[');
    if (summing->depth == DEEPEST_GROUP)
        lp_fail(reader, "the brackets are nested too deeply");
    summing->depth++;
    summing->factor[summing->depth] = factor;
    summing->closing[summing->depth] = squares ? ']' : ')';
    summing->in_squares += squares;
    reader->token.in_squares |= squares;
    lp_advance(reader);
}

static void close_groups(Summing *summing) {
    LpReader *reader = summing->reader;
    while (summing->depth > 0 && lp_take(reader, summing->closing[summing->depth])) {
        if (summing->closing[summing->depth--] != ']')
            continue;
        if (!lp_take(reader, '/') || reader->token.kind != TOKEN_NUMBER || reader->token.value != 2)
            lp_fail(reader, ONLY_SQUARES);
        reader->token.in_squares = --summing->in_squares > 0;
        lp_advance(reader);
    }
}

static bool at_group(const Token *token) {
    return is_symbol(token, '(') || is_symbol(token, '[');
}

/* After a number: whether it is the factor of what follows. */
static bool is_factor(const Summing *summing) {
    LpReader *reader = summing->reader;
    const Token *next = &reader->token;
    if (summing->depth == 0 && summing->extent == SUM_OF_NUMBERS)
        return false;
    if (lp_take(reader, '*')) {
        lp_note(reader, "a * after a number is read as in algebra");
        return true;
    }
    return (next->kind == TOKEN_NAME || at_group(next)) &&
           !(summing->depth == 0 && summing->extent == SUM_IN_LINE && next->starts_line);
}

/* Returns false if it has only opened a group, whose first term is still to come. */
static bool take_term(Summing *summing) {
    LpReader *reader = summing->reader;
    double factor = summing->factor[summing->depth] * take_signs(reader);
    const bool infinite = at_infinity(summing), bare = reader->token.kind != TOKEN_NUMBER;
    if (infinite)
        lp_advance(reader);
    else if (!bare)
        factor = lp_multiply(reader, factor, take_number(reader));
    if (infinite || (!bare && !is_factor(summing))) {
        summing->sum.constant = lp_add(reader, summing->sum.constant,
                                       infinite ? factor * HUGE_VAL : halved(summing, factor, 0));
        summing->sum.constants++;
        if (summing->in_squares > 0)
            lp_note(reader, HALVED);
    } else if (at_group(&reader->token)) {
        if (!bare || is_symbol(&reader->token, '('))
            lp_note(reader, "brackets are multiplied out as in algebra");
        open_group(summing, factor);
        return is_symbol(&reader->token, ']');
    } else if (summing->extent == SUM_OF_NUMBERS) {
        lp_unexpected(reader, "a number");
    } else {
        take_variables(summing, factor, bare);
    }
    return true;
}

/* As at the sign in "x <= 5 -3 <= y", but not in "0 <= x - 1 <= 5". */
static bool starts_bound(const Summing *summing) {
    const Token size = token_after(&summing->reader->token), relation = token_after(&size),
                after = token_after(&relation);
    return summing->reader->current.section == SECTION_BOUNDS &&
           (size.kind == TOKEN_NUMBER || is_infinity(&size)) && relation.kind == TOKEN_RELATION &&
           after.kind == TOKEN_NAME && !is_infinity(&after);
}

static bool sum_goes_on(const Summing *summing) {
    const Token *token = &summing->reader->token;
    return token->kind == TOKEN_SIGN && (summing->depth > 0 || summing->extent == SUM_OPEN ||
                                         !(token->starts_line || starts_bound(summing)));
}

Sum lp_take_sum(LpReader *reader, double factor, SumExtent extent) {
    Summing summing; /* too large to clear for each side */
    summing.reader = reader;
    summing.extent = extent;
    summing.sum = (Sum){.first = NONE};
    summing.depth = summing.in_squares = 0;
    summing.factor[0] = factor;
    const TokenKind kind = reader->token.kind;
    if (kind == TOKEN_END || kind == TOKEN_HEADER || kind == TOKEN_LABEL || kind == TOKEN_RELATION)
        return summing.sum;
    do {
        while (!take_term(&summing))
            ;
        close_groups(&summing);
    } while (sum_goes_on(&summing));
    if (summing.depth > 0)
        lp_unexpected(reader, summing.closing[summing.depth] == ']' ? "+, - or ]" : "+, - or )");
    return summing.sum;
}
