/* The checks of the caller's arrays that every call makes. */
#ifndef CRO_API_CHECK_ARGUMENTS_H
#define CRO_API_CHECK_ARGUMENTS_H

#include "api/arguments.h"

/* A name such as "c_l[3]", for entry k of the model. */
typedef struct {
    char text[40];
} EntryName;

INTERNAL EntryName name_entry(const Run *run, Int n, Int k, const char *of_variable,
                              const char *of_row);

/* These fail the run on the first fault, naming the array, the index and the value. */
INTERNAL void check_finite(Run *run, const rpc_ *numbers, Int count, const char *name);
INTERNAL void check_matrices(Run *run, Arguments *arguments);
INTERNAL void check_vectors(Run *run, const Arguments *arguments);
INTERNAL void check_problem(Run *run, Arguments *arguments);
INTERNAL void check_point(Run *run, const Arguments *arguments, Known known);
INTERNAL void check_active_set(Run *run, const Arguments *arguments);

#endif
