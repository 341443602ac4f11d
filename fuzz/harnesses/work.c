/*
 * Judging a file takes work in proportion to its size, under every profile. Work is counted in
 * calls, so a loop that runs away fails at once, and on every machine alike.
 */
#include "support/harness.h"
#include "support/watch.h"

/* A table of relocations costs the most, since the core and each loader walk it. */
enum { CALLS_FOR_EACH_BYTE = 200, CALLS_FOR_ANY_FILE = 20000 };

/* EDK2 goes through the names of the resource directory's root, even if they lie in zero fill. */
enum { CALLS_FOR_EACH_RESOURCE_BYTE = 16, LARGEST_ROOT = 8 * 0xffff };

static uint64_t calls_for(const pegate_image *image)
{
    pegate_directory resources;
    uint64_t calls = CALLS_FOR_ANY_FILE + (uint64_t)CALLS_FOR_EACH_BYTE * image->bytes.size;

    if (pegate_directory_read(image, PEGATE_DIRECTORY_RESOURCE, &resources) == PEGATE_OK)
        calls += (uint64_t)CALLS_FOR_EACH_RESOURCE_BYTE *
                 (resources.size < LARGEST_ROOT ? resources.size : LARGEST_ROOT);
    return calls;
}

static void fuzz_work(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_finding_iter iter;
    pegate_finding finding;

    if (pegate_open(&image, data, size) != PEGATE_OK)
        return;
    const uint64_t calls = calls_for(&image);

    for (uint32_t profile = 0; profile < PROFILE_CHOICES; profile++) {
        allow_calls(calls);
        see(pegate_check(&image, (pegate_profile)profile, NULL));
    }
    /* A verdict stops at the first error. These two profiles go on to run every rule. */
    for (pegate_profile profile = PEGATE_PROFILE_WINDOWS; profile <= PEGATE_PROFILE_UEFI;
         profile++) {
        pegate_finding_begin(&iter, &image, profile);
        do
            allow_calls(calls);
        while (see_ok(pegate_finding_next(&iter, &finding)));
    }
    allow_calls(UINT64_MAX);
}

FUZZ_HARNESS(fuzz_work)
