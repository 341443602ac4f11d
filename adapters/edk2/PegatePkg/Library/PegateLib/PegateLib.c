/* Refusing, opening and hashing, as each part of the adapter does them. */
#include <Uefi.h>

#include "Phase.h"

#include <Library/PrintLib.h>

VOID PegateRefuse(CONST CHAR8 *Words)
{
    CHAR8 Line[PEGATE_LINE_SIZE];

    AsciiSPrint(Line, sizeof Line, "pegate: refused: %a\n", Words);
    PegatePrint(Line);
}

STATIC VOID RefuseAt(CONST CHAR8 *Id, UINT32 Offset)
{
    CHAR8 Words[PEGATE_LINE_SIZE];

    AsciiSPrint(Words, sizeof Words, "%a at 0x%x", Id, Offset);
    PegateRefuse(Words);
}

BOOLEAN PegateSucceeded(pegate_status Status, UINT32 Offset)
{
    if (Status != PEGATE_OK)
        RefuseAt(pegate_status_id(Status), Offset);
    return Status == PEGATE_OK;
}

BOOLEAN PegateAccepted(pegate_status Status, CONST pegate_finding *Finding)
{
    if (Status != PEGATE_ERR_REJECTED)
        return PegateSucceeded(Status, 0);
    RefuseAt(pegate_rule_id(Finding->rule), Finding->offset);
    return FALSE;
}

/* EBC is interpreted. A 32-bit PEI phase loads the core of a 64-bit DXE phase. */
BOOLEAN PegateKnowsMachine(UINT16 Machine)
{
    return EFI_IMAGE_MACHINE_TYPE_SUPPORTED(Machine) || Machine == EFI_IMAGE_MACHINE_EBC ||
           (sizeof(UINTN) == sizeof(UINT32) && EFI_IMAGE_MACHINE_CROSS_TYPE_SUPPORTED(Machine));
}

STATIC BOOLEAN Open(pegate_bytes File, pegate_image *Image)
{
    CONST pegate_status Status = pegate_open_image(Image, File.data, File.size);

    return PegateSucceeded(Status, Image->error_offset);
}

STATIC UINT32 RefuseWith(UINT32 ImageError, CONST CHAR8 *Words)
{
    PegateRefuse(Words);
    return ImageError;
}

UINT32 PegateOpenProgram(pegate_bytes File, pegate_image *Image, pegate_needs *Needs)
{
    if (!Open(File, Image) || !PegateSucceeded(pegate_load_needs(Image, Needs), 0))
        return IMAGE_ERROR_INVALID_PE_HEADER_SIGNATURE;
    if (!PegateKnowsMachine(Image->machine))
        return RefuseWith(IMAGE_ERROR_INVALID_MACHINE_TYPE, "it is for another machine");
    /* Any other is read as Windows reads it, which can load bytes that are not hashed. */
    if (Image->subsystem < PEGATE_SUBSYSTEM_EFI_APPLICATION ||
        Image->subsystem > PEGATE_SUBSYSTEM_EFI_ROM)
        return RefuseWith(IMAGE_ERROR_INVALID_SUBSYSTEM, "its subsystem is not EFI");
    if (Needs->size > PEGATE_MAX_SIZE)
        return RefuseWith(IMAGE_ERROR_INVALID_IMAGE_SIZE, "it needs more than 512 MiB");
    if (Needs->alignment > PEGATE_MAX_ALIGNMENT)
        return RefuseWith(IMAGE_ERROR_INVALID_SECTION_ALIGNMENT, "its alignment is above 2 MiB");
    return IMAGE_ERROR_SUCCESS;
}

BOOLEAN PegateCheck(CONST pegate_image *Image)
{
    pegate_finding Finding;

    return PegateAccepted(pegate_check(Image, PEGATE_PROFILE_UEFI, &Finding), &Finding);
}

BOOLEAN PegateHash(CONST pegate_image *Image, PEGATE_HASH_UPDATE Update, VOID *Context)
{
    pegate_digest_iter Iter;
    pegate_digest_range Range;

    pegate_digest_begin(&Iter, Image, 0);
    while (pegate_digest_next(&Iter, &Range) == PEGATE_OK)
        if (!Update(Context, Range.bytes.data, Range.bytes.size))
            return FALSE;
    return Iter.walk.status == PEGATE_END ||
           PegateSucceeded(Iter.walk.status, Iter.walk.error_offset);
}

STATIC BOOLEAN EFIAPI HashNothing(VOID *Context, CONST VOID *Data, UINTN Size)
{
    return TRUE;
}

/* The dry run is for HashLib, which cannot abandon a hash that it has started. */
BOOLEAN PegateOpenToHash(pegate_bytes File, pegate_image *Image)
{
    pegate_finding Finding;

    return Open(File, Image) && PegateAccepted(pegate_check_data(Image, &Finding), &Finding) &&
           PegateHash(Image, HashNothing, NULL);
}

UINT32 PegateLoadedOffset(CONST pegate_image *Image, UINT32 Rva)
{
    pegate_field Stripped;

    if (pegate_field_read(Image, PEGATE_FIELD_STRIPPED_SIZE, &Stripped) != PEGATE_OK)
        return Rva;
    return Rva - ((UINT32)Stripped.value - (UINT32)sizeof(EFI_TE_IMAGE_HEADER));
}

pegate_bytes PegateSkip(pegate_bytes Bytes, UINTN Count)
{
    if (Count >= Bytes.size)
        return (pegate_bytes){ NULL, 0 };
    return (pegate_bytes){ &Bytes.data[Count], Bytes.size - Count };
}

BOOLEAN PegateStartsWith(pegate_bytes Bytes, CONST VOID *Start, UINTN Size)
{
    return Bytes.size >= Size && CompareMem(Bytes.data, Start, Size) == 0;
}

/* Not pdb_path: callers need the NUL, and MTOC, the record of images converted from Mach-O. */
STATIC CHAR8 *PdbNameOf(CONST pegate_debug *Entry)
{
    UINTN Start;

    if (PegateStartsWith(Entry->data, "MTOC", 4))
        Start = sizeof(EFI_IMAGE_DEBUG_CODEVIEW_MTOC_ENTRY);
    else if (PegateStartsWith(Entry->data, "RSDS", 4))
        Start = sizeof(EFI_IMAGE_DEBUG_CODEVIEW_RSDS_ENTRY);
    else if (PegateStartsWith(Entry->data, "NB10", 4))
        Start = sizeof(EFI_IMAGE_DEBUG_CODEVIEW_NB10_ENTRY);
    else
        return NULL;
    CONST pegate_bytes Name = PegateSkip(Entry->data, Start);

    return Name.size != 0 && ScanMem8(Name.data, Name.size, 0) != NULL ? (CHAR8 *)Name.data : NULL;
}

PEGATE_CODEVIEW PegateFindCodeView(CONST pegate_image *Image)
{
    pegate_directory Directory;
    pegate_debug_iter Iter;
    pegate_debug Entry;

    if (pegate_directory_read(Image, PEGATE_DIRECTORY_DEBUG, &Directory) != PEGATE_OK)
        return (PEGATE_CODEVIEW){ 0, NULL, NULL };
    pegate_debug_begin(&Iter, Image);
    for (UINT32 Rva = Directory.virtual_address; pegate_debug_next(&Iter, &Entry) == PEGATE_OK;
         Rva += sizeof(EFI_IMAGE_DEBUG_DIRECTORY_ENTRY))
        if (Entry.type == PEGATE_DEBUG_CODEVIEW)
            return (PEGATE_CODEVIEW){ Rva, Entry.data.size != 0 ? (VOID *)Entry.data.data : NULL,
                                      PdbNameOf(&Entry) };
    return (PEGATE_CODEVIEW){ 0, NULL, NULL };
}

RETURN_STATUS PegateImageRead(pegate_bytes File, UINTN Offset, UINTN *Size, VOID *Buffer)
{
    CONST pegate_bytes Rest = PegateSkip(File, Offset);

    if (Offset == PEGATE_WHERE_IS_THE_FILE && *Size == 0)
        *(pegate_bytes *)Buffer = File;
    *Size = MIN(*Size, Rest.size);
    CopyMem(Buffer, Rest.data, *Size);
    return RETURN_SUCCESS;
}
