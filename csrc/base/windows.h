/* The few functions of kernel32 that we call. <windows.h> would define hundreds of common words as
 * macros. */
#ifndef CRO_BASE_WINDOWS_H
#define CRO_BASE_WINDOWS_H

#include <stdint.h>

#define KERNEL32 __declspec(dllimport)

KERNEL32 int __stdcall QueryPerformanceCounter(int64_t *ticks);
KERNEL32 int __stdcall QueryPerformanceFrequency(int64_t *ticks_per_second);
KERNEL32 void *__stdcall GetCurrentThread(void);
KERNEL32 int __stdcall GetThreadTimes(void *thread, uint64_t *created, uint64_t *ended,
                                      uint64_t *in_kernel, uint64_t *in_user);

#endif
