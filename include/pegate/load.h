/*
 * Loading an image into the caller's memory. Offsets here count from the start of that memory. They
 * equal RVAs except in TE images, which lack the start of their headers.
 *
 * A loader under Secure Boot goes in this order:
 *   1. Copy the file to private memory, and call pegate_open_image.
 *   2. Compare `machine` and `subsystem` with what you can run. No profile does that for you.
 *   3. Call pegate_check. For a signed file, it ensures that the digest covers what is loaded.
 *   4. Hash the ranges of digest.h, and verify a signature or find the hash. A TE image has no
 *      digest.
 *   5. Check the SBAT rows, if you have a level.
 *   6. Call pegate_load_needs, limit the size and the alignment, allocate, and call pegate_load.
 *   7. Set each region's permissions.
 */
#ifndef PEGATE_LOAD_H
#define PEGATE_LOAD_H

#include <pegate/check.h>

PEGATE_BEGIN_DECLS

/* The preferred address may have any alignment. Test it before you set page permissions there. */
typedef struct pegate_needs {
    uint64_t preferred_address; /* the load address at which nothing needs relocating */
    uint32_t size;              /* up to 4 GiB, by the file's own word: set a limit of your own */
    uint32_t alignment;         /* of any other load address: a power of two, and 1 for TE */
    uint32_t movable;           /* 0 if the image loads only at the preferred address */
    uint32_t reserved;
} pegate_needs;

typedef struct pegate_load_result {
    uint64_t entry_address; /* load address + entry_offset, or 0 if there is no entry point */
    uint32_t entry_offset;
    uint32_t size;
    pegate_finding finding; /* after PEGATE_ERR_REJECTED: the first error */
} pegate_load_result;

typedef struct pegate_region {
    uint32_t offset;
    uint32_t size;            /* exact, not rounded to pages; never 0 */
    uint32_t characteristics; /* PEGATE_SECTION_READ, _WRITE, _EXECUTE and the other flags */
    uint32_t section;         /* its index, or PEGATE_NO_SECTION for the headers */
} pegate_region;

typedef struct pegate_region_iter {
    pegate_walk walk;
    struct {
        uint32_t end;     /* the RVA at which the part before ended */
        uint32_t section; /* the last one visited, or PEGATE_NO_SECTION */
    } internal;
} pegate_region_iter;

/* What to allocate. It judges nothing. Fails as loading would: PEGATE_ERR_OBJECT or _FORMAT. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_load_needs(const pegate_image *image,
                                                           pegate_needs *needs);

/*
 * Checks the image under `profile`, maps it into `buffer`, and relocates it to run at
 * `load_address`, which need not be the buffer's own address. The loaded header's ImageBase says
 * where it now is. Success writes each of the image's bytes and none after them.
 *
 * A fixup keeps the bits that its field holds. So code with 32-bit fixups must stay where they
 * reach. HIGH fixups are exact only for a move by a multiple of 64 KiB, and MIPS jumps of 4 bytes.
 *
 *   PEGATE_ERR_REJECTED          the profile refuses it; `result->finding` says why
 *   PEGATE_ERR_ARGUMENT          the profile is unknown
 *   PEGATE_ERR_OBJECT            it is an object or an archive, which has to be linked first
 *   PEGATE_ERR_FORMAT            it is a ROM image, or did not open
 *   PEGATE_ERR_MAPPED            it was opened with pegate_open_mapped
 *   PEGATE_ERR_BUFFER_SIZE       the buffer is smaller than the image
 *   PEGATE_ERR_BUFFER_OVERLAP    the buffer overlaps the file
 *   PEGATE_ERR_ADDRESS_FIXED     it would have to move, but has RELOCS_STRIPPED
 *   PEGATE_ERR_ADDRESS_ALIGNMENT the address is not aligned as it needs
 *   PEGATE_ERR_ADDRESS_RANGE     it would pass the top of its address space: 4 GiB if 32-bit
 *
 * Other errors arise only if the file changes during the call. After any error the entry point is
 * 0 and the whole buffer is zeroed, except that a buffer that overlaps the file is not touched.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_load(const pegate_image *image,
                                                     pegate_profile profile, void *buffer,
                                                     size_t buffer_size, uint64_t load_address,
                                                     pegate_load_result *result);

/*
 * pegate_open_image and pegate_load for a file that is laid out as its image: it holds all of it,
 * each section's data lies at its RVA, and what should be zero fill is zeros. Otherwise this fails
 * with PEGATE_ERR_BUFFER_SIZE or PEGATE_ERR_LAYOUT. It writes only to relocate, so at the preferred
 * address the file may be read-only. Padding stays as it is, though no signature may cover it.
 * After an error the file is unchanged, unless someone else changed it meanwhile. The profiles
 * edk2, shim and u-boot are PEGATE_ERR_ARGUMENT.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_load_in_place(void *file, size_t size,
                                                              pegate_profile profile,
                                                              uint64_t load_address,
                                                              pegate_load_result *result);

/*
 * Relocates a loaded image, in place, from the address in its header to `load_address`. Its headers
 * and relocation table must still be there: a table that was zeroed reads as empty, so the call
 * succeeds and adjusts nothing. No profile is applied. Every fixup is adjusted, even one that the
 * program has since overwritten. HIGH and HIGHADJ fixups stay exact only if every move is a
 * multiple of 64 KiB, and MIPS jumps of 4 bytes. Fails as pegate_open_mapped does, with
 * pegate_load's size and address errors, or with a PEGATE_ERR_RELOCATION_*; the image is then
 * unchanged. To the address that it already has, nothing is written. After pegate_load at the
 * preferred address, this is the separate step of relocating.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rebase(void *buffer, size_t buffer_size,
                                                       uint64_t load_address);

/*
 * Saves the bytes that the fixups of a loaded image hold. Call it before the image first runs.
 * `*needed` gets the snapshot's size, also with PEGATE_ERR_BUFFER_SIZE if `snapshot_size` is less;
 * `snapshot` may be NULL if that is 0. Otherwise it fails as pegate_open_mapped does, with a
 * PEGATE_ERR_RELOCATION_*, PEGATE_ERR_BUFFER_OVERLAP, or PEGATE_ERR_TRUNCATED for part of an image.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_snapshot_take(const void *buffer,
                                                              size_t buffer_size, void *snapshot,
                                                              size_t snapshot_size,
                                                              uint64_t *needed);

/*
 * pegate_rebase for an image that has run, as SetVirtualAddressMap needs: a fixup whose bytes
 * differ from the snapshot's is left alone. So is one that shares bytes with a fixup that this call
 * has already adjusted. A snapshot serves for one move, and must be taken at the image's present
 * address: with an older one, every fixup counts as overwritten. PEGATE_ERR_ARGUMENT if its size is
 * not the one that this image needs.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rebase_running(void *buffer, size_t buffer_size,
                                                               uint64_t load_address,
                                                               pegate_bytes snapshot);

/* Starts a walk over the headers and each section that takes memory, for setting permissions. */
PEGATE_API void pegate_region_begin(pegate_region_iter *iter, const pegate_image *image);

/*
 * The next region. Regions ascend, are disjoint and lie inside the image, or the walk fails with
 * PEGATE_ERR_LAYOUT, as it never does for an accepted image. What lies between them is padding.
 * PEGATE_ERR_FORMAT unless the file is PE32, PE32+ or TE.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_region_next(pegate_region_iter *iter,
                                                            pegate_region *region);

/* Only the whole library has the functions below. The trusted core does not. */

/*
 * pegate_load with the verdict of pegate_check_for. Under a loader's profile, raw data is read from
 * where firmware reads it, whatever the subsystem.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_load_for(const pegate_image *image,
                                                         pegate_profile profile, uint16_t machine,
                                                         void *buffer, size_t buffer_size,
                                                         uint64_t load_address,
                                                         pegate_load_result *result);

PEGATE_END_DECLS

#endif
