/* For DxeTpmMeasureBootLib.c. Under TPM 1.2 the caller hashes the file, and builds the event. */
#include <Library/PegateLib.h>

STATIC BOOLEAN Sha1OfFile(pegate_bytes File, UINT8 *Digest)
{
    pegate_image Image;
    VOID *Context = AllocatePool(Sha1GetContextSize());
    CONST BOOLEAN Hashed = Context != NULL && PegateOpenToHash(File, &Image) && Sha1Init(Context) &&
                           PegateHash(&Image, Sha1Update, Context) && Sha1Final(Context, Digest);

    PegateFree(Context);
    return Hashed;
}

/* The TCG's EFI platform specification gives PCR 4 to applications, and PCR 2 to drivers. */
STATIC BOOLEAN ClassifyEvent(TCG_PCR_EVENT *Event, UINT16 Subsystem)
{
    STATIC CONST TCG_EVENTTYPE Types[] = { EV_EFI_BOOT_SERVICES_APPLICATION,
                                           EV_EFI_BOOT_SERVICES_DRIVER,
                                           EV_EFI_RUNTIME_SERVICES_DRIVER };
    CONST UINTN Index = (UINTN)Subsystem - PEGATE_SUBSYSTEM_EFI_APPLICATION;

    if (Index >= ARRAY_SIZE(Types))
        return FALSE;
    Event->EventType = Types[Index];
    Event->PCRIndex = Subsystem == PEGATE_SUBSYSTEM_EFI_APPLICATION ? 4 : 2;
    return TRUE;
}

/* A full log is no failure: the PCR has been extended all the same. */
STATIC EFI_STATUS LogAndExtend(EFI_TCG_PROTOCOL *Tcg, TCG_PCR_EVENT *Event)
{
    UINT32 Number = 1;
    EFI_PHYSICAL_ADDRESS Last;
    CONST EFI_STATUS Status =
        Tcg->HashLogExtendEvent(Tcg, 0, 0, TPM_ALG_SHA, Event, &Number, &Last);

    return Status == EFI_OUT_OF_RESOURCES ? EFI_SUCCESS : Status;
}

EFI_STATUS EFIAPI TcgMeasurePeImage(EFI_TCG_PROTOCOL *TcgProtocol,
                                    EFI_PHYSICAL_ADDRESS ImageAddress, UINTN ImageSize,
                                    UINTN LinkTimeBase, UINT16 ImageType,
                                    EFI_DEVICE_PATH_PROTOCOL *FilePath)
{
    CONST pegate_bytes File = { (CONST UINT8 *)(UINTN)ImageAddress, ImageSize };
    CONST UINTN PathSize = GetDevicePathSize(FilePath);
    CONST EFI_IMAGE_LOAD_EVENT Load = { ImageAddress, ImageSize, LinkTimeBase, PathSize };
    CONST UINTN PathAt = OFFSET_OF(EFI_IMAGE_LOAD_EVENT, DevicePath);
    EFI_STATUS Status = EFI_UNSUPPORTED;
    UINT32 Size;

    if (PathSize > MAX_UINT32 || EFI_ERROR(TpmSanitizePeImageEventSize((UINT32)PathSize, &Size)))
        return EFI_UNSUPPORTED;
    TCG_PCR_EVENT *Event = AllocateZeroPool(Size);

    if (Event == NULL)
        return EFI_OUT_OF_RESOURCES;
    Event->EventSize = Size - sizeof(TCG_PCR_EVENT_HDR);
    CopyMem(Event->Event, &Load, PathAt);
    CopyMem(((EFI_IMAGE_LOAD_EVENT *)Event->Event)->DevicePath, FilePath, PathSize);
    if (ClassifyEvent(Event, ImageType) && Sha1OfFile(File, Event->Digest.digest))
        Status = LogAndExtend(TcgProtocol, Event);
    FreePool(Event);
    return Status;
}
