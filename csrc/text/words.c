#include "text/words.h"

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
static int32_t *place_of_word(const WordTable *table, const char *word, int64_t length) {
    const struct cro_words *words = table->words;
    uint64_t hash = words->seed;
    for (int64_t k = 0; k < length; k++)
        hash = (hash ^ (hash >> 32) ^ (unsigned char)word[k]) * UINT64_C(0x9e3779b97f4a7c15);
    for (hash >>= 32;; hash++) {
        int32_t *place = words->table + (hash & (table->places - 1));
        if (*place < 0 ||
            (words->start[*place + 1] - words->start[*place] == length + 1 &&
             memcmp(words->spellings + words->start[*place], word, (size_t)length) == 0))
            return place;
    }
}

static void refill_word_table(const WordTable *table) {
    const struct cro_words *words = table->words;
    FILL_WITH_NONE(words->table, table->places);
    for (int32_t k = 0; k < table->distinct; k++)
        *place_of_word(table, words->spellings + words->start[k],
                       words->start[k + 1] - words->start[k] - 1) = k;
}

WordTable word_table_create(const struct cro_words *words) {
    const WordTable table = {words, 4, 0};
    words->start[0] = 0;
    refill_word_table(&table);
    return table;
}

int32_t find_word(const WordTable *table, const char *word, int64_t length) {
    return *place_of_word(table, word, length);
}

int32_t number_word(WordTable *table, const char *word, int64_t length) {
    const struct cro_words *words = table->words;
    if (2 * (uint64_t)table->distinct >= table->places) {
        table->places *= 2;
        refill_word_table(table);
    }
    int32_t *place = place_of_word(table, word, length);
    if (*place < 0) {
        char *spelling = words->spellings + words->start[table->distinct];
        COPY(spelling, word, length);
        spelling[length] = '\n';
        words->start[table->distinct + 1] = words->start[table->distinct] + length + 1;
        *place = table->distinct++;
    }
    return *place;
}

int64_t cro_private_number_words(const char *text, int64_t length, const struct cro_words *words) {
    WordTable table = word_table_create(words);
    int32_t count = 0, line = 0;
    for (int64_t first = 0, end = 0; first < length; first = ++end) {
        while (end < length && !parts_words(text[end]))
            end++;
        if (end > first) {
            words->number[count] = number_word(&table, text + first, end - first);
            words->line[count++] = line;
        }
        line += end < length && text[end] == '\n';
    }
    return table.distinct;
}
