/* The build for quad reals and 32-bit indices. */
#ifdef __SIZEOF_FLOAT128__
#define REAL_128
#include "library.c"
#else
typedef int no_quad_build; /* C allows no empty file */
#endif
