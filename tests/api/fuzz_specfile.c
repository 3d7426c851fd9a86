/* libFuzzer: any bytes as a specification file leave valid controls. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char path[] = "/tmp/cro-fuzz-XXXXXX";
    const int file = mkstemp(path);
    CHECK(file >= 0 && write(file, bytes, size) == (ssize_t)size && close(file) == 0);
    void *data;
    struct cro_control_type control;
    struct cro_inform_type inform;
    ipc_ status;
    cro_initialize(&data, &control, &status);
    cro_read_specfile(&control, path);
    CHECK(unlink(path) == 0 && memchr(control.prefix, 0, sizeof control.prefix));

    Case p;
    plant_case(&p, size);
    const Solution given = p.at;
    if (reduce(&data, &control, &inform, &p) != 0)
        CHECK(same_bytes(&p.at, &given, sizeof given));
    else if (!control.refine_solution)
        check_reduction(&p, &given, ACCURACY);
    cro_terminate(&data, &control, &inform);
    return 0;
}
