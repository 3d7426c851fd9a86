#include "api/galahad/specfile_text.h"

#include "api/galahad/controls.h"

#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_SPECFILE = 1 << 20 };

typedef struct {
    size_t width, mark; /* bytes in a code unit, and in the byte-order mark */
    bool big_endian;
} Encoding;

/* Without a mark, the zero bytes of a first character in ASCII tell. */
static Encoding detect_encoding(const unsigned char *bytes, size_t length) {
    if (length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        return (Encoding){1, 3, false};
    if (length < 4)
        return (Encoding){1, 0, false};
    if (bytes[2] == 0 && bytes[3] == 0)
        return (Encoding){4, bytes[0] == 0xff ? 4 : 0, false};
    if (bytes[0] == 0 && bytes[1] == 0)
        return (Encoding){4, bytes[2] == 0xfe ? 4 : 0, true};
    if (bytes[1] == 0 || (bytes[0] == 0xff && bytes[1] == 0xfe))
        return (Encoding){2, bytes[1] == 0 ? 0 : 2, false};
    if (bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff))
        return (Encoding){2, bytes[0] == 0 ? 0 : 2, true};
    return (Encoding){1, 0, false};
}

static uint32_t code_unit(const unsigned char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t k = 0; k < encoding.width; k++)
        unit = unit << 8 | bytes[encoding.big_endian ? k : encoding.width - 1 - k];
    return unit;
}

static size_t encode_utf8(uint32_t code, unsigned char *to) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    const size_t extra = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t k = extra; k > 0; k--, code >>= 6)
        to[k] = (unsigned char)(0x80 | (code & 0x3f));
    to[0] = (unsigned char)(lead[extra] | code);
    return extra + 1;
}

/* `text` has room for twice the length. */
static size_t decode_text(const unsigned char *bytes, size_t length, unsigned char *text) {
    const Encoding encoding = detect_encoding(bytes, length);
    if (encoding.width == 1) {
        memcpy(text, bytes + encoding.mark, length - encoding.mark);
        return length - encoding.mark;
    }
    size_t used = 0;
    for (size_t at = encoding.mark; at + encoding.width <= length; at += encoding.width) {
        uint32_t code = code_unit(bytes + at, encoding);
        if (encoding.width == 2 && code >> 10 == 0x36 && at + 4 <= length) { /* a surrogate pair */
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10) + (code_unit(bytes + at, encoding) & 0x3ff);
        }
        used += encode_utf8(code, text + used);
    }
    return used;
}

char *read_text_file(const char *path, size_t *length, const char **fault) {
    *fault = "cannot be opened";
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    unsigned char *bytes = malloc(LARGEST_SPECFILE + 1), *text = NULL;
    const size_t count = bytes ? fread(bytes, 1, LARGEST_SPECFILE + 1, file) : 0;
    *fault = "cannot be read: out of memory";
    if (ferror(file))
        *fault = "cannot be read";
    else if (count > LARGEST_SPECFILE)
        *fault = "is larger than 1 MiB";
    else if (bytes)
        text = malloc(2 * count + 1);
    if (text)
        *length = decode_text(bytes, count, text);
    free(bytes);
    (void)fclose(file);
    return (char *)text;
}

static Span take_front(Span *rest, size_t length) {
    const Span front = {rest->at, length};
    *rest = (Span){rest->at + length, rest->length - length};
    return front;
}

static bool starts_with(Span text, const char *start) {
    return text.length >= strlen(start) && memcmp(text.at, start, strlen(start)) == 0;
}

Span take_line(Span *rest) {
    size_t length = 0;
    while (length < rest->length && rest->at[length] != '\n' && rest->at[length] != '\r')
        length++;
    const Span line = take_front(rest, length);
    take_front(rest, starts_with(*rest, "\r\n") ? 2 : rest->length > 0);
    return line;
}

/* In bytes; a no-break space and an old end-of-file mark count too. */
static size_t blank_length(Span text) {
    if (starts_with(text, "\xc2\xa0"))
        return 2;
    return text.length > 0 && (unsigned char)text.at[0] <= ' ';
}

Span take_word(Span *rest) {
    while (blank_length(*rest) > 0)
        take_front(rest, blank_length(*rest));
    if (starts_with(*rest, "\"") || starts_with(*rest, "'")) {
        const char *close = memchr(rest->at + 1, rest->at[0], rest->length - 1);
        return take_front(rest, close ? (size_t)(close - rest->at) + 1 : rest->length);
    }
    size_t length = 0;
    while (length < rest->length && rest->at[length] != '!' &&
           blank_length((Span){rest->at + length, rest->length - length}) == 0)
        length++;
    return take_front(rest, length);
}

bool parse_flag(Span word, bool *flag) {
    static const char *const words[] = {"",    "on", "t",     "true",    ".true.", "y", "yes",
                                        "off", "f",  "false", ".false.", "n",      "no"};
    enum { TRUE_WORDS = 7 };
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (spells(word.at, word.length, words[k])) {
            *flag = k < TRUE_WORDS;
            return true;
        }
    }
    return false;
}

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* Returns whether it was a minus. */
static bool take_sign(Span *word) {
    const bool minus = starts_with(*word, "-");
    take_front(word, minus || starts_with(*word, "+"));
    return minus;
}

bool parse_integer(Span word, int64_t *number) {
    const bool minus = take_sign(&word);
    int64_t size = 0;
    for (size_t k = 0; k < word.length; k++) {
        if (!is_digit(word.at[k]) || size > (INT64_MAX - (word.at[k] - '0')) / 10)
            return false;
        size = 10 * size + (word.at[k] - '0');
    }
    *number = minus ? -size : size;
    return word.length > 0;
}

/* The digits times a power of ten. strtod rounds that correctly, and without a decimal point no
 * locale can affect it; but it knows no type wider than double. */
static Real decimal_value(char *digits, size_t count, size_t size, int64_t exponent) {
#ifdef REAL_128
    (void)size;
    Real value = 0, power = 1;
    for (size_t k = 0; k < count; k++)
        value = 10 * value + (digits[k] - '0');
    for (int64_t k = exponent < 0 ? -exponent : exponent; k > 0; k--)
        power *= 10;
    return value == 0 ? 0 : (exponent < 0 ? value / power : value * power);
#else
    (void)snprintf(digits + count, size - count, "e%d", (int)exponent);
    return strtod(digits, NULL);
#endif
}

bool parse_real(Span word, Real *number) {
    enum { MOST_DIGITS = 80, LARGEST_EXPONENT = 9999 };
    const bool minus = take_sign(&word);
    if (spells(word.at, word.length, "inf") || spells(word.at, word.length, "infinity")) {
        *number = minus ? -UNLIMITED : UNLIMITED;
        return true;
    }
    char digits[MOST_DIGITS + 16];
    size_t count = 0;
    int64_t decimals = 0, exponent = 0;
    for (bool after_point = false; word.length > 0 && count < MOST_DIGITS; take_front(&word, 1)) {
        if (is_digit(word.at[0])) {
            digits[count++] = word.at[0];
            decimals += after_point;
        } else if (word.at[0] == '.' && !after_point) {
            after_point = true;
        } else {
            break;
        }
    }
    if (word.length > 0) {
        const char letter = take_front(&word, 1).at[0];
        if (!strchr("eEdDqQ", letter) || !parse_integer(word, &exponent))
            return false;
    }
    if (count == 0 || exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return false;
    const Real size = decimal_value(digits, count, sizeof digits, exponent - decimals);
    *number = minus ? -size : size;
    return real_is_finite((rpc_)size);
}
