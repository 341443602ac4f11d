/* For DxeImageVerificationLib.c: the verdict. The look-ups in db and dbx are that file's own. */

typedef enum {
    UNKNOWN_TO_DB,
    ADMITTED,
    /* Each of the rest denies the file, whatever its other signatures say. */
    UNREADABLE,
    SIGNER_REVOKED,
    DIGEST_REVOKED
} VERDICT;

STATIC BOOLEAN IsDigestListed(CHAR16 *List, BOOLEAN IfUnreadable)
{
    BOOLEAN Found = FALSE;
    CONST EFI_STATUS Status =
        IsSignatureFoundInDatabase(List, mImageDigest, &mCertType, mImageDigestSize, &Found);

    return EFI_ERROR(Status) ? IfUnreadable : Found;
}

STATIC VERDICT JudgeUnsigned(CONST pegate_image *Image)
{
    if (!HashImage(Image, &mHash[HASHALG_SHA256], &gEfiCertSha256Guid))
        return UNREADABLE;
    return !IsDigestListed(EFI_IMAGE_SECURITY_DATABASE1, TRUE) &&
                   IsDigestListed(EFI_IMAGE_SECURITY_DATABASE, FALSE)
               ? ADMITTED
               : UNKNOWN_TO_DB;
}

/* A match in db is measured into PCR 7, so db is asked in the same order as in EDK2. */
STATIC VERDICT JudgeEntry(CONST pegate_image *Image, CONST pegate_certificate *Entry, VERDICT SoFar)
{
    CONST pegate_bytes Signature = SignatureIn(Entry);
    CONST ALGORITHM *Algorithm = AlgorithmOf(Signature);

    if (!IsWholeEntry(Image, Entry)) {
        PegateRefuse("a certificate entry is empty or lacks its padding");
        return UNREADABLE;
    }
    if (Algorithm == NULL)
        return SoFar;
    if (!CanRead(Signature, Algorithm, Entry->offset) ||
        !HashImage(Image, &mHash[Algorithm->Index], Algorithm->ListType))
        return UNREADABLE;
    if (IsForbiddenByDbx((UINT8 *)Signature.data, Signature.size))
        return SIGNER_REVOKED;
    CONST BOOLEAN Trusted =
        SoFar == ADMITTED || IsAllowedByDb((UINT8 *)Signature.data, Signature.size);

    if (IsDigestListed(EFI_IMAGE_SECURITY_DATABASE1, TRUE))
        return DIGEST_REVOKED;
    return Trusted || IsDigestListed(EFI_IMAGE_SECURITY_DATABASE, FALSE) ? ADMITTED : UNKNOWN_TO_DB;
}

STATIC VERDICT JudgeFile(pegate_bytes File)
{
    VERDICT Verdict = UNKNOWN_TO_DB;
    BOOLEAN Signed = FALSE;
    pegate_image Image;
    pegate_needs Needs;
    pegate_certificate_iter Iter;
    pegate_certificate Entry;

    if (PegateOpenProgram(File, &Image, &Needs) != IMAGE_ERROR_SUCCESS || !PegateCheck(&Image))
        return UNREADABLE;
    pegate_certificate_begin(&Iter, &Image);
    while (pegate_certificate_next(&Iter, &Entry) == PEGATE_OK) {
        Signed = TRUE;
        Verdict = JudgeEntry(&Image, &Entry, Verdict);
        if (Verdict >= UNREADABLE)
            return Verdict;
    }
    if (Iter.walk.status != PEGATE_END)
        return UNREADABLE;
    return Signed ? Verdict : JudgeUnsigned(&Image);
}

/* Adds the file to the image execution information table, with its digest if that was revoked. */
STATIC VOID RecordDenial(CONST EFI_DEVICE_PATH_PROTOCOL *File, VERDICT Verdict)
{
    CONST UINT32 EntrySize = (UINT32)(sizeof(EFI_GUID) + mImageDigestSize);
    CONST UINT32 ListSize = (UINT32)sizeof(EFI_SIGNATURE_LIST) + EntrySize;
    struct {
        EFI_SIGNATURE_LIST Header;
        EFI_GUID Owner;
        UINT8 Digest[MAX_DIGEST_SIZE];
    } List = { .Header = { mCertType, ListSize, 0, EntrySize } };
    CHAR16 *Name = ConvertDevicePathToText(File, FALSE, TRUE);

    CopyMem(List.Digest, mImageDigest, mImageDigestSize);
    if (Verdict == SIGNER_REVOKED)
        AddImageExeInfo(EFI_IMAGE_EXECUTION_AUTH_SIG_FAILED, Name, File, &List.Header, ListSize);
    else if (Verdict == DIGEST_REVOKED)
        AddImageExeInfo(EFI_IMAGE_EXECUTION_AUTH_SIG_FOUND, Name, File, &List.Header, ListSize);
    else
        AddImageExeInfo(EFI_IMAGE_EXECUTION_AUTH_UNTESTED, Name, File, NULL, 0);
    PegateFree(Name);
}

STATIC UINT32 PolicyFor(UINT32 Origin)
{
    return Origin == IMAGE_FROM_FV            ? ALWAYS_EXECUTE
           : Origin == IMAGE_FROM_OPTION_ROM  ? PcdGet32(PcdOptionRomImageVerificationPolicy)
           : Origin == IMAGE_FROM_FIXED_MEDIA ? PcdGet32(PcdFixedMediaImageVerificationPolicy)
           : Origin == IMAGE_FROM_REMOVABLE_MEDIA
               ? PcdGet32(PcdRemovableMediaImageVerificationPolicy)
               : DENY_EXECUTE_ON_SECURITY_VIOLATION;
}

/* A variable that is there and cannot be read leaves Secure Boot on. */
STATIC BOOLEAN IsSecureBootOff(VOID)
{
    UINT8 Mode;
    UINTN Size = sizeof Mode;
    CONST EFI_STATUS Status =
        gRT->GetVariable(EFI_SECURE_BOOT_MODE_NAME, &gEfiGlobalVariableGuid, NULL, &Size, &Mode);

    return Status == EFI_NOT_FOUND || (Status == EFI_SUCCESS && Mode == SECURE_BOOT_MODE_DISABLE);
}

EFI_STATUS EFIAPI DxeImageVerificationHandler(UINT32 AuthenticationStatus,
                                              CONST EFI_DEVICE_PATH_PROTOCOL *File,
                                              VOID *FileBuffer, UINTN FileSize, BOOLEAN BootPolicy)
{
    CONST UINT32 Policy = PolicyFor(GetImageType(File));
    CONST BOOLEAN Defers = Policy == DEFER_EXECUTE_ON_SECURITY_VIOLATION;

    /* This also denies under the two policies that the UEFI specification forbids. */
    if (!Defers && Policy != DENY_EXECUTE_ON_SECURITY_VIOLATION)
        return Policy == ALWAYS_EXECUTE ? EFI_SUCCESS : EFI_ACCESS_DENIED;
    if (IsSecureBootOff())
        return EFI_SUCCESS;
    if (FileBuffer == NULL)
        return EFI_ACCESS_DENIED;
    CONST VERDICT Verdict = JudgeFile((pegate_bytes){ FileBuffer, FileSize });

    if (Verdict == ADMITTED)
        return EFI_SUCCESS;
    RecordDenial(File, Verdict);
    return Defers ? EFI_SECURITY_VIOLATION : EFI_ACCESS_DENIED;
}
