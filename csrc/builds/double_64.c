/* The build for double reals and 64-bit indices. */
#define INTEGER_64
#include "library.c"
