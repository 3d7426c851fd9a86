/* The build for double reals and 32-bit indices. */
#include "library.c"
