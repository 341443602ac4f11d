/* The Authenticode digest, hashed by OpenSSL. */
#include "cli/crypto/crypto.h"
#include "cli/run/run.h"

#include <openssl/evp.h>

/* The processor's own prefetching stops at each page's end, which a mapped file makes slow. */
static bool hash_bytes(EVP_MD_CTX *context, pegate_bytes bytes)
{
    enum { STEP = 1024, AHEAD = 4096, CACHE_LINE = 64 };

    for (size_t at = 0; at < bytes.size; at += STEP) {
        const size_t left = bytes.size - at;
#if defined(__GNUC__)
        for (size_t next = AHEAD; next < AHEAD + STEP && next < left; next += CACHE_LINE)
            __builtin_prefetch(&bytes.data[at + next]);
#endif
        if (EVP_DigestUpdate(context, &bytes.data[at], left < STEP ? left : STEP) != 1)
            return false;
    }
    return true;
}

bool crypto_digest(const pegate_image *image, hash_id hash, uint32_t flags, digest_value *digest,
                   file_error *error)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    bool hashing = context != NULL &&
                   EVP_DigestInit_ex(context, EVP_get_digestbyname(hash_name(hash)), NULL) == 1;
    pegate_digest_iter iter;
    pegate_digest_range range;
    unsigned size = 0;

    pegate_digest_begin(&iter, image, flags);
    while (hashing && pegate_digest_next(&iter, &range) == PEGATE_OK)
        hashing = hash_bytes(context, range.bytes);
    hashing = hashing && EVP_DigestFinal_ex(context, digest->bytes, &size) == 1;
    EVP_MD_CTX_free(context);
    digest->size = hashing && iter.walk.status == PEGATE_END ? size : 0;
    if (!hashing)
        *error = (file_error){ EXIT_TROUBLE, "digest", "io-error", 0,
                               "OpenSSL could not compute this hash" };
    else if (digest->size == 0)
        *error = error_of_status("digest", iter.walk.status, iter.walk.error_offset);
    return digest->size != 0;
}
