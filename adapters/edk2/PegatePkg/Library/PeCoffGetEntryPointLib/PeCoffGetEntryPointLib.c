/* PeCoffGetEntryPointLib on pegate. The DXE core asks it for the PDB name of untrusted images. */
#include <Library/PegateLib.h>

#include <Library/DebugLib.h>
#include <Library/PeCoffGetEntryPointLib.h>

/* The interface gives no size. A loaded image has the size that its accepted headers state. */
STATIC BOOLEAN OpenLoaded(CONST VOID *Start, pegate_image *Image)
{
    pegate_needs Needs;

    /* Opening reads only the headers. */
    return pegate_open_mapped(Image, Start, MIN(PEGATE_MAX_SIZE, MAX_ADDRESS - (UINTN)Start)) ==
               PEGATE_OK &&
           pegate_load_needs(Image, &Needs) == PEGATE_OK &&
           pegate_open_mapped(Image, Start, Needs.size) == PEGATE_OK;
}

RETURN_STATUS EFIAPI PeCoffLoaderGetEntryPoint(VOID *Pe32Data, VOID **EntryPoint)
{
    pegate_image Image;

    if (!OpenLoaded(Pe32Data, &Image))
        return RETURN_UNSUPPORTED;
    CONST pegate_bytes Code =
        PegateSkip(Image.bytes, PegateLoadedOffset(&Image, Image.entry_point));

    *EntryPoint = (VOID *)Code.data;
    return Code.size != 0 ? RETURN_SUCCESS : RETURN_UNSUPPORTED;
}

UINT16 EFIAPI PeCoffLoaderGetMachineType(VOID *Pe32Data)
{
    pegate_image Image;

    return OpenLoaded(Pe32Data, &Image) ? Image.machine : 0;
}

VOID *EFIAPI PeCoffLoaderGetPdbPointer(VOID *Pe32Data)
{
    pegate_image Image;

    return OpenLoaded(Pe32Data, &Image) ? PegateFindCodeView(&Image).PdbName : NULL;
}

UINT32 EFIAPI PeCoffGetSizeOfHeaders(VOID *Pe32Data)
{
    pegate_image Image;

    return OpenLoaded(Pe32Data, &Image) ? PegateLoadedOffset(&Image, Image.size_of_headers) : 0;
}

/* A bare PE signature is not taken for a start: most have a DOS header before them. */
STATIC BOOLEAN StartsImage(pegate_bytes Bytes)
{
    pegate_image Image;

    return (PegateStartsWith(Bytes, "MZ", 2) || PegateStartsWith(Bytes, "VZ", 2)) &&
           pegate_open_mapped(&Image, Bytes.data, Bytes.size) == PEGATE_OK &&
           PegateKnowsMachine(Image.machine);
}

/* For the report of a crash. */
UINTN EFIAPI PeCoffSearchImageBase(UINTN Address)
{
    UINTN Start = DebugCodeEnabled() ? Address - Address % sizeof(UINT32) : 0;

    while (Start != 0 && !StartsImage((pegate_bytes){ (CONST UINT8 *)Start, Address - Start }))
        Start -= sizeof(UINT32);
    return Start;
}
