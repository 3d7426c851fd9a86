/* One library holds all six builds. These macros send each call to the one that
 * galahad_precision.h selected: cro_initialize becomes cro_initialize_s_64, and so on. */
#ifndef GALAHAD_CFUNCTIONS_H
#define GALAHAD_CFUNCTIONS_H

#include "galahad_precision.h"

#if defined(REAL_32) && defined(INTEGER_64)
#define CRO_SYMBOL(name) name##_s_64
#elif defined(REAL_32)
#define CRO_SYMBOL(name) name##_s
#elif defined(REAL_128) && defined(INTEGER_64)
#define CRO_SYMBOL(name) name##_q_64
#elif defined(REAL_128)
#define CRO_SYMBOL(name) name##_q
#elif defined(INTEGER_64)
#define CRO_SYMBOL(name) name##_64
#else
#define CRO_SYMBOL(name) name
#endif

#define cro_initialize CRO_SYMBOL(cro_initialize)
#define cro_read_specfile CRO_SYMBOL(cro_read_specfile)
#define cro_crossover_solution CRO_SYMBOL(cro_crossover_solution)
#define cro_terminate CRO_SYMBOL(cro_terminate)
#define cro_last_message CRO_SYMBOL(cro_last_message)
#define cro_find_vertex CRO_SYMBOL(cro_find_vertex)

/* The library's own build defines this to export the functions. */
#ifndef CRO_API
#define CRO_API
#endif

#endif
