/* The real and integer types of a build. Define REAL_32 (or SINGLE) or REAL_128, and INTEGER_64,
 * before including any of these headers; with none, the types are double and int. */
#ifndef GALAHAD_PRECISION_H
#define GALAHAD_PRECISION_H

#include <inttypes.h>
#include <stdint.h>

#if defined(SINGLE) && !defined(REAL_32)
#define REAL_32
#endif

typedef float spc_;
typedef float real_sp_;

#if defined(REAL_32)
typedef float rpc_;
#elif defined(REAL_128)
__extension__ typedef __float128 rpc_;
#else
typedef double rpc_;
#endif

/* i_ipc_ and d_ipc_ are the printf conversions of ipc_, as in printf("%" d_ipc_, n). */
#ifdef INTEGER_64
typedef int64_t ipc_;
#define i_ipc_ PRIi64
#define d_ipc_ PRId64
#else
typedef int ipc_;
#define i_ipc_ "i"
#define d_ipc_ "d"
#endif

#endif
