/* libFuzzer: any bytes are numbered within the stated room, and each number spells its word. */
#include "support.h"
#include "text/words.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *text = (const char *)bytes;
    const size_t count = (size_t)cro_private_count_words(text, (int64_t)size);
    const struct cro_words words = {.number = malloc(count * sizeof(int32_t)),
                                    .line = malloc(count * sizeof(int32_t)),
                                    .spellings = malloc(size + 1),
                                    .start = malloc((count + 1) * sizeof(int64_t)),
                                    .table = malloc((4 * count + 4) * sizeof(int32_t))};
    const int64_t distinct = cro_private_number_words(text, (int64_t)size, &words);
    for (size_t k = 0; k < count; k++) {
        CHECK(words.number[k] < distinct);
        const int64_t *start = words.start + words.number[k];
        const size_t length = (size_t)(start[1] - start[0] - 1);
        while (*text == ' ' || *text == '\t' || *text == '\n')
            text++;
        CHECK(same_bytes(text, words.spellings + start[0], length));
        text += length;
    }
    free(words.number);
    free(words.line);
    free(words.spellings);
    free(words.start);
    free(words.table);
    return 0;
}
