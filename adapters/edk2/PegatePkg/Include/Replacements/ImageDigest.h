/* For DxeImageVerificationLib.c and SecureBootConfigImpl.c, which both have mHash and the rest. */
#include <Library/PegateLib.h>

/* Leaves the digest in mImageDigest and mImageDigestSize, and its type of list in mCertType. */
STATIC BOOLEAN HashImage(CONST pegate_image *Image, CONST HASH_TABLE *Hash, CONST EFI_GUID *Type)
{
    VOID *Context = Hash->GetContextSize != NULL ? AllocatePool(Hash->GetContextSize()) : NULL;

    if (Context == NULL)
        return FALSE;
    CONST BOOLEAN Hashed = Hash->HashInit(Context) &&
                           PegateHash(Image, Hash->HashUpdate, Context) &&
                           Hash->HashFinal(Context, mImageDigest);

    FreePool(Context);
    mImageDigestSize = Hash->DigestLength;
    mCertType = *Type;
    return Hashed;
}
