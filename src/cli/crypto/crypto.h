/* Hashing and PKCS#7. OpenSSL does both; a build without it has only the message that says so. */
#ifndef PEGATE_CLI_CRYPTO_CRYPTO_H
#define PEGATE_CLI_CRYPTO_CRYPTO_H

#include "cli/run/state.h"

typedef enum { HASH_SHA1, HASH_SHA256, HASH_SHA384, HASH_SHA512, HASH_COUNT } hash_id;

typedef struct {
    uint8_t bytes[64];
    size_t size; /* 0 until it is computed */
} digest_value;

/* The steps of verifying, in order. */
typedef enum { STEP_FORMAT, STEP_DIGEST, STEP_SIGNATURE, STEP_CHAIN, STEP_NONE } verify_step;

typedef struct {
    verify_step failed;
    const char *reason; /* for that step */
    hash_id hash;
    digest_value signed_digest;
    char signer[256];
    char issuer[256];
} signature_report;

static inline const char *hash_name(hash_id hash)
{
    static const char *const names[HASH_COUNT] = {
        [HASH_SHA1] = "sha1",
        [HASH_SHA256] = "sha256",
        [HASH_SHA384] = "sha384",
        [HASH_SHA512] = "sha512",
    };
    return names[hash];
}

/* HASH_COUNT for any other name. */
static inline hash_id hash_of_name(const char *name)
{
    hash_id hash = HASH_SHA1;

    while (hash < HASH_COUNT && strcmp(hash_name(hash), name) != 0)
        hash++;
    return hash;
}

/* Complains if this build has no cryptography. */
void crypto_start(cli_run *run);

/* The current file's Authenticode digest. Records the error and returns false if it has none. */
bool crypto_digest(cli_run *run, hash_id hash, uint32_t flags, digest_value *digest);

/* Trusts the certificates in a PEM or DER file, until crypto_finish. False if there are none. */
bool crypto_trust(pegate_bytes file);
void crypto_finish(cli_run *run);

/* Verifies one signature of the current file. `digests` keeps the file's from one to the next. */
void crypto_verify(cli_run *run, pegate_bytes signature, digest_value digests[HASH_COUNT],
                   signature_report *report);

#endif
