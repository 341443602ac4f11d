/* Paths, on Windows. They are in the process's code page. */
#include "cli/system/paths.h"
#include "cli/system/windows/win32.h"

#include <ctype.h>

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
