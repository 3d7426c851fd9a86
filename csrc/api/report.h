/* The option and result structs of cro_vertex.h, which may be shorter or longer than ours. */
#ifndef CRO_API_REPORT_H
#define CRO_API_REPORT_H

#include "cro_vertex.h"
#include "model/verdict.h"

/* Copies a struct that starts with its size into one of ours, and zeroes the rest. NULL is all
 * zero. Fails the run if it sets a member that ours lacks. */
INTERNAL void adopt_struct(Run *run, const char *name, const void *given, void *copy, size_t size);

/* Copies the options, which may be NULL, and puts their limits and callback in force. `copy` must
 * outlive the run. */
INTERNAL void adopt_options(Run *run, const struct cro_vertex_options *given,
                            struct cro_vertex_options *copy);

INTERNAL void describe_start(double objective, Errors errors, struct cro_vertex_result *result);
INTERNAL void describe_end(const Model *model, const Point *point, const Accuracy *accuracy,
                           struct cro_vertex_result *result);
/* Adds the finished run's status, counts and times, and copies as much as `to` has room for. */
INTERNAL void deliver_result(const Run *run, struct cro_vertex_result *result,
                             struct cro_vertex_result *to);

#endif
