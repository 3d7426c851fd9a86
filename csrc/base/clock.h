/* Seconds from an arbitrary origin. */
#ifndef CRO_BASE_CLOCK_H
#define CRO_BASE_CLOCK_H

#include "base/types.h"

INTERNAL double elapsed_clock(void);
/* Of the calling thread where the platform can tell, otherwise of the process. */
INTERNAL double cpu_clock(void);

#endif
