/* Mapping a file, on Windows. */
#include "cli/system/mapping.h"
#include "cli/system/windows/win32.h"

#include <io.h>

static const void *mapped_view;

void system_mapping_start(void)
{
}

bool system_map(FILE *file, pegate_bytes *bytes)
{
    HANDLE handle = handle_of(file);
    LARGE_INTEGER size;

    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileSizeEx(handle, &size) ||
        size.QuadPart <= 0 || (uint64_t)size.QuadPart >= SIZE_MAX || _telli64(_fileno(file)) != 0)
        return false;
    HANDLE mapping = CreateFileMappingA(handle, NULL, PAGE_READONLY, 0, 0, NULL);
    if (mapping == NULL)
        return false;
    mapped_view = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, (size_t)size.QuadPart);
    (void)CloseHandle(mapping);
    if (mapped_view == NULL)
        return false;
    *bytes = (pegate_bytes){ mapped_view, (size_t)size.QuadPart };
    return true;
}

void system_map_ahead(void)
{
}

/* Windows lets nobody shorten a file that is mapped. */
bool system_map_intact(void)
{
    return true;
}

void system_unmap(void)
{
    (void)UnmapViewOfFile(mapped_view);
}
