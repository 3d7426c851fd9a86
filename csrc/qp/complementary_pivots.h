/* One step of the active-set method, as a chain of complementary pivots.
 *
 * The goal is an unknown outside its bounds. Its complement, the driver, moves it towards them.
 * When a protected unknown blocks, the driver takes its place in the basis and its complement
 * drives on. The chain ends when either unknown of the goal's pair leaves, and the basis is
 * complementary again. Convexity makes the goal approach its bound all the way. */
#ifndef CRO_QP_COMPLEMENTARY_PIVOTS_H
#define CRO_QP_COMPLEMENTARY_PIVOTS_H

#include "qp/phase.h"

typedef enum { DRIVE_DONE, DRIVE_STUCK, DRIVE_BROKE_BASIS } DriveOutcome;

/* Brings an unknown of the repaired side to its bound, from a complementary basis to another. For
 * the multiplier of a superbasic variable that is zero already, it frees or bounds or pins the
 * variable. */
INTERNAL DriveOutcome drive_to_bound(ActiveSet *phase, Int unknown);

#endif
