/* For SecureBootConfigImpl.c: the hash that the setup menu enrols for a file. */
#include <Replacements/ImageDigest.h>

STATIC pegate_image mImage;
STATIC pegate_certificate mFirstEntry;
STATIC EFI_IMAGE_SECURITY_DATA_DIRECTORY mFirstEntryPlace;

/* The caller reads the type and the GUID of the entry at mSecDataDir, so it must hold both. */
EFI_STATUS LoadPeImage(VOID)
{
    pegate_certificate_iter Iter;

    mSecDataDir = ZeroMem(&mFirstEntryPlace, sizeof mFirstEntryPlace);
    if (!PegateOpenToHash((pegate_bytes){ mImageBase, mImageSize }, &mImage))
        return EFI_UNSUPPORTED;
    pegate_certificate_begin(&Iter, &mImage);
    CONST pegate_status Status = pegate_certificate_next(&Iter, &mFirstEntry);

    if (Status == PEGATE_END)
        return EFI_SUCCESS;
    if (Status != PEGATE_OK || mFirstEntry.data.size < sizeof(EFI_GUID))
        return EFI_UNSUPPORTED;
    mFirstEntryPlace.Offset = mFirstEntry.offset;
    mFirstEntryPlace.SizeOfCert = mFirstEntry.length;
    return EFI_SUCCESS;
}

/* The menu enrols only SHA-256. */
BOOLEAN HashPeImage(UINT32 HashAlg)
{
    return HashAlg == HASHALG_SHA256 && HashImage(&mImage, &mHash[HashAlg], &gEfiCertSha256Guid);
}

EFI_STATUS HashPeImageByType(VOID)
{
    pegate_authenticode Claims;

    return PegateSucceeded(pegate_authenticode_read(mFirstEntry.data, &Claims),
                           mFirstEntry.offset) &&
                   Claims.kind == PEGATE_SIGNATURE_SHA256 && HashPeImage(HASHALG_SHA256)
               ? EFI_SUCCESS
               : EFI_UNSUPPORTED;
}
