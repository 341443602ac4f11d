/*
 * What the fuzzers' stand-ins for a loader's services are made of. It names no standard type,
 * because each loader's headers define those in their own way.
 */
#ifndef ADAPTERS_FUZZERS_HOST_H
#define ADAPTERS_FUZZERS_HOST_H

#define REQUIRE(condition) ((condition) ? (void)0 : __builtin_trap())

/* Images are loaded only up to this size. A larger allocation fails. */
enum { HOST_MOST_MEMORY = 1 << 18 };

/* Each loader's fuzzer defines this. The file is a copy, in a block of exactly its size. */
void fuzz_loader(unsigned char *file, unsigned long size);

/* True once in so many times. The input decides when, so a finding replays. */
_Bool host_once_in(unsigned times);

/* Reads each byte, as the real service would, so that the sanitizers check the range. */
void host_read(const void *bytes, unsigned long size);

/* Now and then this fails, and returns NULL. `alignment` is a power of two. */
void *host_allocate(unsigned long size, unsigned long alignment);
void host_free(void *memory);

#endif
