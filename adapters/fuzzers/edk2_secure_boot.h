/* Runs what the EDK2 adapter puts into image verification and the setup menu. For edk2.c only. */
#include <PiDxe.h>

#include <DxeImageVerificationLib.h>

/* Stand-ins for the variables and the hashes of the two files that include the replacements. */

EFI_GUID gEfiCertSha1Guid, gEfiCertSha256Guid, gEfiCertSha384Guid, gEfiCertSha512Guid;
EFI_GUID gEfiCertPkcs7Guid = EFI_CERT_TYPE_PKCS7_GUID, gEfiGlobalVariableGuid;
STATIC EFI_GUID mCertType;
STATIC UINT8 mImageDigest[MAX_DIGEST_SIZE], *mImageBase;
STATIC UINTN mImageDigestSize, mImageSize;

typedef struct {
    UINT32 Offset, SizeOfCert;
} EFI_IMAGE_SECURITY_DATA_DIRECTORY;
STATIC EFI_IMAGE_SECURITY_DATA_DIRECTORY *mSecDataDir;

#define SHA1_OID (UINT8 *)"\x2b\x0e\x03\x02\x1a", 5
#define SHA2_OID(last) (UINT8 *)"\x60\x86\x48\x01\x65\x03\x04\x02" last, 9
#define ANY_HASH Sha1GetContextSize, Sha1Init, Sha1Update, Sha1Final

STATIC HASH_TABLE mHash[HASHALG_MAX] = {
    [HASHALG_SHA1] = { NULL, SHA1_DIGEST_SIZE, SHA1_OID, ANY_HASH },
    [HASHALG_SHA256] = { NULL, SHA256_DIGEST_SIZE, SHA2_OID("\x01"), ANY_HASH },
    [HASHALG_SHA384] = { NULL, SHA384_DIGEST_SIZE, SHA2_OID("\x02"), ANY_HASH },
    [HASHALG_SHA512] = { NULL, SHA512_DIGEST_SIZE, SHA2_OID("\x03"), ANY_HASH },
};

#include <Replacements/Signatures.h>

/* Stand-ins for the look-ups in db and dbx. They note what they have answered about one file. */

STATIC struct {
    BOOLEAN IsOff, DbAdmits, DbxMayForbid, DbxWasAsked, SawSignature, WasRecorded;
} mAnswers;

STATIC EFI_STATUS IsSignatureFoundInDatabase(CHAR16 *List, UINT8 *Digest, EFI_GUID *Type,
                                             UINTN Size, BOOLEAN *Found)
{
    CONST BOOLEAN IsDbx = List[2] == L'x';
    CONST BOOLEAN IsReadable = Reads(Digest, Size) && !host_once_in(8);

    *Found = host_once_in(IsDbx ? 8 : 2);
    mAnswers.DbAdmits |= !IsDbx && IsReadable && *Found;
    mAnswers.DbxMayForbid |= IsDbx && (!IsReadable || *Found);
    mAnswers.DbxWasAsked |= IsDbx;
    return IsReadable ? EFI_SUCCESS : EFI_DEVICE_ERROR;
}

/* No fuzzer finds a file's hash, so the signature is also asked about its own digest. */
STATIC BOOLEAN IsSignedByListed(UINT8 *Signature, UINTN Size, unsigned OneYesIn)
{
    pegate_authenticode Claims;

    REQUIRE(pegate_authenticode_read((pegate_bytes){ Signature, Size }, &Claims) == PEGATE_OK);
    REQUIRE(!AuthenticodeVerify(Signature, Size, NULL, 0, mImageDigest, mImageDigestSize) ||
            CompareMem(Claims.digest.data, mImageDigest, mImageDigestSize) == 0);
    return AuthenticodeVerify(Signature, Size, NULL, 0, Claims.digest.data, Claims.digest.size) &&
           host_once_in(OneYesIn);
}

STATIC BOOLEAN IsForbiddenByDbx(UINT8 *Signature, UINTN Size)
{
    CONST BOOLEAN Forbids = IsSignedByListed(Signature, Size, 8);

    mAnswers.DbxMayForbid |= Forbids;
    mAnswers.SawSignature = TRUE;
    return Forbids;
}

STATIC BOOLEAN IsAllowedByDb(UINT8 *Signature, UINTN Size)
{
    CONST BOOLEAN Admits = IsSignedByListed(Signature, Size, 2);

    mAnswers.DbAdmits |= Admits;
    return Admits;
}

STATIC VOID AddImageExeInfo(EFI_IMAGE_EXECUTION_ACTION Action, CHAR16 *Name,
                            CONST EFI_DEVICE_PATH_PROTOCOL *Path, VOID *List, UINTN Size)
{
    host_read(List, Size);
    mAnswers.WasRecorded = TRUE;
}

STATIC EFI_STATUS EFIAPI GetSecureBoot(CHAR16 *Name, EFI_GUID *Vendor, UINT32 *Attributes,
                                       UINTN *Size, VOID *Mode)
{
    mAnswers.IsOff = host_once_in(16);
    if (host_once_in(8))
        return mAnswers.IsOff ? EFI_NOT_FOUND : EFI_DEVICE_ERROR;
    *(UINT8 *)Mode = mAnswers.IsOff ? SECURE_BOOT_MODE_DISABLE : SECURE_BOOT_MODE_ENABLE;
    return EFI_SUCCESS;
}

EFI_RUNTIME_SERVICES *gRT = &(EFI_RUNTIME_SERVICES){ .GetVariable = GetSecureBoot };

/* The file is from anywhere but the firmware itself, and no policy lets it run unjudged. */
#define GetImageType(Path) (host_once_in(2) ? IMAGE_FROM_OPTION_ROM : IMAGE_FROM_REMOVABLE_MEDIA)
#define ConvertDevicePathToText(Path, ...) AllocatePool(sizeof(CHAR16))
#define _PCD_GET_MODE_32_PcdOptionRomImageVerificationPolicy DEFER_EXECUTE_ON_SECURITY_VIOLATION
#define _PCD_GET_MODE_32_PcdFixedMediaImageVerificationPolicy DENY_EXECUTE_ON_SECURITY_VIOLATION
#define _PCD_GET_MODE_32_PcdRemovableMediaImageVerificationPolicy DENY_EXECUTE_ON_SECURITY_VIOLATION

#include <Replacements/Verification.h>

/* In the firmware these two are in different modules, and each has its own HashImage. */
#define HashImage HashImageForMenu
#include <Replacements/Enrolment.h>

STATIC VOID VerifyOnce(pegate_bytes File)
{
    ZeroMem(&mAnswers, sizeof mAnswers);
    if (EFI_ERROR(DxeImageVerificationHandler(0, NULL, (VOID *)File.data, File.size, FALSE)))
        REQUIRE(mAnswers.WasRecorded && !mAnswers.IsOff);
    else
        REQUIRE(mAnswers.IsOff ||
                (mAnswers.DbAdmits && mAnswers.DbxWasAsked && !mAnswers.DbxMayForbid));
}

/* Few inputs have a sound signature, so those meet the lists in many of their states. */
STATIC VOID Verify(pegate_bytes File)
{
    VerifyOnce(File);
    for (UINTN Left = mAnswers.SawSignature ? 32 : 0; Left > 0; Left--)
        VerifyOnce(File);
}

/* The menu reads the header of the first certificate entry, and the GUID after it. */
STATIC VOID Enrol(pegate_bytes File)
{
    mImageBase = (UINT8 *)File.data;
    mImageSize = File.size;
    if (EFI_ERROR(LoadPeImage()))
        return;
    if (mSecDataDir->SizeOfCert == 0) {
        (VOID) HashPeImage(HASHALG_SHA256);
        return;
    }
    host_read(&mImageBase[mSecDataDir->Offset], sizeof(WIN_CERTIFICATE) + sizeof(EFI_GUID));
    (VOID) HashPeImageByType();
}
