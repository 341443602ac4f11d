/* The handles of crypto.h are OpenSSL's own objects. */
#ifndef PEGATE_CLI_CRYPTO_OPENSSL_TYPES_H
#define PEGATE_CLI_CRYPTO_OPENSSL_TYPES_H

#include "cli/crypto/crypto.h"

#include <limits.h>
#include <openssl/err.h>
#include <openssl/pkcs7.h>
#include <openssl/x509v3.h>

#define AS_X509(certificate) ((X509 *)(certificate))
#define AS_PKCS7(message) ((PKCS7 *)(message))
#define AS_CERTIFICATE(x509) ((crypto_certificate *)(x509))

static inline long der_limit(pegate_bytes bytes)
{
    return bytes.size < INT_MAX ? (long)bytes.size : INT_MAX;
}

/* Moves the start of `rest` to where OpenSSL has stopped reading. */
static inline void move_to(pegate_bytes *rest, const uint8_t *next)
{
    *rest = (pegate_bytes){ next, rest->size - (size_t)(next - rest->data) };
}

/* Splits a DER SEQUENCE off the front of `rest`. Returns its contents, or nothing. */
static inline pegate_bytes take_sequence(pegate_bytes *rest)
{
    const uint8_t *contents = rest->data;
    long length = 0;
    int tag = 0;
    int class = 0;

    if (rest->size == 0 ||
        ASN1_get_object(&contents, &length, &tag, &class, der_limit(*rest)) != V_ASN1_CONSTRUCTED ||
        tag != V_ASN1_SEQUENCE)
        return *rest = (pegate_bytes){ NULL, 0 };
    *rest =
        (pegate_bytes){ &contents[length], rest->size - (size_t)(&contents[length] - rest->data) };
    return (pegate_bytes){ contents, (size_t)length };
}

#endif
