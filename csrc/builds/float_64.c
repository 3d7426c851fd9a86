/* The build for float reals and 64-bit indices. */
#define REAL_32
#define INTEGER_64
#include "library.c"
