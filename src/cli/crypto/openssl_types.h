/* The handles of crypto.h are OpenSSL's own objects. */
#ifndef PEGATE_CLI_CRYPTO_OPENSSL_TYPES_H
#define PEGATE_CLI_CRYPTO_OPENSSL_TYPES_H

#include "cli/crypto/crypto.h"
#include "cli/input/der.h"

#include <limits.h>
#include <openssl/err.h>
#include <openssl/pkcs7.h>
#include <openssl/x509v3.h>

#define AS_X509(certificate) ((X509 *)(certificate))
#define AS_PKCS7(message) ((PKCS7 *)(message))
#define AS_CERTIFICATE(x509) ((crypto_certificate *)(x509))

#if OPENSSL_VERSION_NUMBER < 0x30000000
#define EVP_PKEY_eq EVP_PKEY_cmp
#endif

/* NULL if it does not decode. */
static inline EVP_PKEY *key_of(crypto_certificate *certificate)
{
    EVP_PKEY *key = X509_get0_pubkey(AS_X509(certificate));

    if (key == NULL)
        ERR_clear_error();
    return key;
}

static inline long der_limit(pegate_bytes bytes)
{
    return bytes.size < INT_MAX ? (long)bytes.size : INT_MAX;
}

/* Moves the start of `rest` to where OpenSSL has stopped reading. */
static inline void move_to(pegate_bytes *rest, const uint8_t *next)
{
    *rest = (pegate_bytes){ next, rest->size - (size_t)(next - rest->data) };
}

#endif
