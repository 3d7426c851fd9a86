/* The page's problem with Fortran indexing. */
#include "page_test.h"

int main(void) {
    test_page_problem(true);
    return 0;
}
