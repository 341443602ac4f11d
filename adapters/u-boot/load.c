/*
 * efi_load_pe. efi_image_loader.c includes this file, which uses that file's `machines` and
 * efi_set_code_and_data_type.
 */
#include "image.h"

enum { EFI_PE_MAX_ALIGNMENT = 2 << 20 };

static bool is_our_machine(uint16_t machine)
{
    for (const int *ours = machines; *ours != 0; ours++)
        if (*ours == machine)
            return true;
    return false;
}

/* pegate reads any other file as Windows does, which can load bytes that are not hashed. */
static bool is_efi_subsystem(uint16_t subsystem)
{
    return subsystem >= IMAGE_SUBSYSTEM_EFI_APPLICATION && subsystem <= IMAGE_SUBSYSTEM_EFI_ROM;
}

/* Decides from the file alone, before anything is allocated. */
static bool can_load(const pegate_image *image, pegate_needs *needs)
{
    pegate_finding finding;

    if (!efi_pe_accepted(pegate_check(image, PEGATE_PROFILE_UEFI, &finding), &finding) ||
        !efi_pe_accepted(pegate_load_needs(image, needs), &finding))
        return false;
    if (!is_our_machine(image->machine))
        return efi_pe_refuse("for another machine");
    if (!is_efi_subsystem(image->subsystem))
        return efi_pe_refuse("not an EFI subsystem");
    if (needs->size > EFI_PE_MAX_SIZE)
        return efi_pe_refuse("larger than 512 MiB");
    if (needs->alignment > EFI_PE_MAX_ALIGNMENT)
        return efi_pe_refuse("aligned to more than 2 MiB");
    /* What `load` has read lies in memory that counts as free, so no file may pick its address. */
    return needs->movable || efi_pe_refuse("relocations stripped");
}

/* A file that could not be measured must not run. A full log still leaves the PCR extended. */
static bool measure(void *efi, size_t efi_size, struct efi_loaded_image_obj *handle,
                    struct efi_loaded_image *info)
{
#if CONFIG_IS_ENABLED(EFI_TCG2_PROTOCOL)
    const efi_status_t status = tcg2_measure_pe_image(efi, efi_size, handle, info);

    if (status != EFI_SUCCESS && status != EFI_VOLUME_FULL)
        return efi_pe_refuse("not measured");
#endif
    return true;
}

/* Fills new pages with the image, ready to run. */
static efi_status_t place(const pegate_image *image, const pegate_needs *needs,
                          struct efi_loaded_image_obj *handle, struct efi_loaded_image *info)
{
    void *memory = efi_alloc_aligned_pages(needs->size, info->image_code_type, needs->alignment);
    pegate_load_result loaded;

    if (memory == NULL) {
        efi_pe_refuse("out of memory");
        return EFI_OUT_OF_RESOURCES;
    }
    if (!efi_pe_accepted(pegate_load(image, PEGATE_PROFILE_UEFI, memory, needs->size,
                                     (uintptr_t)memory, &loaded),
                         &loaded.finding)) {
        efi_free_pages((uintptr_t)memory, efi_size_in_pages(needs->size));
        return EFI_LOAD_ERROR;
    }
    flush_cache((uintptr_t)memory, ALIGN(needs->size, EFI_CACHELINE_SIZE));
    invalidate_icache_all();
    info->image_base = memory;
    info->image_size = needs->size;
    handle->entry = (void *)(uintptr_t)loaded.entry_address;
    return EFI_SUCCESS;
}

/*
 * As LoadImage specifies, EFI_SECURITY_VIOLATION means that the image is loaded, but that
 * StartImage will refuse it. After any other error nothing is left allocated.
 */
efi_status_t efi_load_pe(struct efi_loaded_image_obj *handle, void *efi, size_t efi_size,
                         struct efi_loaded_image *loaded_image_info)
{
    pegate_image image;
    pegate_needs needs;

    handle->auth_status = EFI_IMAGE_AUTH_FAILED;
    if (!efi_pe_open(&image, efi, efi_size) || !can_load(&image, &needs))
        return EFI_LOAD_ERROR;
    handle->image_type = image.subsystem;
    efi_set_code_and_data_type(loaded_image_info, image.subsystem);

    const bool is_authentic = efi_image_authenticate(efi, efi_size);

    if (!measure(efi, efi_size, handle, loaded_image_info))
        return EFI_ACCESS_DENIED;

    const efi_status_t status = place(&image, &needs, handle, loaded_image_info);

    if (status != EFI_SUCCESS)
        return status;
    if (!is_authentic) {
        log_err("Image not authenticated\n");
        return EFI_SECURITY_VIOLATION;
    }
    handle->auth_status = EFI_IMAGE_AUTH_PASSED;
    return EFI_SUCCESS;
}
