/* system.h, on POSIX. */
#include "cli/system/system.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The standard streams. */

void system_streams_start(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool system_is_terminal(FILE *file)
{
    return isatty(fileno(file)) == 1;
}

/* Paths. */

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

/* Mapping a file. */

/* Global, because the signal handler has no other way to find it. */
static struct {
    void *volatile address;
    volatile size_t size;
    volatile sig_atomic_t lost;
    int descriptor;
} mapping;

/*
 * Touching a page that the file no longer has raises SIGBUS. The library allows its input to
 * change, so zeros take the file's place, the read goes on, and the command reports the loss.
 */
static void on_lost_page(int number, siginfo_t *info, void *context)
{
    const uintptr_t distance = (uintptr_t)info->si_addr - (uintptr_t)mapping.address;

    (void)context;
    if (distance >= mapping.size ||
        mmap(mapping.address, mapping.size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
             0) == MAP_FAILED)
        (void)signal(number, SIG_DFL);
    mapping.lost = 1;
}

void system_mapping_start(void)
{
    struct sigaction action = { .sa_flags = SA_SIGINFO };

    action.sa_sigaction = on_lost_page;
    (void)sigaction(SIGBUS, &action, NULL);
}

bool system_map(FILE *file, pegate_bytes *bytes)
{
    const int descriptor = fileno(file);
    struct stat status;

    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size <= 0 ||
        (uint64_t)status.st_size >= SIZE_MAX || lseek(descriptor, 0, SEEK_CUR) != 0)
        return false;
    void *address = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (address == MAP_FAILED)
        return false;
    mapping.address = address;
    mapping.size = (size_t)status.st_size;
    mapping.lost = 0;
    mapping.descriptor = descriptor;
    *bytes = (pegate_bytes){ address, mapping.size };
    return true;
}

void system_map_ahead(void)
{
#ifdef MADV_POPULATE_READ
    if (mapping.size != 0)
        (void)madvise(mapping.address, mapping.size, MADV_POPULATE_READ);
#endif
}

bool system_map_intact(void)
{
    struct stat status;
    return !mapping.lost && fstat(mapping.descriptor, &status) == 0 &&
           (uint64_t)status.st_size >= mapping.size;
}

void system_unmap(void)
{
    (void)munmap(mapping.address, mapping.size);
    mapping.size = 0;
}

/* Replacing a file atomically. */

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
