/* What Base.c and Dxe.c each define, beside PegateAllocate and PegateFree. */
#ifndef PEGATE_PHASE_H
#define PEGATE_PHASE_H

#include <Library/PegateLib.h>

#define PEGATE_LINE_SIZE 128

/* Shows a line of at most PEGATE_LINE_SIZE bytes, in release builds too. */
VOID PegatePrint(CONST CHAR8 *Line);

#endif
