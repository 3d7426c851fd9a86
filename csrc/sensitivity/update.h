/* The vertex for new data, by a few pivots from the kept factors. */
#ifndef CRO_SENSITIVITY_UPDATE_H
#define CRO_SENSITIVITY_UPDATE_H

#include "sensitivity/kept.h"

/* The kept model with another cost or other bounds. */
typedef struct {
    Model model;
    unsigned parts; /* PART_COST and PART_BOUNDS, if they differ from those that the point solves */
    /* With other matrices the kept point is only a guess, and with unrelated ones no help. */
    enum { SAME_MATRICES, NEW_MATRICES, UNRELATED_MATRICES } change;
} NewData;

/* Whether most active rows have changed by over half of their terms, as when a window of data moves
 * on. Pivots from that basis take several times as long as from none. */
INTERNAL bool active_rows_are_unrelated(Run *run, const Kept *kept, const Sparse *rows);

#define PARTS_FOR_UPDATE (ALL_PARTS & ~(unsigned)PART_SET)

/* It prepares those parts if it needs them, so nothing temporary may be in the pool unless they are
 * prepared. The verdict is verified as the full crossover's is, and comes from that if pivots fail.
 * `outdated` gets what the mask becomes if the update is kept. */
INTERNAL Verdict find_updated_vertex(Kept *kept, const NewData *data, unsigned *outdated);
/* Makes that the kept model and point. It cannot fail. */
INTERNAL void keep_updated_vertex(Kept *kept, const NewData *data, const Verdict *verdict,
                                  unsigned outdated);

#endif
