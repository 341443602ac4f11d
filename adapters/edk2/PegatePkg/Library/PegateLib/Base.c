/* SEC, PEI, SMM and runtime drivers have a serial port, and no pool that a file would fit. */
#include "Phase.h"

#include <Library/BaseLib.h>
#include <Library/SerialPortLib.h>

VOID PegatePrint(CONST CHAR8 *Line)
{
    (VOID) SerialPortWrite((UINT8 *)Line, AsciiStrLen(Line));
}

VOID *PegateAllocate(UINTN Size)
{
    return NULL;
}

VOID PegateFree(VOID *Memory)
{
}
