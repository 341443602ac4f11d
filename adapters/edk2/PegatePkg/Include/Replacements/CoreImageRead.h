/* For the DXE core's Image.c: LoadImage's file is in memory, and its size is known. */
#include <Library/PegateLib.h>

EFI_STATUS EFIAPI CoreReadImageFile(VOID *UserHandle, UINTN Offset, UINTN *ReadSize, VOID *Buffer)
{
    CONST IMAGE_FILE_HANDLE *File = UserHandle;

    return PegateImageRead((pegate_bytes){ File->Source, File->SourceSize }, Offset, ReadSize,
                           Buffer);
}
