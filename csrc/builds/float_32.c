/* The build for float reals and 32-bit indices. */
#define REAL_32
#include "library.c"
