/* Stand-ins for U-Boot's TPM and its log. Each fails now and then. For u-boot.c only. */
#include <efi_tcg2.h>

static bool has_tpm, was_extended;
const efi_guid_t efi_guid_loaded_image_device_path;

static efi_status_t usually_succeed(void)
{
    return host_once_in(32) ? EFI_DEVICE_ERROR : EFI_SUCCESS;
}

static bool is_tcg2_protocol_installed(void)
{
    return has_tpm;
}

static efi_status_t platform_get_tpm2_device(struct udevice **tpm)
{
    *tpm = NULL;
    return usually_succeed();
}

/* The path has one node, and the one that ends it. */
efi_status_t efi_search_protocol(const efi_handle_t handle, const efi_guid_t *protocol,
                                 struct efi_handler **found)
{
    static struct efi_device_path path[2];
    static struct efi_handler handler = { .protocol_interface = path };

    *found = &handler;
    return usually_succeed();
}

efi_uintn_t efi_dp_size(const struct efi_device_path *path)
{
    return host_once_in(4) ? 0 : sizeof *path;
}

static efi_status_t tcg2_hash_pe_image(void *file, u64 size, struct tpml_digest_values *digests)
{
    struct efi_image_regions *regions = NULL;
    WIN_CERTIFICATE *signatures;
    size_t signatures_size;
    void *padded = efi_prepare_aligned_image(file, &size);
    const bool is_hashed = padded != NULL &&
                           efi_image_parse(padded, size, &regions, &signatures, &signatures_size) &&
                           !judge_regions(regions, 32);

    host_free(regions);
    host_free(padded != file ? padded : NULL);
    return is_hashed ? EFI_SUCCESS : EFI_UNSUPPORTED;
}

static efi_status_t tcg2_pcr_extend(struct udevice *tpm, u32 pcr,
                                    struct tpml_digest_values *digests)
{
    const efi_status_t status = usually_succeed();

    was_extended = status == EFI_SUCCESS;
    return status;
}

static efi_status_t tcg2_agile_log_append(u32 pcr, u32 type, struct tpml_digest_values *digests,
                                          u32 size, u8 *event)
{
    host_read(event, size);
    return host_once_in(16) ? EFI_VOLUME_FULL : usually_succeed();
}
