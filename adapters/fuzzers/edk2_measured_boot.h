/* Runs what the EDK2 adapter puts into measured boot, for both kinds of TPM. For edk2.c only. */
#include <Uefi.h>

#include <Library/DevicePathLib.h>
#include <Protocol/TcgService.h>

/* HashLib.h, which has this, cannot be in one file with the header of image verification. */
typedef UINTN HASH_HANDLE;

STATIC BOOLEAN mWasExtended;
STATIC CONST EFI_DEVICE_PATH_PROTOCOL mPath;

/* Stand-ins for the TPM's libraries. A hash that is started and not completed leaks its handle. */

#define GetDevicePathSize(Path) sizeof mPath

STATIC EFI_STATUS TpmSanitizePeImageEventSize(UINT32 PathSize, UINT32 *Size)
{
    *Size = sizeof(TCG_PCR_EVENT_HDR) + OFFSET_OF(EFI_IMAGE_LOAD_EVENT, DevicePath) + PathSize;
    return EFI_SUCCESS;
}

STATIC EFI_STATUS EFIAPI ExtendOldTpm(EFI_TCG_PROTOCOL *Tcg, EFI_PHYSICAL_ADDRESS Data, UINT64 Size,
                                      TCG_ALGORITHM_ID Hash, TCG_PCR_EVENT *Event, UINT32 *Number,
                                      EFI_PHYSICAL_ADDRESS *Last)
{
    mWasExtended = Reads(Event, sizeof(TCG_PCR_EVENT_HDR) + Event->EventSize);
    return mWasExtended ? EFI_SUCCESS : EFI_DEVICE_ERROR;
}

STATIC EFI_STATUS HashStart(HASH_HANDLE *Hash)
{
    *Hash = (UINTN)AllocatePool(1);
    return *Hash != 0 ? EFI_SUCCESS : EFI_OUT_OF_RESOURCES;
}

STATIC EFI_STATUS HashUpdate(HASH_HANDLE Hash, VOID *Data, UINTN Size)
{
    host_read(Data, Size);
    return EFI_SUCCESS;
}

STATIC EFI_STATUS HashCompleteAndExtend(HASH_HANDLE Hash, TPMI_DH_PCR Register, VOID *Data,
                                        UINTN Size, TPML_DIGEST_VALUES *Digests)
{
    FreePool((VOID *)Hash);
    mWasExtended = Reads(Data, Size);
    return mWasExtended ? EFI_SUCCESS : EFI_DEVICE_ERROR;
}

#include <Replacements/MeasureTpm12.h>
#include <Replacements/MeasureTpm2.h>

/* A file that was not measured must not seem so. */
STATIC VOID Measure(pegate_bytes File)
{
    EFI_TCG_PROTOCOL OldTpm = { .HashLogExtendEvent = ExtendOldTpm };
    CONST UINT16 Subsystem = host_once_in(2)   ? PEGATE_SUBSYSTEM_EFI_APPLICATION
                             : host_once_in(2) ? PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER
                                               : (UINT16)File.size;

    mWasExtended = FALSE;
    CONST EFI_STATUS Status =
        host_once_in(2)
            ? TcgMeasurePeImage(&OldTpm, (UINTN)File.data, File.size, 0, Subsystem, (VOID *)&mPath)
            : MeasurePeImageAndExtend(4, (UINTN)File.data, File.size, NULL);

    REQUIRE((Status == EFI_SUCCESS) == mWasExtended);
}
