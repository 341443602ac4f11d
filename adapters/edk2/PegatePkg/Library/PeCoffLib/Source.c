/* The three kinds of ImageRead callback: a bare pointer, one that knows its file, and any other. */
#include "Source.h"

RETURN_STATUS EFIAPI PeCoffLoaderImageReadFromMemory(VOID *FileHandle, UINTN FileOffset,
                                                     UINTN *ReadSize, VOID *Buffer)
{
    CONST pegate_bytes Unbounded = { FileHandle, MAX_ADDRESS - (UINTN)FileHandle };

    return PegateImageRead(Unbounded, FileOffset, ReadSize, Buffer);
}

/* A bare pointer has no size, so its caller vouches that the headers describe readable memory. */
STATIC BOOLEAN MeasureInMemory(CONST VOID *Start, pegate_bytes *File)
{
    pegate_status Status;
    UINT64 Needed = 0;

    do
        Status = pegate_measure(Start, (UINTN)Needed, &Needed);
    while (Status == PEGATE_ERR_TRUNCATED && Needed <= PEGATE_MAX_SIZE);
    *File = (pegate_bytes){ Start, (UINTN)Needed };
    return PegateSucceeded(Needed <= PEGATE_MAX_SIZE ? Status : PEGATE_ERR_TOO_LARGE, 0);
}

STATIC BOOLEAN AskWhere(CONST PE_COFF_LOADER_IMAGE_CONTEXT *Context, pegate_bytes *File)
{
    UINTN Size = 0;

    return !RETURN_ERROR(
               Context->ImageRead(Context->Handle, PEGATE_WHERE_IS_THE_FILE, &Size, File)) &&
           File->data != NULL;
}

STATIC BOOLEAN CopyStart(CONST PE_COFF_LOADER_IMAGE_CONTEXT *Context, UINT64 Wanted, SOURCE *Source)
{
    UINTN Size = (UINTN)Wanted;

    PegateFree(Source->Copy);
    Source->Copy = Wanted <= PEGATE_MAX_SIZE ? PegateAllocate(Size) : NULL;
    Source->File = (pegate_bytes){ Source->Copy, Size };
    if (Source->Copy == NULL) {
        PegateRefuse("there is no memory for a copy of the file");
        return FALSE;
    }
    if (RETURN_ERROR(Context->ImageRead(Context->Handle, 0, &Size, Source->Copy)) ||
        Size != Wanted) {
        PegateRefuse("the file is shorter than its headers say");
        return FALSE;
    }
    return TRUE;
}

/* Only the last copy is judged and loaded, so a callback gains nothing by changing its answers. */
STATIC BOOLEAN CopyFile(CONST PE_COFF_LOADER_IMAGE_CONTEXT *Context, SOURCE *Source)
{
    pegate_status Status;
    UINT64 Needed;

    Source->File = (pegate_bytes){ NULL, 0 };
    do {
        Status = pegate_measure(Source->File.data, Source->File.size, &Needed);
        if (Status != PEGATE_ERR_TRUNCATED && !PegateSucceeded(Status, 0))
            return FALSE;
        if (!CopyStart(Context, Needed, Source))
            return FALSE;
    } while (Status != PEGATE_OK);
    return TRUE;
}

BOOLEAN PegateGetSource(CONST PE_COFF_LOADER_IMAGE_CONTEXT *Context, SOURCE *Source)
{
    *Source = (SOURCE){ { NULL, 0 }, NULL };
    if (Context->ImageRead == PeCoffLoaderImageReadFromMemory)
        return MeasureInMemory(Context->Handle, &Source->File);
    return AskWhere(Context, &Source->File) || CopyFile(Context, Source);
}
