/* Mapping a file, on POSIX. */
#include "cli/system/mapping.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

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
