/*
 * For LD_PRELOAD. Of a program's calls to malloc, calloc and realloc, it fails the one whose number
 * is in FAILING_ALLOCATION, counting from 1. With 0 it fails none, and prints how many there were.
 */
#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t calls;

static uint64_t failing_call(void)
{
    const char *number = getenv("FAILING_ALLOCATION");

    return number != NULL ? strtoull(number, NULL, 10) : 0;
}

/* The C library's realloc does the work of all three. */
static void *allocate(void *old, size_t size)
{
    static void *(*real)(void *, size_t);
    static bool is_looking_up;

    /* Some versions of dlsym allocate, and can do without. */
    if (real == NULL && !is_looking_up) {
        is_looking_up = true;
        void *symbol = dlsym(RTLD_NEXT, "realloc");
        memcpy((void *)&real, (const void *)&symbol, sizeof real);
    }
    if (real == NULL || ++calls == failing_call()) {
        errno = ENOMEM;
        return NULL;
    }
    return real(old, size);
}

void *malloc(size_t size)
{
    return allocate(NULL, size);
}

void *calloc(size_t nmemb, size_t size)
{
    void *block = size == 0 || nmemb <= SIZE_MAX / size ? allocate(NULL, nmemb * size) : NULL;

    return block != NULL ? memset(block, 0, nmemb * size) : NULL;
}

void *realloc(void *ptr, size_t size)
{
    return allocate(ptr, size);
}

__attribute__((destructor)) static void print_count(void)
{
    if (failing_call() == 0)
        (void)fprintf(stderr, "allocations: %" PRIu64 "\n", calls);
}
