#define _POSIX_C_SOURCE 200809L
#include "host.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static uint64_t choices;

static void mix(uint64_t value)
{
    choices = (choices ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    choices ^= choices >> 29;
}

_Bool host_once_in(unsigned times)
{
    mix(1);
    return (choices >> 32) % times == 0;
}

void host_read(const void *bytes, unsigned long size)
{
    for (size_t i = 0; i < size; i++)
        mix(((const uint8_t *)bytes)[i]);
}

void *host_allocate(unsigned long size, unsigned long alignment)
{
    void *memory = NULL;

    if (size > HOST_MOST_MEMORY || host_once_in(64) ||
        posix_memalign(&memory, alignment < sizeof memory ? sizeof memory : alignment, size) != 0)
        return NULL;
    return memory;
}

void host_free(void *memory)
{
    free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *file = size != 0 ? malloc(size) : NULL;

    if (file == NULL)
        return 0;
    choices = 0;
    host_read(data, size);
    fuzz_loader(memcpy(file, data, size), size);
    free(file);
    return 0;
}
