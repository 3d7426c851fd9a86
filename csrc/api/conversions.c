#include "api/conversions.h"

#include "base/types.h"

/* Each entry below the diagonal must match the next one above it in the row of its column. */
ipc_ cro_private_lower_triangle(ipc_ n, ipc_ entries, const struct cro_rows *whole,
                                const struct cro_rows *lower, ipc_ *cursor) {
    const ipc_ *start = whole->start, *column = whole->column;
    const rpc_ *value = whole->value;
    ipc_ used = lower->start[0] = 0;
    if (start[0] != 0)
        return -1;
    for (ipc_ i = 0; i < n; i++) {
        if (start[i + 1] < start[i] || start[i + 1] > entries)
            return -1;
        ipc_ e = start[i];
        for (ipc_ last = -1; e < start[i + 1] && column[e] <= i; last = column[e++]) {
            const ipc_ j = column[e];
            if (j <= last)
                return -1;
            const ipc_ mirror = j < i ? cursor[j]++ : e;
            if (mirror == start[j + 1] || column[mirror] != i || value[mirror] != value[e])
                return -1;
            lower->column[used] = j;
            lower->value[used++] = value[e];
        }
        cursor[i] = e;
        lower->start[i + 1] = used;
    }
    for (ipc_ i = 0; i < n; i++)
        if (cursor[i] != start[i + 1])
            return -1;
    return used;
}

ipc_ cro_private_compress(ipc_ rows, ipc_ width, const rpc_ *dense, int lower_only, rpc_ *value,
                          ipc_ *column, ipc_ *start) {
    ipc_ used = start[0] = 0;
    bool symmetric = true;
    for (ipc_ i = 0; i < rows; i++) {
        const rpc_ *line = dense + (ptrdiff_t)i * width;
        for (ipc_ j = 0, end = lower_only ? i + 1 : width; j < end; j++) {
            value[used] = line[j];
            column[used] = j;
            used += line[j] != 0;
        }
        for (ipc_ j = 0; lower_only && j <= i; j++)
            symmetric &= line[j] == dense[(ptrdiff_t)j * width + i];
        start[i + 1] = used;
    }
    return symmetric ? used : -1;
}
