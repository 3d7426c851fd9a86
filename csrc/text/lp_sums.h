/* The sums in an LP file: the objective, and each side of a row or a bound. */
#ifndef CRO_TEXT_LP_SUMS_H
#define CRO_TEXT_LP_SUMS_H

#include "text/lp_reader.h"

typedef enum {
    SUM_OPEN,      /* goes on as far as it can */
    SUM_IN_LINE,   /* ends with the line of its first term, or where another bound starts */
    SUM_OF_NUMBERS /* likewise, and before any variable */
} SumExtent;

typedef struct {
    double constant;
    int constants, variables; /* how many terms of each kind */
    /* The variable that the first term starts with, or NONE; its line; and whether it has no
     * factor. */
    int32_t first, line;
    bool bare;
} Sum;

/* Records its variables' terms times the factor: as costs, or else as entries of the next row. The
 * constant is times the factor too. */
INTERNAL Sum lp_take_sum(LpReader *reader, double factor, SumExtent extent);

#endif
