/* Runs the EDK2 adapter as the DXE core would: it verifies, measures, loads and moves a file. */
#include "host.h"

#include <Library/PeCoffGetEntryPointLib/PeCoffGetEntryPointLib.c>
#include <Library/PeCoffLib/PeCoffLib.c>
#include <Library/PeCoffLib/Source.c>
#include <Library/PegateLib/PegateLib.c>

#include "edk2_services.h"

#include "edk2_measured_boot.h"
#include "edk2_secure_boot.h"

/* The DXE core's callback says where its file is. Any other only copies. */
STATIC RETURN_STATUS EFIAPI ReadKnownFile(VOID *File, UINTN Offset, UINTN *Size, VOID *Buffer)
{
    return PegateImageRead(*(pegate_bytes *)File, Offset, Size, Buffer);
}

STATIC RETURN_STATUS EFIAPI ReadOtherFile(VOID *File, UINTN Offset, UINTN *Size, VOID *Buffer)
{
    return Offset == PEGATE_WHERE_IS_THE_FILE ? RETURN_SUCCESS
                                              : ReadKnownFile(File, Offset, Size, Buffer);
}

STATIC BOOLEAN EFIAPI HashBytes(VOID *Context, CONST VOID *Data, UINTN Size)
{
    host_read(Data, Size);
    return TRUE;
}

STATIC BOOLEAN LiesInImage(CONST CONTEXT *Context, UINT64 Address)
{
    return Address - Context->ImageAddress < Context->ImageSize;
}

STATIC VOID RunLoaded(CONTEXT *Context)
{
    VOID *Entry;

    Context->FixupData = host_allocate(Context->FixupDataSize, 8);
    if (!RETURN_ERROR(PeCoffLoaderRelocateImage(Context))) {
        REQUIRE(LiesInImage(Context, Context->EntryPoint));
        REQUIRE(Context->CodeView == NULL || LiesInImage(Context, (UINTN)Context->CodeView));
        REQUIRE(Context->HiiResourceData == 0 || LiesInImage(Context, Context->HiiResourceData));
        REQUIRE(PeCoffLoaderGetEntryPoint(MemoryOf(Context), &Entry) == RETURN_SUCCESS &&
                (UINTN)Entry == Context->EntryPoint);
        REQUIRE(PeCoffLoaderGetPdbPointer(MemoryOf(Context)) == Context->PdbPointer);
        REQUIRE(PeCoffGetSizeOfHeaders(MemoryOf(Context)) <= Context->ImageSize);
        PeCoffLoaderRelocateImageForRuntime(Context->ImageAddress, SIZE_1GB + EFI_PAGE_SIZE,
                                            Context->ImageSize, Context->FixupData);
    }
    host_free(Context->FixupData);
}

void fuzz_loader(unsigned char *file, unsigned long size)
{
    pegate_bytes File = { file, size };
    CONTEXT Context = { .Handle = &File,
                        .ImageRead = host_once_in(4) ? ReadOtherFile : ReadKnownFile };
    pegate_image Image;

    if (PegateOpenToHash(File, &Image))
        REQUIRE(PegateHash(&Image, HashBytes, NULL));
    Verify(File);
    Enrol(File);
    Measure(File);
    mRefusals = 0;
    if (RETURN_ERROR(PeCoffLoaderGetImageInfo(&Context))) {
        REQUIRE(mRefusals != 0 && Context.ImageError != IMAGE_ERROR_SUCCESS);
        return;
    }
    VOID *Memory = host_allocate(Context.ImageSize, MAX(Context.SectionAlignment, 1));

    Context.ImageAddress = (UINTN)Memory;
    if (!RETURN_ERROR(PeCoffLoaderLoadImage(&Context)))
        RunLoaded(&Context);
    host_free(Memory);
}
