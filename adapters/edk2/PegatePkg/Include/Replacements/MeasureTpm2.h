/* For MeasureBootPeCoff.c, in Tcg2Dxe and TdTcg2Dxe. Any loader may ask this to measure a file. */
#include <Library/PegateLib.h>

STATIC BOOLEAN EFIAPI UpdateEveryBank(VOID *Hash, CONST VOID *Data, UINTN Size)
{
    return !EFI_ERROR(HashUpdate(*(HASH_HANDLE *)Hash, (VOID *)Data, Size));
}

EFI_STATUS MeasurePeImageAndExtend(UINT32 Register, EFI_PHYSICAL_ADDRESS ImageAddress,
                                   UINTN ImageSize, TPML_DIGEST_VALUES *DigestList)
{
    pegate_image Image;
    HASH_HANDLE Hash;

    if (!PegateOpenToHash((pegate_bytes){ (CONST UINT8 *)(UINTN)ImageAddress, ImageSize }, &Image))
        return EFI_UNSUPPORTED;
    CONST EFI_STATUS Status = HashStart(&Hash);

    if (EFI_ERROR(Status))
        return Status;
    if (!PegateHash(&Image, UpdateEveryBank, &Hash))
        return EFI_UNSUPPORTED;
    return HashCompleteAndExtend(Hash, Register, NULL, 0, DigestList);
}
