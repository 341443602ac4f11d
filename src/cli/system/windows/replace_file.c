/* Replacing a file atomically, on Windows. */
#include "cli/system/replace_file.h"
#include "cli/system/paths.h"
#include "cli/system/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>
#include <sys/stat.h>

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
