/* Errors and handles, from one form to the other. */
#include "cli/system/windows/win32.h"

#include <errno.h>
#include <io.h>
#include <stdint.h>

int last_errno(void)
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

HANDLE handle_of(FILE *file)
{
    const intptr_t handle = _get_osfhandle(_fileno(file));
    return (HANDLE)handle;
}
