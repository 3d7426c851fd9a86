/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_BASIS_TUNING_H
#define CRO_BASIS_TUNING_H

/* The shortest list of pushes that is made in batches, and the least that a batch must achieve. */
enum { SHORTEST_LIST = 400, SMALLEST_BATCH = 100 };
/* The first few pushes say little about the cost of the rest. */
enum { FEW_PUSHES = 20 };
/* What bringing a vector up to date may cost, and the memory for that. */
enum { SOLVES_ALLOWED = 2, WORK_ALWAYS_ALLOWED = 300, ENTRIES_PER_VARIABLE = 8 };
/* Pushes that touch one entry in DENSE_SHARE waste a solve if they wait for a better pivot. */
enum { DENSE_SHARE = 4, MOST_WAITS = 200 };
/* Blocks of dense pushes. */
enum { GROUP_VECTORS = 12, HISTORY_ENTRIES = 12000000, LINES_IN_PART = 4096 };
/* Vectors that are shorter than the narrowest gap gain little from being told apart. */
enum { SAMPLES = 8, NARROWEST_GAP = 16 };
/* Partial pricing. */
enum { SMALLEST_WINDOW = 2000, WINDOWS = 32 };

#endif
