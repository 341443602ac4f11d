/* Replacing a file atomically, on POSIX. */
#include "cli/system/replace_file.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A signal that ended the command now would leave the draft behind, so it waits. */
static void hold_signals(int how)
{
    static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
    sigset_t signals;

    (void)sigemptyset(&signals);
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++)
        (void)sigaddset(&signals, numbers[i]);
    (void)sigprocmask(how, &signals, NULL);
}

static int create_beside(file_replacement *draft, mode_t mode)
{
    const char *slash = strrchr(draft->target, '/');
    const int folder_length = slash != NULL ? (int)(slash - draft->target) + 1 : 0;

    if ((size_t)snprintf(draft->name, sizeof draft->name, "%.*s.pegate-XXXXXX", folder_length,
                         draft->target) >= sizeof draft->name)
        return ENAMETOOLONG;
    const int descriptor = mkstemp(draft->name);
    if (descriptor < 0)
        return errno;
    (void)fchmod(descriptor, mode);
    draft->file = fdopen(descriptor, "wb");
    if (draft->file != NULL)
        return 0;
    (void)close(descriptor);
    (void)unlink(draft->name);
    return ENOMEM;
}

int system_replace_begin(file_replacement *draft, const char *path)
{
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const mode_t mask = umask(0);

    (void)umask(mask);
    draft->name[0] = '\0';
    /* A device or a pipe is written to, not replaced. */
    if (exists && !S_ISREG(status.st_mode)) {
        draft->file = fopen(path, "wb");
        return draft->file != NULL ? 0 : errno;
    }
    /* Through a symbolic link, it is the file behind it that is replaced. */
    char *real = realpath(path, NULL);
    const size_t length =
        (size_t)snprintf(draft->target, sizeof draft->target, "%s", real != NULL ? real : path);
    free(real);
    if (length >= sizeof draft->target)
        return ENAMETOOLONG;
    hold_signals(SIG_BLOCK);
    const int error = create_beside(draft, exists ? status.st_mode & 0777 : 0666 & ~mask);
    if (error != 0)
        hold_signals(SIG_UNBLOCK);
    return error;
}

int system_replace_end(file_replacement *draft, bool keep)
{
    const bool replacing = draft->name[0] != '\0';
    int error = replacing && keep && fsync(fileno(draft->file)) != 0 ? errno : 0;

    if (fclose(draft->file) != 0 && error == 0)
        error = errno;
    if (replacing && keep && error == 0 && rename(draft->name, draft->target) != 0)
        error = errno;
    if (replacing && (!keep || error != 0))
        (void)unlink(draft->name);
    hold_signals(SIG_UNBLOCK);
    return error;
}
