/* The verdicts "infeasible" and "unbounded", as the caller gets them. */
#ifndef CRO_API_NO_SOLUTION_H
#define CRO_API_NO_SOLUTION_H

#include "api/arguments.h"
#include "cro_vertex.h"
#include "model/verdict.h"

/* Stores the proof where the options ask for it, and fails the run with a message that tells of it.
 */
INTERNAL _Noreturn void report_no_solution(Run *run, const Arguments *arguments, const Model *model,
                                           const Verdict *verdict,
                                           const struct cro_vertex_options *options);

#endif
