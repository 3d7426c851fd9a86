/* The page's problem with C indexing. */
#include "page_test.h"

int main(void) {
    test_page_problem(false);
    return 0;
}
