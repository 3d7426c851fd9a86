/* The few functions of kernel32 that we call. <windows.h> would define hundreds of common words as
 * macros. */
#ifndef CRO_BASE_WINDOWS_H
#define CRO_BASE_WINDOWS_H

#include <stddef.h>
#include <stdint.h>

#define KERNEL32 __declspec(dllimport)

KERNEL32 int __stdcall QueryPerformanceCounter(int64_t *ticks);
KERNEL32 int __stdcall QueryPerformanceFrequency(int64_t *ticks_per_second);
KERNEL32 void *__stdcall GetCurrentThread(void);
KERNEL32 int __stdcall GetThreadTimes(void *thread, uint64_t *created, uint64_t *ended,
                                      uint64_t *in_kernel, uint64_t *in_user);

KERNEL32 void *__stdcall CreateThread(void *security, size_t stack,
                                      unsigned long(__stdcall *start)(void *), void *argument,
                                      unsigned long flags, unsigned long *id);
KERNEL32 unsigned long __stdcall WaitForSingleObject(void *object, unsigned long milliseconds);
KERNEL32 int __stdcall CloseHandle(void *object);
KERNEL32 int __stdcall SwitchToThread(void);
/* A lock or a condition is one pointer, NULL at first. */
KERNEL32 void __stdcall AcquireSRWLockExclusive(void **lock);
KERNEL32 void __stdcall ReleaseSRWLockExclusive(void **lock);
KERNEL32 int __stdcall SleepConditionVariableSRW(void **condition, void **lock,
                                                 unsigned long milliseconds, unsigned long flags);
KERNEL32 void __stdcall WakeAllConditionVariable(void **condition);

#endif
