/* tcg2_measure_pe_image. efi_tcg2.c includes this file, which uses that file's TPM and log. */
#include "image.h"

/* Where the TCG's PC Client firmware profile records each kind of image. */
static const struct image_record {
    u16 subsystem;
    u32 pcr;
    u32 event_type;
} image_records[] = {
    { IMAGE_SUBSYSTEM_EFI_APPLICATION, 4, EV_EFI_BOOT_SERVICES_APPLICATION },
    { IMAGE_SUBSYSTEM_EFI_BOOT_SERVICE_DRIVER, 2, EV_EFI_BOOT_SERVICES_DRIVER },
    { IMAGE_SUBSYSTEM_EFI_RUNTIME_DRIVER, 2, EV_EFI_RUNTIME_SERVICES_DRIVER },
};

static const struct image_record *record_for(u16 subsystem)
{
    for (size_t i = 0; i < ARRAY_SIZE(image_records); i++)
        if (image_records[i].subsystem == subsystem)
            return &image_records[i];
    return NULL;
}

static efi_status_t log_image(const pegate_image *image, const struct image_record *record,
                              struct tpml_digest_values *digests,
                              const struct efi_device_path *path)
{
    /* efi_dp_size leaves out the node that ends a path. */
    const size_t nodes_size = efi_dp_size(path);
    const size_t path_size = nodes_size == 0 ? 0 : nodes_size + sizeof *path;
    struct uefi_image_load_event *event = malloc(sizeof *event + path_size);

    if (event == NULL)
        return EFI_OUT_OF_RESOURCES;
    *event = (struct uefi_image_load_event){
        .image_location_in_memory = (uintptr_t)image->bytes.data,
        .image_length_in_memory = image->bytes.size,
        .image_link_time_address = image->image_base,
        .length_of_device_path = path_size,
    };
    memcpy(event->device_path, path, path_size);

    const efi_status_t status = tcg2_agile_log_append(record->pcr, record->event_type, digests,
                                                      sizeof *event + path_size, (u8 *)event);

    free(event);
    return status;
}

/* Succeeds if the file is now in its PCR and in the log, or if the machine has no TPM. */
efi_status_t tcg2_measure_pe_image(void *efi, u64 efi_size, struct efi_loaded_image_obj *handle,
                                   struct efi_loaded_image *loaded_image)
{
    const struct image_record *record = record_for(handle->image_type);
    struct tpml_digest_values digests;
    struct efi_handler *path;
    struct udevice *tpm;
    pegate_image image;

    if (!is_tcg2_protocol_installed())
        return EFI_SUCCESS;
    if (record == NULL || !efi_pe_open(&image, efi, (size_t)efi_size))
        return EFI_UNSUPPORTED;

    efi_status_t status = platform_get_tpm2_device(&tpm);

    if (status == EFI_SUCCESS)
        status = efi_search_protocol(&handle->header, &efi_guid_loaded_image_device_path, &path);
    if (status == EFI_SUCCESS)
        status = tcg2_hash_pe_image(efi, efi_size, &digests);
    if (status == EFI_SUCCESS)
        status = tcg2_pcr_extend(tpm, record->pcr, &digests);
    if (status == EFI_SUCCESS)
        status = log_image(&image, record, &digests, path->protocol_interface);
    return status;
}
