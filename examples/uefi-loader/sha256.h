/* SHA-256 (FIPS 180-4), because pegate leaves the hash to its caller. Use your platform's own. */
#ifndef EXAMPLE_SHA256_H
#define EXAMPLE_SHA256_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t state[8];
    uint64_t length;
    uint8_t block[64];
} sha256;

void sha256_start(sha256 *hash);
void sha256_add(sha256 *hash, const uint8_t *bytes, size_t size);
void sha256_finish(sha256 *hash, uint8_t digest[32]);

#endif
