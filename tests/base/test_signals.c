/* Helper threads leave the process's signals to its own threads. */
#include "foundation.c"

#include "internal.h"

#ifdef _WIN32
int main(void) {
    return 0; /* it has no signal masks */
}
#else

static bool blocks_interrupts(void) {
    sigset_t mask;
    CHECK(pthread_sigmask(SIG_SETMASK, NULL, &mask) == 0);
    return sigismember(&mask, SIGINT) == 1;
}

static THREAD_ROUTINE note_mask(void *blocks) {
    *(bool *)blocks = blocks_interrupts();
    return NULL;
}

int main(void) {
    sigset_t none;
    CHECK(sigemptyset(&none) == 0 && pthread_sigmask(SIG_SETMASK, &none, NULL) == 0);
    Thread thread;
    bool helper_blocks = false;
    CHECK(thread_start(&thread, note_mask, &helper_blocks));
    thread_join(thread);
    CHECK(helper_blocks && !blocks_interrupts());
    return 0;
}

#endif
