/* GALAHAD's control struct: its defaults, and what it means to us. */
#ifndef CRO_API_GALAHAD_CONTROLS_H
#define CRO_API_GALAHAD_CONTROLS_H

#include "api/galahad/control_fields.h"
#include "base/run.h"
#include "model/settings.h"

INTERNAL void set_default_controls(struct cro_control_type *control);

/* Fails the run on an unknown solver or a control that makes no sense. */
INTERNAL Settings read_controls(Run *run, const struct cro_control_type *control);

/* Prints one line on a Fortran unit, after the control's prefix. */
INTERNAL void print_line(const struct cro_control_type *control, Int unit, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Whether `length` characters spell the lower-case word, in any case and any locale. */
INTERNAL bool spells(const char *text, size_t length, const char *word);

#endif
