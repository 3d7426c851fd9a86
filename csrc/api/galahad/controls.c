#include "api/galahad/controls.h"

#include <stdarg.h>
#include <stdio.h>

static void store_number(const Field *field, void *record, Real number) {
    void *place = (char *)record + field->offset;
    if (field->kind == FIELD_FLAG)
        *(bool *)place = number != 0;
    else if (field->kind == FIELD_INTEGER)
        *(ipc_ *)place = (ipc_)number;
    else if (field->kind == FIELD_LONG)
        *(int64_t *)place = (int64_t)number;
    else
        *(rpc_ *)place = (rpc_)number;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the structs are nested */
static void set_defaults(const Field *field, void *record) {
    for (; field->name; field++) {
        char *place = (char *)record + field->offset;
        if (field->kind == FIELD_NESTED)
            set_defaults(field->nested, place);
        else if (field->kind == FIELD_TEXT)
            memcpy(place, field->text, strlen(field->text) + 1);
        else if (field->epsilon_power == 0)
            store_number(field, record, (Real)field->number);
        else
            store_number(field, record,
                         (Real)field->number * (Real)pow(DATA_EPSILON, field->epsilon_power));
    }
}

void set_default_controls(struct cro_control_type *control) {
    memset(control, 0, sizeof *control);
    set_defaults(control_fields(), control);
    control->sbls_control.sls_control.ordering = 3; /* GALAHAD's one exception */
}

bool spells(const char *text, size_t length, const char *word) {
    for (size_t k = 0; k < length; k++) {
        const int letter = text[k] >= 'A' && text[k] <= 'Z' ? text[k] - 'A' + 'a' : text[k];
        if (word[k] == '\0' || letter != word[k])
            return false;
    }
    return word[length] == '\0';
}

/* A Fortran string may fill its array, and may be padded with blanks. */
static size_t trimmed_length(const char *text, size_t size) {
    const char *end = memchr(text, '\0', size);
    size_t length = end ? (size_t)(end - text) : size;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

static void check_solver(Run *run, const char *field, const char *name, size_t size,
                         const char *const *known) {
    const size_t length = trimmed_length(name, size);
    for (; *known; known++)
        if (spells(name, length, *known))
            return;
    run_fail(run, CRO_UNKNOWN_SOLVER, "control.%s = \"%.*s\" names no known solver", field,
             (int)length, name);
}

Settings read_controls(Run *run, const struct cro_control_type *control) {
    static const char *const symmetric[] = {
        "slblt", "sytr",    "sils",        "ma27",   "ma57", "ma77", "ma86", "ma97", "ssids",
        "mumps", "pardiso", "mkl_pardiso", "pastix", "wsmp", "ma87", "potr", "pbtr", NULL};
    static const char *const unsymmetric[] = {"gls", "getr", "ma28", "ma33", "ma48", NULL};
    check_solver(run, "symmetric_linear_solver", control->symmetric_linear_solver,
                 sizeof control->symmetric_linear_solver, symmetric);
    check_solver(run, "unsymmetric_linear_solver", control->unsymmetric_linear_solver,
                 sizeof control->unsymmetric_linear_solver, unsymmetric);
    if (!(control->infinity > 0))
        run_fail(run, CRO_BAD_INPUT, "control.infinity = %g is not positive",
                 (double)control->infinity);
    if (!(control->feasibility_tolerance >= 0))
        run_fail(run, CRO_BAD_INPUT, "control.feasibility_tolerance = %g is not zero or more",
                 (double)control->feasibility_tolerance);

    Settings settings = default_settings();
    settings.max_updates = control->max_schur_complement;
    settings.pivot_threshold = real_clamp(control->uls_control.relative_pivot_tolerance, 0, 1);
    /* Beyond this, constraints would be called dependent that are plainly not. */
    settings.rank_tolerance =
        real_clamp(control->uls_control.absolute_pivot_tolerance, 0, 50 * RANK_TOLERANCE);
    settings.dense_share =
        (double)real_clamp(control->uls_control.switch_to_full_code_density, (Real)0.05, 2);
    settings.refinements = int_max(0, control->ir_control.itref_max);
    settings.acceptable_error =
        real_max(control->ir_control.acceptable_residual_relative / 10, (Real)EPSILON);
    return settings;
}

void print_line(const struct cro_control_type *control, Int unit, const char *format, ...) {
    enum { STANDARD_OUTPUT_UNIT = 6 };
    if (unit <= 0)
        return;
    const char *prefix = control->prefix;
    size_t length = trimmed_length(prefix, sizeof control->prefix);
    if (length >= 2 && (prefix[0] == '"' || prefix[0] == '\'') && prefix[length - 1] == prefix[0]) {
        prefix++;
        length -= 2;
    }
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    FILE *stream = unit == STANDARD_OUTPUT_UNIT ? stdout : stderr;
    (void)fprintf(stream, "%.*s%s\n", (int)length, prefix, line);
    (void)fflush(stream);
}
