/*
 * OpenSSL reports many failed allocations as a bad signature or a missing issuer, which for a
 * revocation would mean "not revoked". So it never sees one: the program ends instead.
 */
#include "cli/crypto/crypto.h"
#include "cli/run/run.h"

#include <openssl/crypto.h>
#include <stdlib.h>

static void *or_exit(void *memory)
{
    if (memory == NULL) {
        (void)fputs("pegate: out of memory\n", stderr);
        _Exit(EXIT_TROUBLE);
    }
    return memory;
}

static void *allocate(size_t size, const char *file, int line)
{
    (void)file, (void)line;
    return size != 0 ? or_exit(malloc(size)) : NULL;
}

static void release(void *memory, const char *file, int line)
{
    (void)file, (void)line;
    free(memory);
}

static void *reallocate(void *memory, size_t size, const char *file, int line)
{
    if (size != 0)
        return or_exit(realloc(memory, size));
    release(memory, file, line);
    return NULL;
}

void crypto_start(cli_run *run)
{
    static bool is_watching;

    is_watching = is_watching || CRYPTO_set_mem_functions(allocate, reallocate, release) == 1;
    if (!is_watching)
        complain(run, NULL, "this OpenSSL does not let pegate watch for a lack of memory");
}
