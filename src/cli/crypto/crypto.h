/* Hashing, X.509 and PKCS#7. OpenSSL does both; a build without it has only the message that says
 * so. */
#ifndef PEGATE_CLI_CRYPTO_CRYPTO_H
#define PEGATE_CLI_CRYPTO_CRYPTO_H

#include "cli/run/state.h"

typedef enum { HASH_SHA1, HASH_SHA256, HASH_SHA384, HASH_SHA512, HASH_COUNT } hash_id;

typedef struct {
    uint8_t bytes[64];
    size_t size; /* 0 until it is computed */
} digest_value;

static inline bool digests_equal(const digest_value *one, const digest_value *other)
{
    return one->size == other->size && memcmp(one->bytes, other->bytes, one->size) == 0;
}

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

/* Decodes four characters of base64. Returns the count of bytes, or 0 if they are not base64. */
size_t crypto_base64(const char group[4], uint8_t bytes[3]);

enum { DER_SEQUENCE = 0x30, DER_LONG_LENGTH = 0x80 };

typedef struct crypto_certificate crypto_certificate;
enum { NAME_SIZE = 256 };

/* Splits a certificate in DER off the front of `rest`. NULL if there is none. */
crypto_certificate *crypto_certificate_take(pegate_bytes *rest);
void crypto_certificate_free(crypto_certificate *certificate);

void crypto_subject(const crypto_certificate *certificate, char name[NAME_SIZE]);
void crypto_issuer(const crypto_certificate *certificate, char name[NAME_SIZE]);

/* The hash of its to-be-signed part. */
digest_value crypto_certificate_hash(crypto_certificate *certificate, hash_id hash);

/* Whether it is marked as only for signing Linux modules. */
bool crypto_is_for_modules(crypto_certificate *certificate);

/* A PKCS#7 SignedData: a signature, or a bundle of certificates. */
typedef struct crypto_message crypto_message;

/* Splits one off the front of `rest`. NULL if there is none. */
crypto_message *crypto_message_take(pegate_bytes *rest);
void crypto_message_free(crypto_message *message);

/* A reference of the caller's own to one of its certificates. NULL past the last. */
crypto_certificate *crypto_message_certificate(const crypto_message *message, size_t index);

/* What an Authenticode signature says. */
typedef struct {
    crypto_certificate
        *signer;           /* the message's; NULL unless it has exactly one, with a certificate */
    bool lists_other_hash; /* in digestAlgorithms: one that is not MD5, SHA-1 or a longer SHA-2 */
    hash_id signer_hash;   /* HASH_COUNT for another */
    pegate_bytes content;  /* SpcIndirectDataContent, whole; empty if it signs something else */
    hash_id hash;
    digest_value digest; /* of the file; its size is 0 if the content does not end with one */
} signature_claims;

signature_claims crypto_claims(crypto_message *message);

/* Whether the signer's key signed the content. The claims must have both. */
bool crypto_signature_is_valid(crypto_message *message, const signature_claims *claims);

enum { LONGEST_CHAIN = 32 };

/* From the signer up. The certificates are the message's or the anchor. */
typedef struct {
    crypto_certificate *certificates[LONGEST_CHAIN];
    size_t length;
} certificate_chain;

/* Whether the signer chains to `anchor`, which need not be a root, whatever the dates and purposes.
 */
bool crypto_chains_to(crypto_message *message, crypto_certificate *signer,
                      crypto_certificate *anchor, bool anchor_may_be_no_ca,
                      certificate_chain *chain);

/* As far up as the message's own certificates lead, by their names and key identifiers. */
certificate_chain crypto_own_chain(crypto_message *message, crypto_certificate *signer);

/* NULL, or the name of the first algorithm of a key in the chain that is not RSA, such as "ECDSA".
 */
const char *crypto_other_key(const certificate_chain *chain);

/* The same for a certificate that is signed by other means than PKCS#1 1.5 with a usual hash. */
const char *crypto_other_signature(const certificate_chain *chain);

#endif
