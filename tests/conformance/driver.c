/* Calls cro_crossover_solution in the library named on the command line, through the plain C ABI.
 * run.py feeds it one case as words on standard input, and reads the line that starts with RESULT.
 */
#include "galahad_cro.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(name, flags) LoadLibraryA(name)
#define dlsym(library, name) (void *)GetProcAddress(library, name)
#define dlerror() "the library could not be loaded"
#else
#include <dlfcn.h>
#endif

static double read_number(void) {
    char word[64];
    if (scanf("%63s", word) != 1)
        exit(2);
    return strtod(word, NULL);
}

typedef struct {
    int length;
    double *reals;
    int *integers;
} Array;

/* An empty array is passed as NULL. */
static Array read_array(bool of_integers) {
    Array array = {(int)read_number(), NULL, NULL};
    if (array.length == 0)
        return array;
    array.reals = calloc((size_t)array.length, sizeof(double));
    array.integers = calloc((size_t)array.length, sizeof(int));
    if (!array.reals || !array.integers)
        exit(2);
    for (int k = 0; k < array.length; k++) {
        array.reals[k] = read_number();
        array.integers[k] = of_integers ? (int)array.reals[k] : 0;
    }
    return array;
}

static void read_name(char name[31]) {
    char word[31];
    if (scanf("%30s", word) != 1)
        exit(2);
    if (strcmp(word, "-") != 0) /* padded, as Fortran wants it */
        (void)snprintf(name, 31, "%-30s", word);
}

static void read_controls(struct cro_control_type *control) {
    control->f_indexing = read_number() != 0;
    control->check_io = read_number() != 0;
    control->refine_solution = read_number() != 0;
    control->infinity = read_number();
    read_name(control->symmetric_linear_solver);
    read_name(control->unsymmetric_linear_solver);
}

int main(int argc, char **argv) {
    enum {
        H_VAL,
        A_VAL,
        G,
        C_L,
        C_U,
        X_L,
        X_U,
        X,
        C,
        Y,
        Z,
        X_STAT,
        C_STAT,
        H_COL,
        H_PTR,
        A_COL,
        A_PTR,
        ARRAYS
    };
    void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library) {
        (void)fprintf(stderr, "%s\n", argc == 2 ? dlerror() : "usage: driver LIBRARY");
        return 2;
    }
    __typeof__(cro_initialize) *initialize = dlsym(library, "cro_initialize");
    __typeof__(cro_crossover_solution) *cross = dlsym(library, "cro_crossover_solution");
    if (!initialize || !cross)
        return 2;

    static struct cro_control_type control;
    static struct cro_inform_type inform;
    static Array a[ARRAYS];
    void *data;
    int status;
    initialize(&data, &control, &status);
    read_controls(&control);
    const int m_equal = (int)read_number();
    for (int k = 0; k < ARRAYS; k++)
        a[k] = read_array(k >= X_STAT);
    cross(&data, &control, &inform, a[G].length, a[C].length, m_equal, a[H_VAL].length,
          a[H_VAL].reals, a[H_COL].integers, a[H_PTR].integers, a[A_VAL].length, a[A_VAL].reals,
          a[A_COL].integers, a[A_PTR].integers, a[G].reals, a[C_L].reals, a[C_U].reals,
          a[X_L].reals, a[X_U].reals, a[X].reals, a[C].reals, a[Y].reals, a[Z].reals,
          a[X_STAT].integers, a[C_STAT].integers);

    printf("\nRESULT %d %d", inform.status, inform.dependent);
    for (int k = X; k <= C_STAT; k++)
        for (int e = 0; e < a[k].length; e++)
            printf(" %.17g", k >= X_STAT ? a[k].integers[e] : a[k].reals[e]);
    printf("\n");
    return 0;
}
