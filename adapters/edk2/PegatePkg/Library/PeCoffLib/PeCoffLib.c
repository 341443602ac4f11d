/* PeCoffLib on pegate. MdePkg's PeCoffLib.h states each function's contract. */
#include <Uefi.h>

#include "Source.h"

#include <Library/BaseLib.h>
#include <Library/PeCoffExtraActionLib.h>

typedef PE_COFF_LOADER_IMAGE_CONTEXT CONTEXT;

/* What FixupData holds. The move at runtime is not told its size. */
typedef struct {
    UINT64 Size;
    UINT8 Bytes[];
} SNAPSHOT;

STATIC RETURN_STATUS Fail(CONTEXT *Context, UINT32 ImageError, RETURN_STATUS Status)
{
    Context->ImageError = ImageError;
    return Status;
}

STATIC VOID *MemoryOf(CONST CONTEXT *Context)
{
    return (VOID *)(UINTN)Context->ImageAddress;
}

/* A step that needs the opened file. */
typedef RETURN_STATUS STEP(CONTEXT *Context, CONST pegate_image *Image, CONST pegate_needs *Needs);

STATIC RETURN_STATUS WithFile(CONTEXT *Context, STEP *Step)
{
    RETURN_STATUS Status = RETURN_UNSUPPORTED;
    SOURCE Source;
    pegate_image Image;
    pegate_needs Needs;

    if (Context == NULL)
        return RETURN_INVALID_PARAMETER;
    Context->ImageError = PegateGetSource(Context, &Source)
                              ? PegateOpenProgram(Source.File, &Image, &Needs)
                              : IMAGE_ERROR_IMAGE_READ;
    if (Context->ImageError == IMAGE_ERROR_SUCCESS)
        Status = Step(Context, &Image, &Needs);
    PegateFree(Source.Copy);
    return Status;
}

STATIC RETURN_STATUS DescribeFile(CONTEXT *Context, CONST pegate_image *Image,
                                  CONST pegate_needs *Needs)
{
    pegate_field PeHeader;

    /*
     * Callers also ask about a bare pointer to an image that is already loaded, which cannot be
     * judged as a file. Loading always judges.
     */
    if (Context->ImageRead != PeCoffLoaderImageReadFromMemory && !PegateCheck(Image))
        return Fail(Context, IMAGE_ERROR_UNSUPPORTED, RETURN_UNSUPPORTED);
    Context->PeCoffHeaderOffset =
        pegate_field_read(Image, PEGATE_FIELD_E_LFANEW, &PeHeader) == PEGATE_OK
            ? (UINT32)PeHeader.value
            : 0;
    Context->IsTeImage = Image->format == PEGATE_FORMAT_TE;
    Context->Machine = Image->machine;
    Context->ImageType = Image->subsystem;
    Context->ImageAddress = Needs->preferred_address;
    Context->ImageSize = Needs->size;
    Context->SectionAlignment = Context->IsTeImage ? 0 : Needs->alignment;
    Context->SizeOfHeaders = PegateLoadedOffset(Image, Image->size_of_headers);
    Context->RelocationsStripped = !Needs->movable;
    Context->DestinationAddress = 0;
    Context->DebugDirectoryEntryRva = PegateFindCodeView(Image).EntryRva;
    Context->CodeView = NULL;
    Context->PdbPointer = NULL;
    return RETURN_SUCCESS;
}

RETURN_STATUS EFIAPI PeCoffLoaderGetImageInfo(CONTEXT *ImageContext)
{
    return WithFile(ImageContext, DescribeFile);
}

/* The first resource of the type HII, if the tree can be read that far and the image holds it. */
STATIC PHYSICAL_ADDRESS FindHii(CONST pegate_image *Loaded)
{
    STATIC CONST CHAR16 Type[] = { 'H', 'I', 'I' };
    pegate_resource_iter Iter;
    pegate_resource Resource;
    pegate_bytes Data;

    pegate_resource_begin(&Iter, Loaded);
    while (pegate_resource_next(&Iter, &Resource) == PEGATE_OK)
        if (Resource.type.is_named && Resource.type.name.size == sizeof Type &&
            PegateStartsWith(Resource.type.name, Type, sizeof Type))
            return pegate_rva_read(Loaded, Resource.rva, Resource.size, &Data) == PEGATE_OK
                       ? (UINTN)Data.data
                       : 0;
    return 0;
}

/* A fixup may change what this reads, so it runs again after relocating. */
STATIC BOOLEAN PointIntoImage(CONTEXT *Context)
{
    pegate_image Loaded;
    CONST pegate_status Status =
        pegate_open_mapped(&Loaded, MemoryOf(Context), (UINTN)Context->ImageSize);
    CONST PEGATE_CODEVIEW CodeView = PegateFindCodeView(&Loaded);

    Context->CodeView = CodeView.Record;
    Context->PdbPointer = CodeView.PdbName;
    Context->HiiResourceData = FindHii(&Loaded);
    return PegateSucceeded(Status, Loaded.error_offset);
}

STATIC BOOLEAN SizeSnapshot(CONTEXT *Context)
{
    UINT64 Size;
    CONST pegate_status Status =
        pegate_snapshot_take(MemoryOf(Context), (UINTN)Context->ImageSize, NULL, 0, &Size);

    Context->FixupData = NULL;
    Context->FixupDataSize = sizeof(SNAPSHOT) + (UINTN)Size;
    return Status == PEGATE_ERR_BUFFER_SIZE || PegateSucceeded(Status, 0);
}

/* At the preferred address no fixup changes, and a file that runs in place is not written. */
STATIC pegate_status Map(CONST CONTEXT *Context, CONST pegate_image *Image,
                         CONST pegate_needs *Needs, pegate_load_result *Result)
{
    VOID *Memory = MemoryOf(Context);

    if (Memory == Image->bytes.data)
        return pegate_load_in_place(Memory, MAX(Image->bytes.size, Needs->size),
                                    PEGATE_PROFILE_UEFI, Needs->preferred_address, Result);
    return pegate_load(Image, PEGATE_PROFILE_UEFI, Memory, Needs->size, Needs->preferred_address,
                       Result);
}

STATIC RETURN_STATUS RefuseMemory(CONTEXT *Context, pegate_status Why, UINT32 ImageError)
{
    PegateRefuse(pegate_status_id(Why));
    return Fail(Context, ImageError,
                Why == PEGATE_ERR_BUFFER_SIZE ? RETURN_BUFFER_TOO_SMALL : RETURN_INVALID_PARAMETER);
}

STATIC RETURN_STATUS LoadFile(CONTEXT *Context, CONST pegate_image *Image,
                              CONST pegate_needs *Needs)
{
    CONST PHYSICAL_ADDRESS Address = Context->ImageAddress;
    pegate_load_result Result;

    if (Context->ImageSize < Needs->size)
        return RefuseMemory(Context, PEGATE_ERR_BUFFER_SIZE, IMAGE_ERROR_INVALID_IMAGE_SIZE);
    if (Address == 0)
        return RefuseMemory(Context, PEGATE_ERR_ARGUMENT, IMAGE_ERROR_INVALID_IMAGE_ADDRESS);
    if (!Needs->movable && Address != Needs->preferred_address)
        return RefuseMemory(Context, PEGATE_ERR_ADDRESS_FIXED, IMAGE_ERROR_INVALID_IMAGE_ADDRESS);
    if ((Address & (Needs->alignment - 1)) != 0)
        return RefuseMemory(Context, PEGATE_ERR_ADDRESS_ALIGNMENT,
                            IMAGE_ERROR_INVALID_SECTION_ALIGNMENT);
    if (!PegateAccepted(Map(Context, Image, Needs, &Result), &Result.finding) ||
        !PointIntoImage(Context) || !SizeSnapshot(Context))
        return Fail(Context, IMAGE_ERROR_SECTION_NOT_LOADED, RETURN_LOAD_ERROR);
    Context->EntryPoint = Address + Result.entry_offset;
    return RETURN_SUCCESS;
}

RETURN_STATUS EFIAPI PeCoffLoaderLoadImage(CONTEXT *ImageContext)
{
    return WithFile(ImageContext, LoadFile);
}

STATIC pegate_status TakeSnapshot(CONST CONTEXT *Context)
{
    SNAPSHOT *Snapshot = Context->FixupData;

    if (Snapshot == NULL)
        return PEGATE_OK;
    if (Context->FixupDataSize < sizeof *Snapshot)
        return PEGATE_ERR_BUFFER_SIZE;
    return pegate_snapshot_take(MemoryOf(Context), (UINTN)Context->ImageSize, Snapshot->Bytes,
                                Context->FixupDataSize - sizeof *Snapshot, &Snapshot->Size);
}

RETURN_STATUS EFIAPI PeCoffLoaderRelocateImage(CONTEXT *ImageContext)
{
    CONST PHYSICAL_ADDRESS From = ImageContext->ImageAddress;
    CONST PHYSICAL_ADDRESS To =
        ImageContext->DestinationAddress != 0 ? ImageContext->DestinationAddress : From;
    pegate_status Status =
        pegate_rebase(MemoryOf(ImageContext), (UINTN)ImageContext->ImageSize, To);

    if (Status == PEGATE_OK)
        Status = TakeSnapshot(ImageContext);
    if (!PegateSucceeded(Status, 0) || !PointIntoImage(ImageContext))
        return Fail(ImageContext, IMAGE_ERROR_FAILED_RELOCATION, RETURN_LOAD_ERROR);
    ImageContext->ImageError = IMAGE_ERROR_SUCCESS;
    ImageContext->EntryPoint += To - From;
    PeCoffLoaderRelocateImageExtraAction(ImageContext);
    return RETURN_SUCCESS;
}

/*
 * An operating system maps a runtime driver at any page, but pegate moves an image only to a
 * multiple of its SectionAlignment. So the loaded header is made to ask for no more than a page.
 */
STATIC pegate_status AskOnlyForPages(UINT8 *Memory, UINTN Size)
{
    pegate_image Loaded;
    pegate_field Alignment;
    CONST pegate_status Status = pegate_open_mapped(&Loaded, Memory, Size);

    if (pegate_field_read(&Loaded, PEGATE_FIELD_SECTION_ALIGNMENT, &Alignment) == PEGATE_OK &&
        Alignment.value > EFI_PAGE_SIZE)
        WriteUnaligned32((UINT32 *)&Memory[Alignment.offset], EFI_PAGE_SIZE);
    return Status;
}

VOID EFIAPI PeCoffLoaderRelocateImageForRuntime(PHYSICAL_ADDRESS ImageBase,
                                                PHYSICAL_ADDRESS VirtImageBase, UINTN ImageSize,
                                                VOID *RelocationData)
{
    CONST SNAPSHOT *Snapshot = RelocationData;
    VOID *Memory = (VOID *)(UINTN)ImageBase;

    if (Snapshot == NULL || Memory == NULL || VirtImageBase == 0)
        return;
    pegate_status Status = AskOnlyForPages(Memory, ImageSize);

    if (Status == PEGATE_OK)
        Status = pegate_rebase_running(Memory, ImageSize, VirtImageBase,
                                       (pegate_bytes){ Snapshot->Bytes, (UINTN)Snapshot->Size });
    /* The interface has no result. The driver stays as it was. */
    if (Status != PEGATE_OK)
        PegateRefuse(pegate_status_id(Status));
}

RETURN_STATUS EFIAPI PeCoffLoaderUnloadImage(CONTEXT *ImageContext)
{
    PeCoffLoaderUnloadImageExtraAction(ImageContext);
    return RETURN_SUCCESS;
}
