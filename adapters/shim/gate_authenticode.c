/* A file's hashes, and their comparison with a signature. The cryptography is Cryptlib's. */
#include "gate.h"

#include <Library/BaseCryptLib.h>

static EFI_STATUS hash_ranges(const pegate_image *image, void *sha256, void *sha1)
{
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, PEGATE_DIGEST_PAD_TRAILER);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        if (!Sha256Update(sha256, range.bytes.data, range.bytes.size) ||
            !Sha1Update(sha1, range.bytes.data, range.bytes.size))
            return EFI_OUT_OF_RESOURCES;
    return gate_walk_ended(&iter.walk);
}

/* The context may come from a caller of SHIM_LOCK, so none of its pointers is followed. */
EFI_STATUS generate_hash(char *data, unsigned int datasize,
                         PE_COFF_LOADER_IMAGE_CONTEXT *context UNUSED, UINT8 *sha256hash,
                         UINT8 *sha1hash)
{
    pegate_image image;
    EFI_STATUS status = gate_open(&image, data, datasize);

    if (EFI_ERROR(status))
        return status;
    void *sha256 = AllocatePool(Sha256GetContextSize());
    void *sha1 = AllocatePool(Sha1GetContextSize());
    const bool is_ready = sha256 != NULL && sha1 != NULL && Sha256Init(sha256) && Sha1Init(sha1);

    status = is_ready ? hash_ranges(&image, sha256, sha1) : EFI_OUT_OF_RESOURCES;
    if (!EFI_ERROR(status) && !(Sha256Final(sha256, sha256hash) && Sha1Final(sha1, sha1hash)))
        status = EFI_OUT_OF_RESOURCES;
    if (sha256 != NULL)
        FreePool(sha256);
    if (sha1 != NULL)
        FreePool(sha1);
    return status;
}

/*
 * Stock shim denies a content whose length is written in more than two bytes, as BER allows. The
 * tag and the length stand directly before the content, well inside the signature.
 */
static bool has_short_length(pegate_bytes content)
{
    enum { SEQUENCE = 0x30, ONE_BYTE = 0x81, TWO_BYTES = 0x82 };

    return (content.size <= 0x7f && content.data[-2] == SEQUENCE) ||
           (content.size <= 0xff && content.data[-2] == ONE_BYTE) ||
           (content.size <= 0xffff && content.data[-3] == TWO_BYTES);
}

/* In place of Cryptlib's function. shim's only image hash for signatures is SHA-256. */
BOOLEAN EFIAPI AuthenticodeVerify(CONST UINT8 *signature, UINTN signature_size,
                                  CONST UINT8 *trusted, UINTN trusted_size, CONST UINT8 *hash,
                                  UINTN hash_size)
{
    pegate_authenticode claims;

    return pegate_authenticode_read((pegate_bytes){ signature, signature_size }, &claims) ==
               PEGATE_OK &&
           claims.kind == PEGATE_SIGNATURE_SHA256 && claims.digest.size == hash_size &&
           CompareMem(claims.digest.data, hash, hash_size) == 0 &&
           has_short_length(claims.content) &&
           Pkcs7Verify(signature, signature_size, trusted, trusted_size, claims.content.data,
                       claims.content.size);
}
