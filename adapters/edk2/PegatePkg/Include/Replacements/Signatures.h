/* For DxeImageVerificationLib.c: reading the certificate table, and the digest in a signature. */
#include <Replacements/ImageDigest.h>

typedef struct {
    UINT32 Index; /* in mHash */
    pegate_signature_kind Kind;
    CONST EFI_GUID *ListType;
} ALGORITHM;

STATIC CONST ALGORITHM mAlgorithms[] = {
#ifndef DISABLE_SHA1_DEPRECATED_INTERFACES
    { HASHALG_SHA1, PEGATE_SIGNATURE_SHA1, &gEfiCertSha1Guid },
#endif
    { HASHALG_SHA256, PEGATE_SIGNATURE_SHA256, &gEfiCertSha256Guid },
    { HASHALG_SHA384, PEGATE_SIGNATURE_SHA384, &gEfiCertSha384Guid },
    { HASHALG_SHA512, PEGATE_SIGNATURE_SHA512, &gEfiCertSha512Guid },
};

/* Where SignedData names its first algorithm, if the lengths before it take two bytes each. */
#define FIRST_ALGORITHM_AT 32

/* The PKCS#7 data of an entry. It is empty if the entry holds something else. */
STATIC pegate_bytes SignatureIn(CONST pegate_certificate *Entry)
{
    if (Entry->type == PEGATE_CERTIFICATE_EFI_GUID &&
        PegateStartsWith(Entry->data, &gEfiCertPkcs7Guid, sizeof(EFI_GUID)))
        return PegateSkip(Entry->data, sizeof(EFI_GUID));
    return Entry->type == PEGATE_CERTIFICATE_PKCS7 ? Entry->data : (pegate_bytes){ NULL, 0 };
}

/* The three functions below keep pegate, which reads more, from admitting what EDK2 denies. */

/* Each entry must have its padding, and something after its header. */
STATIC BOOLEAN IsWholeEntry(CONST pegate_image *Image, CONST pegate_certificate *Entry)
{
    CONST UINTN Header = Entry->type == PEGATE_CERTIFICATE_EFI_GUID ? sizeof(EFI_GUID) : 0;

    /* The table of an accepted file ends where the file does. */
    return Entry->data.size > Header &&
           ALIGN_VALUE((UINT64)Entry->length, 8) <= Image->bytes.size - Entry->offset;
}

/* A signature counts, for or against, only if it names a known algorithm in the usual place. */
STATIC CONST ALGORITHM *AlgorithmOf(pegate_bytes Signature)
{
    CONST pegate_bytes Named = PegateSkip(Signature, FIRST_ALGORITHM_AT);

    for (UINTN At = 0; At < ARRAY_SIZE(mAlgorithms); At++) {
        CONST HASH_TABLE *Hash = &mHash[mAlgorithms[At].Index];

        if (PegateStartsWith(Named, Hash->OidValue, Hash->OidLength))
            return (Signature.data[1] & TWO_BYTE_ENCODE) == TWO_BYTE_ENCODE ? &mAlgorithms[At]
                                                                            : NULL;
    }
    return NULL;
}

/* The content's length must take at most two bytes. pegate has read the bytes before it. */
STATIC BOOLEAN HasShortLength(pegate_bytes Content)
{
    return (Content.size <= MAX_INT8 && Content.data[-2] == 0x30) ||
           (Content.size <= MAX_UINT8 && Content.data[-2] == 0x81) ||
           (Content.size <= MAX_UINT16 && Content.data[-3] == 0x82);
}

/* One that cannot be read cannot be compared with dbx, so the caller must deny the whole file. */
STATIC BOOLEAN CanRead(pegate_bytes Signature, CONST ALGORITHM *Algorithm, UINT32 Offset)
{
    pegate_authenticode Claims;

    if (!PegateSucceeded(pegate_authenticode_read(Signature, &Claims), Offset))
        return FALSE;
    if (Claims.kind == Algorithm->Kind && HasShortLength(Claims.content))
        return TRUE;
    PegateRefuse("a signature is encoded in an unusual way");
    return FALSE;
}

/* IsForbiddenByDbx and IsAllowedByDb call this in the place of CryptoPkg's. */
#define AuthenticodeVerify PegateAuthenticodeVerify
STATIC BOOLEAN AuthenticodeVerify(CONST UINT8 *AuthData, UINTN DataSize, CONST UINT8 *TrustedCert,
                                  UINTN CertSize, CONST UINT8 *ImageHash, UINTN HashSize)
{
    pegate_authenticode Claims;

    return pegate_authenticode_read((pegate_bytes){ AuthData, DataSize }, &Claims) == PEGATE_OK &&
           Claims.digest.size == HashSize && PegateStartsWith(Claims.digest, ImageHash, HashSize) &&
           Pkcs7Verify(AuthData, DataSize, TrustedCert, CertSize, Claims.content.data,
                       Claims.content.size);
}
