/* Part of pe.c: verifying, measuring and loading a program. */
#include "../gate.h"

/* An inner image is a section of one that was measured, so it is not measured again. */
static EFI_STATUS verify_and_measure(const pegate_image *image, EFI_DEVICE_PATH *path,
                                     bool is_inner)
{
    UINT8 sha256[SHA256_DIGEST_SIZE], sha1[SHA1_DIGEST_SIZE];
    char *data = (char *)image->bytes.data;
    const int size = (int)image->bytes.size;
    EFI_STATUS status = EFI_SUCCESS;

    if (secure_mode()) {
        status = verify_buffer(data, size, NULL, sha256, sha1, is_inner);
        if (EFI_ERROR(status) && !verbose && !in_protocol)
            console_error(L"Verification failed", status); /* waits for a key */
        else if (EFI_ERROR(status))
            console_print(L"Verification failed: %r\n", status);
    } else if (!is_inner) {
        status = generate_hash(data, size, NULL, sha256, sha1);
    }
    if (EFI_ERROR(status) || is_inner)
        return status;
    status = tpm_log_pe((uintptr_t)data, image->bytes.size, image->image_base, path, sha1, 4);
#ifdef REQUIRE_TPM
    return status;
#else
    return EFI_SUCCESS;
#endif
}

/* This fails on firmware that has no way to do it, and for part of a page. shim boots anyway. */
static void set_permissions(uintptr_t start, uint64_t size, uint32_t characteristics)
{
    const uint64_t granted = MEM_ATTR_R |
                             (characteristics & PEGATE_SECTION_WRITE ? MEM_ATTR_W : 0) |
                             (characteristics & PEGATE_SECTION_EXECUTE ? MEM_ATTR_X : 0);

    (void)update_mem_attrs(start, ALIGN_VALUE(size, PAGE_SIZE), granted,
                           (MEM_ATTR_W | MEM_ATTR_X) & ~granted);
}

/* The cache lets a kernel image start one of its own sections, which has no signature. */
static EFI_STATUS cache_region(const pegate_image *image, const pegate_region *region,
                               uint8_t *start, EFI_HANDLE owner)
{
    const uint32_t filled = EFI_IMAGE_SCN_CNT_CODE | EFI_IMAGE_SCN_CNT_INITIALIZED_DATA;
    /* Stock shim does not copy such a section, so its bytes never get into the cache. */
    const uint32_t dropped = PEGATE_SECTION_DISCARDABLE | EFI_IMAGE_SCN_CNT_UNINITIALIZED_DATA;
    pegate_section_header header;

    if ((region->characteristics & filled) == 0 || (region->characteristics & dropped) != 0)
        return EFI_SUCCESS;
    const pegate_status status = pegate_section_header_read(image, region->section, &header);

    return status == PEGATE_OK ? cache_section(owner, header.name, start, region->size)
                               : gate_refuse_status(status, 0);
}

/* The headers, the padding and unreadable sections stay writable data, as in stock shim. */
static EFI_STATUS finish_regions(const pegate_image *image, uint8_t *memory, EFI_HANDLE owner,
                                 bool is_inner)
{
    pegate_region_iter iter;
    pegate_region region;

    pegate_region_begin(&iter, image);
    while (pegate_region_next(&iter, &region) == PEGATE_OK) {
        uint8_t *start = &memory[region.offset];

        if (region.section == PEGATE_NO_SECTION || !(region.characteristics & PEGATE_SECTION_READ))
            continue;
        set_permissions((uintptr_t)start, region.size, region.characteristics);
        const EFI_STATUS status =
            is_inner ? EFI_SUCCESS : cache_region(image, &region, start, owner);

        if (EFI_ERROR(status))
            return status;
    }
    return gate_walk_ended(&iter.walk);
}

typedef struct {
    EFI_PHYSICAL_ADDRESS address;
    UINTN pages;
    uint8_t *memory; /* of the image: the first address in those pages that is aligned for it */
    pegate_load_result loaded;
} placement;

static void make_writable(const placement *place)
{
    set_permissions((uintptr_t)place->address, (uint64_t)place->pages * PAGE_SIZE,
                    PEGATE_SECTION_WRITE);
}

/* After a failure nothing stays allocated or cached. */
static EFI_STATUS place_image(const pegate_image *image, EFI_HANDLE owner, bool is_inner,
                              placement *place)
{
    pegate_needs needs;
    pegate_status result = pegate_load_needs(image, &needs);

    if (result != PEGATE_OK)
        return gate_refuse_status(result, 0);
    place->pages = ((uint64_t)needs.size + needs.alignment + PAGE_SIZE - 1) / PAGE_SIZE;
    if (EFI_ERROR(
            BS->AllocatePages(AllocateAnyPages, EfiLoaderCode, place->pages, &place->address))) {
        gate_refuse("there is too little memory");
        return EFI_OUT_OF_RESOURCES;
    }
    const uintptr_t start = ALIGN_VALUE((uintptr_t)place->address, (uintptr_t)needs.alignment);

    place->memory = (uint8_t *)start;
    make_writable(place);
    result =
        pegate_load(image, PEGATE_PROFILE_UEFI, place->memory, needs.size, start, &place->loaded);
    cache_invalidate((char *)place->memory, (char *)&place->memory[needs.size]);
    const EFI_STATUS status = result == PEGATE_OK
                                  ? finish_regions(image, place->memory, owner, is_inner)
                                  : gate_refuse_status(result, 0);

    if (EFI_ERROR(status)) {
        flush_cached_sections(owner);
        make_writable(place); /* firmware may overwrite what it frees */
        BS->FreePages(place->address, place->pages);
    }
    return status;
}

/* The outputs are written only on success, since callers free whatever they name. */
EFI_STATUS handle_image(void *data, unsigned int datasize, EFI_LOADED_IMAGE *li,
                        EFI_HANDLE image_handle, EFI_IMAGE_ENTRY_POINT *entry_point,
                        EFI_PHYSICAL_ADDRESS *alloc_address, UINTN *alloc_pages,
                        unsigned int *alloc_alignment, bool parent_verified)
{
    pegate_image image;
    placement place = { 0 };

    if (datasize > INT32_MAX) /* verify_buffer takes an int */
        return gate_refuse_status(PEGATE_ERR_TOO_LARGE, 0);
    EFI_STATUS status = gate_open(&image, data, datasize);

    if (!EFI_ERROR(status))
        status = gate_accept_program(&image);
    if (!EFI_ERROR(status))
        status = verify_and_measure(&image, li->FilePath, parent_verified);
    if (!EFI_ERROR(status))
        status = place_image(&image, image_handle, parent_verified, &place);
    if (EFI_ERROR(status))
        return status;
    *entry_point = (EFI_IMAGE_ENTRY_POINT)(uintptr_t)place.loaded.entry_address;
    *alloc_address = place.address;
    *alloc_pages = place.pages;
    /* Before it frees them, shim resets that many pages from the first address so aligned. */
    *alloc_alignment = PAGE_SIZE;
    li->ImageBase = place.memory;
    li->ImageSize = place.loaded.size;
    li->LoadOptions = load_options;
    li->LoadOptionsSize = load_options_size;
    return EFI_SUCCESS;
}
