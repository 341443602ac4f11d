/* Boot services have a pool and, once its drivers have started, a console. */
#include <Uefi.h>

#include "Phase.h"

#include <Library/BaseLib.h>
#include <Library/MemoryAllocationLib.h>
#include <Library/SerialPortLib.h>
#include <Library/UefiBootServicesTableLib.h>

VOID PegatePrint(CONST CHAR8 *Line)
{
    CHAR16 Wide[PEGATE_LINE_SIZE];

    if (gST == NULL || gST->ConOut == NULL ||
        EFI_ERROR(AsciiStrToUnicodeStrS(Line, Wide, ARRAY_SIZE(Wide))) ||
        EFI_ERROR(gST->ConOut->OutputString(gST->ConOut, Wide)))
        (VOID) SerialPortWrite((UINT8 *)Line, AsciiStrLen(Line));
}

VOID *PegateAllocate(UINTN Size)
{
    return AllocatePool(Size);
}

VOID PegateFree(VOID *Memory)
{
    if (Memory != NULL)
        FreePool(Memory);
}
