/*
 * The only program in the initramfs of adapters/chain.py. It confirms that Secure Boot is on,
 * stores its argument in an EFI variable, reads that back and powers the machine off.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#define SECURE_BOOT "/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"
#define OURS "/efivars/PegateChain-6e0d1c52-7b0a-4c57-9a43-5f2f1d8e30b1"

enum { NON_VOLATILE_AT_BOOT_AND_RUNTIME = 7, LONGEST_VALUE = 64 };

/* A file of efivarfs. */
typedef struct {
    uint32_t attributes;
    char value[LONGEST_VALUE];
} variable;

static bool mount_variables(void)
{
    const int module = open("/efivarfs.ko", O_RDONLY);

    return module >= 0 && syscall(SYS_finit_module, module, "", 0) == 0 &&
           mkdir("/efivars", 0700) == 0 && mount("none", "/efivars", "efivarfs", 0, NULL) == 0;
}

/* efivarfs asks the firmware at each read. */
static bool holds(const char *path, const char *value)
{
    const int file = open(path, O_RDONLY);
    const size_t size = strlen(value);
    variable found;

    return file >= 0 &&
           read(file, &found, sizeof found) == (ssize_t)(sizeof found.attributes + size) &&
           memcmp(found.value, value, size) == 0;
}

static bool store(const char *path, const char *value)
{
    const int file = open(path, O_WRONLY | O_CREAT, 0600);
    const size_t size = strnlen(value, LONGEST_VALUE);
    variable wanted = { .attributes = NON_VOLATILE_AT_BOOT_AND_RUNTIME };

    memcpy(wanted.value, value, size);
    return file >= 0 && write(file, &wanted, sizeof wanted.attributes + size) > 0;
}

static void report(const char *step, bool succeeded)
{
    printf("init: %s: %s\n", step, succeeded ? "yes" : "no");
}

int main(int argc, char **argv)
{
    const char *value = argv[argc - 1];

    report("efivarfs is mounted", mount_variables());
    report("Secure Boot is on", holds(SECURE_BOOT, "\1"));
    report("the variable is set and read back", store(OURS, value) && holds(OURS, value));
    (void)fflush(stdout);
    (void)tcdrain(STDOUT_FILENO);
    return reboot(RB_POWER_OFF);
}
