/* libFuzzer: any text is read as an LP file or refused, and what is read names only what exists. */
#include "support.h"
#include "text/lp_file.h"

static int32_t count_lines(const struct cro_lp_file *file, int kind) {
    int32_t count = 0;
    for (int64_t k = 0; k < file->length[kind]; k++)
        count += file->text[kind][k] == '\n';
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *text = calloc(size + 1, 1);
    memcpy(text, bytes, size);
    struct cro_lp_file file;
    cro_private_read_lp(text, (int)(size % 2), 0, &file);
    CHECK(file.status == 0 || (file.status == CRO_BAD_INPUT && file.message[0] != '\0'));
    for (int64_t k = 0; file.status == 0 && k < file.item_count; k++) {
        const struct cro_lp_item item = file.items[k];
        const bool of_row = item.kind == CRO_LP_ROW_LOWER || item.kind == CRO_LP_ROW_UPPER;
        CHECK(!isnan(item.value));
        CHECK(item.kind == CRO_LP_CONSTANT || item.j < count_lines(&file, of_row));
        CHECK(item.kind != CRO_LP_ENTRY || item.i < count_lines(&file, 1));
    }
    cro_private_release_lp(&file);
    free(text);
    return 0;
}
