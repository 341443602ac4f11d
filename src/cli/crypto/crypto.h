/* Hashing, X.509 and PKCS#7. OpenSSL does both; a build without it has only the message that says
 * so. */
#ifndef PEGATE_CLI_CRYPTO_CRYPTO_H
#define PEGATE_CLI_CRYPTO_CRYPTO_H

#include "cli/run/run.h"

/* The answer to a question of trust. MATCH_UNKNOWN is "could not tell": it never admits a file, and
 * it never clears one of a revocation. */
typedef enum { MATCH_UNKNOWN, MATCH_NO, MATCH_YES } match;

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

/*
 * Call it first. It complains if this build has no cryptography. From then on the program exits
 * with status 2 when OpenSSL runs out of memory, so no answer below can be a disguised failure.
 */
void crypto_start(cli_run *run);

/* An image's Authenticode digest. Fills `error` and returns false if it has none. */
bool crypto_digest(const pegate_image *image, hash_id hash, uint32_t flags, digest_value *digest,
                   file_error *error);

/* Decodes four characters of base64. Returns the count of bytes, or 0 if they are not base64. */
size_t crypto_base64(const char group[4], uint8_t bytes[3]);

typedef struct crypto_certificate crypto_certificate;
enum { NAME_SIZE = 256 };

/* Splits a certificate in DER off the front of `rest`. NULL if there is none. */
crypto_certificate *crypto_certificate_take(pegate_bytes *rest);

/* Whether the bytes are the settings that OpenSSL puts after a TRUSTED CERTIFICATE, and no more. */
bool crypto_is_trust_settings(pegate_bytes bytes);

/* A reference of the caller's own, or NULL. */
crypto_certificate *crypto_certificate_keep(crypto_certificate *certificate);
void crypto_certificate_free(crypto_certificate *certificate);

void crypto_subject(const crypto_certificate *certificate, char name[NAME_SIZE]);
void crypto_issuer(const crypto_certificate *certificate, char name[NAME_SIZE]);

/* The hash of its to-be-signed part. Its size is 0 if that cannot be told. */
digest_value crypto_certificate_hash(crypto_certificate *certificate, hash_id hash);

/* The SHA-256 of the whole certificate. Its size is 0 if that cannot be told. */
digest_value crypto_fingerprint(const crypto_certificate *certificate);

/* Whether it is marked as only for signing Linux modules. */
match crypto_is_for_modules(crypto_certificate *certificate);

/* Whether its key decodes, so that a signature can be tried with it. */
bool crypto_key_is_usable(crypto_certificate *certificate);

/* Whether it is RSA, of at most 4,096 bits and with a small exponent. Others can be far slower. */
bool crypto_key_is_quick(crypto_certificate *certificate);

/* NULL for an RSA key, or else the name of the key's algorithm, such as "ECDSA". */
const char *crypto_other_key(crypto_certificate *certificate);

/* These compare what is already decoded, and cannot fail. */
bool crypto_is_same_certificate(crypto_certificate *one, crypto_certificate *other);
bool crypto_is_same_key(crypto_certificate *one, crypto_certificate *other);

/* Whether `subject` names `issuer` as its issuer. */
match crypto_names_issuer(crypto_certificate *subject, crypto_certificate *issuer);

/* Whether the key of `issuer` signed `subject`, whether or not it had the right to. */
match crypto_is_signed_by(crypto_certificate *subject, crypto_certificate *issuer);

/* A PKCS#7 SignedData: a signature, or a bundle of certificates. */
typedef struct crypto_message crypto_message;

/* Splits one off the front of `rest`. NULL if there is none. */
crypto_message *crypto_message_take(pegate_bytes *rest);
void crypto_message_free(crypto_message *message);

/* Its certificates stay the message's. */
size_t crypto_message_certificate_count(const crypto_message *message);
crypto_certificate *crypto_message_certificate(const crypto_message *message, size_t index);

/* Whether it holds anything but certificates and signers: content, or revocation lists. */
bool crypto_message_has_payload(const crypto_message *message);

/* What an Authenticode signature says. */
typedef struct {
    size_t signer_count;
    crypto_certificate *signer; /* NULL unless there is one signer, whose certificate is carried */
    hash_id signer_hash;        /* HASH_COUNT for another */
    const char *signer_hash_name, *file_hash_name; /* also of another; NULL if there is none */
    size_t listed_hashes;                          /* in digestAlgorithms */
    bool lists_other_hash; /* one of those is not MD5, SHA-1 or a longer SHA-2 */
    pegate_bytes content;  /* SpcIndirectDataContent; empty if it signs something else */
    hash_id hash;
    digest_value digest; /* of the file; its size is 0 if the content does not end with one */
} signature_claims;

signature_claims crypto_claims(crypto_message *message);

/* Whether the key of the signer, which the claims must have, signed the content. */
match crypto_signature_is_valid(crypto_message *message, const signature_claims *claims);

typedef struct {
    match holds;
    const char *fault; /* after MATCH_NO: why it does not */
    /* If it holds, NULL or the first algorithm in it that firmware may lack: a key that is not
     * RSA, and a signature that is not PKCS#1 1.5 with a usual hash. */
    const char *other_key, *other_signature;
} chain_answer;

/*
 * Whether the signer has a valid chain to `anchor`, which need not be a root, whatever the dates
 * and purposes. This is the test for admitting. It must not be used for forbidding: whoever holds
 * the file can spoil a chain.
 */
chain_answer crypto_chain_to(crypto_message *message, crypto_certificate *signer,
                             crypto_certificate *anchor, bool anchor_may_be_no_ca);

/* The highest certificate that the message's own lead to, by their names and key identifiers. */
crypto_certificate *crypto_highest_carried(crypto_message *message, crypto_certificate *signer);

#endif
