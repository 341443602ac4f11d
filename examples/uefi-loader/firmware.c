#include "firmware.h"

enum { LARGEST_FILE = 64 << 20 };

static EFI_HANDLE self;
static EFI_SYSTEM_TABLE *system_table;
static EFI_LOADED_IMAGE *self_image;

void print(const char *text)
{
    for (size_t i = 0; text[i] != '\0'; i++) {
        CHAR16 wide[] = { (CHAR16)text[i], 0 };
        system_table->ConOut->OutputString(system_table->ConOut, wide);
    }
}

static bool read_whole(EFI_FILE *handle, pegate_bytes *file)
{
    UINT64 size = 0;
    void *data = NULL;

    if (handle->SetPosition(handle, UINT64_MAX) != EFI_SUCCESS ||
        handle->GetPosition(handle, &size) != EFI_SUCCESS || size > LARGEST_FILE ||
        handle->SetPosition(handle, 0) != EFI_SUCCESS ||
        system_table->BootServices->AllocatePool(EfiLoaderData, size, &data) != EFI_SUCCESS)
        return false;
    UINTN got = size;
    *file = (pegate_bytes){ data, size };
    return handle->Read(handle, &got, data) == EFI_SUCCESS && got == size;
}

bool read_file(const CHAR16 *path, pegate_bytes *file)
{
    EFI_GUID protocol = EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID;
    EFI_FILE_IO_INTERFACE *volume = NULL;
    EFI_FILE *root = NULL;
    EFI_FILE *handle = NULL;

    if (system_table->BootServices->HandleProtocol(self_image->DeviceHandle, &protocol,
                                                   (void **)&volume) != EFI_SUCCESS ||
        volume->OpenVolume(volume, &root) != EFI_SUCCESS)
        return false;
    const bool opened =
        root->Open(root, &handle, (CHAR16 *)path, EFI_FILE_MODE_READ, 0) == EFI_SUCCESS;
    const bool read = opened && read_whole(handle, file);
    if (opened)
        handle->Close(handle);
    root->Close(root);
    return read;
}

uint8_t *allocate_code(size_t size)
{
    EFI_PHYSICAL_ADDRESS address = 0;

    if (system_table->BootServices->AllocatePages(AllocateAnyPages, EfiLoaderCode,
                                                  EFI_SIZE_TO_PAGES(size), &address) != EFI_SUCCESS)
        return NULL;
    return (uint8_t *)address;
}

void free_code(uint8_t *memory, size_t size)
{
    system_table->BootServices->FreePages((uintptr_t)memory, EFI_SIZE_TO_PAGES(size));
}

/* The payload borrows the loader's handle, as under shim, and finds its own place through it. */
EFI_STATUS start_image(uint8_t *memory, size_t size, uint64_t entry_address)
{
    const EFI_LOADED_IMAGE own = *self_image;

    self_image->ImageBase = memory;
    self_image->ImageSize = size;
    const EFI_STATUS status = ((EFI_IMAGE_ENTRY_POINT)entry_address)(self, system_table);
    *self_image = own;
    return status;
}

EFI_STATUS efi_main(EFI_HANDLE handle, EFI_SYSTEM_TABLE *table);
EFI_STATUS efi_main(EFI_HANDLE handle, EFI_SYSTEM_TABLE *table)
{
    EFI_GUID protocol = EFI_LOADED_IMAGE_PROTOCOL_GUID;

    self = handle;
    system_table = table;
    EFI_STATUS status =
        table->BootServices->HandleProtocol(handle, &protocol, (void **)&self_image);
    if (status == EFI_SUCCESS)
        status = run_loader();
    table->RuntimeServices->ResetSystem(EfiResetShutdown, status, 0, NULL);
    return status;
}
