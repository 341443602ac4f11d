/* Paths, on POSIX. */
#include "cli/system/paths.h"

#include <errno.h>
#include <sys/stat.h>

bool system_is_separator(char character)
{
    return character == '/';
}

size_t system_drive_length(const char *path)
{
    (void)path;
    return 0;
}

bool system_is_directory(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

int system_entry_kind(const char *path, entry_kind *kind)
{
    struct stat status;

    if (lstat(path, &status) != 0)
        return errno;
    *kind = S_ISDIR(status.st_mode) ? ENTRY_DIRECTORY : ENTRY_OTHER;
    /* A link that leads nowhere hides no file. One that may not be followed could. */
    if (S_ISLNK(status.st_mode) && stat(path, &status) != 0)
        return errno == ENOENT || errno == ENOTDIR || errno == ELOOP ? 0 : errno;
    if (S_ISREG(status.st_mode))
        *kind = ENTRY_FILE;
    return 0;
}
