#include "api/words.h"

#include "base/types.h"

static inline bool parts_words(char letter) {
    return letter == ' ' || letter == '\n' || letter == '\t';
}

int64_t cro_private_count_words(const char *text, int64_t length) {
    int64_t count = length > 0 && !parts_words(text[0]);
    for (int64_t k = 1; k < length; k++)
        count += parts_words(text[k - 1]) > parts_words(text[k]);
    return count;
}

/* The place in the table that has this word's number, or else the free one for it. */
static int32_t *place_of_word(const struct cro_words *words, uint64_t places, const char *word,
                              int64_t length) {
    uint64_t hash = words->seed;
    for (int64_t k = 0; k < length; k++)
        hash = (hash ^ (hash >> 32) ^ (unsigned char)word[k]) * UINT64_C(0x9e3779b97f4a7c15);
    for (hash >>= 32;; hash++) {
        int32_t *place = words->table + (hash & (places - 1));
        if (*place < 0 ||
            (words->start[*place + 1] - words->start[*place] == length + 1 &&
             memcmp(words->spellings + words->start[*place], word, (size_t)length) == 0))
            return place;
    }
}

static void refill_word_table(const struct cro_words *words, uint64_t places, int32_t distinct) {
    FILL_WITH_NONE(words->table, places);
    for (int32_t k = 0; k < distinct; k++)
        *place_of_word(words, places, words->spellings + words->start[k],
                       words->start[k + 1] - words->start[k] - 1) = k;
}

int64_t cro_private_number_words(const char *text, int64_t length, const struct cro_words *words) {
    uint64_t places = 4;
    int32_t count = 0, distinct = 0, line = 0;
    words->start[0] = 0;
    refill_word_table(words, places, 0);
    for (int64_t first = 0, end = 0; first < length; first = ++end) {
        while (end < length && !parts_words(text[end]))
            end++;
        if (end > first) {
            if (2 * (uint64_t)distinct >= places)
                refill_word_table(words, places *= 2, distinct);
            int32_t *place = place_of_word(words, places, text + first, end - first);
            if (*place < 0) {
                char *spelling = words->spellings + words->start[distinct];
                COPY(spelling, text + first, end - first);
                spelling[end - first] = '\n';
                words->start[distinct + 1] = words->start[distinct] + end - first + 1;
                *place = distinct++;
            }
            words->number[count] = *place;
            words->line[count++] = line;
        }
        line += end < length && text[end] == '\n';
    }
    return distinct;
}
