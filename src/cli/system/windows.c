/* system.h, on Windows. */
#include "cli/system/system.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* From the Windows API to the C runtime, and back. */

static int last_errno(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        return EACCES;
    case ERROR_INVALID_NAME:
        return EINVAL;
    default:
        return EIO;
    }
}

static HANDLE handle_of(FILE *file)
{
    const intptr_t handle = _get_osfhandle(_fileno(file));
    return (HANDLE)handle;
}

/* The standard streams. */

void system_streams_start(void)
{
    (void)_setmode(_fileno(stdin), _O_BINARY);
    (void)_setmode(_fileno(stdout), _O_BINARY);
    (void)_setmode(_fileno(stderr), _O_BINARY);
}

/* Not _isatty, which takes NUL for a terminal. */
bool system_is_terminal(FILE *file)
{
    DWORD mode;
    return GetConsoleMode(handle_of(file), &mode) != 0;
}

/* Paths, which are in the process's code page. */

bool system_is_separator(char character)
{
    return character == '/' || character == '\\';
}

size_t system_drive_length(const char *path)
{
    return isalpha((unsigned char)path[0]) && path[1] == ':' ? 2 : 0;
}

bool system_is_directory(const char *path)
{
    const DWORD attributes = GetFileAttributesA(path);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
}

int system_entry_kind(const char *path, entry_kind *kind)
{
    const DWORD attributes = GetFileAttributesA(path);

    if (attributes == INVALID_FILE_ATTRIBUTES)
        return last_errno();
    if ((attributes & FILE_ATTRIBUTE_DIRECTORY) == 0)
        *kind = ENTRY_FILE;
    else /* junctions and symbolic links are both reparse points */
        *kind = (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 ? ENTRY_OTHER : ENTRY_DIRECTORY;
    return 0;
}

/* Mapping a file. */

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

/* Replacing a file atomically. */

/* Opens `path` if it is a device or a pipe, which is written to and not replaced. */
static FILE *open_device(const char *path)
{
    const int descriptor = _open(path, _O_WRONLY | _O_BINARY);
    FILE *file = descriptor >= 0 ? _fdopen(descriptor, "wb") : NULL;

    if (file != NULL && GetFileType(handle_of(file)) != FILE_TYPE_DISK)
        return file;
    if (file != NULL)
        (void)fclose(file);
    else if (descriptor >= 0)
        (void)_close(descriptor);
    return NULL;
}

int system_replace_begin(file_replacement *draft, const char *path)
{
    draft->name[0] = '\0';
    if (system_is_directory(path))
        return EISDIR;
    draft->file = open_device(path);
    if (draft->file != NULL)
        return 0;
    if ((size_t)snprintf(draft->name, sizeof draft->name, "%s.pegate-%lu", path,
                         GetCurrentProcessId()) >= sizeof draft->name)
        return ENAMETOOLONG;
    memcpy(draft->target, path, strlen(path) + 1);
    const int descriptor =
        _open(draft->name, _O_WRONLY | _O_BINARY | _O_CREAT | _O_EXCL, _S_IREAD | _S_IWRITE);
    if (descriptor < 0)
        return errno;
    draft->file = _fdopen(descriptor, "wb");
    if (draft->file != NULL)
        return 0;
    (void)_close(descriptor);
    (void)remove(draft->name);
    return ENOMEM;
}

int system_replace_end(file_replacement *draft, bool keep)
{
    const bool replacing = draft->name[0] != '\0';
    int error = replacing && keep && _commit(_fileno(draft->file)) != 0 ? errno : 0;

    if (fclose(draft->file) != 0 && error == 0)
        error = errno;
    if (replacing && keep && error == 0 &&
        !MoveFileExA(draft->name, draft->target, MOVEFILE_REPLACE_EXISTING))
        error = last_errno();
    if (replacing && (!keep || error != 0))
        (void)remove(draft->name);
    return error;
}
