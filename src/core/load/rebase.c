/* Moving an image that is already in memory, and that may have run. */
#include "core/load/destination.h"
#include "core/load/relocate.h"
#include "core/span/span_text.h"

/* Opens the image and finds whatever would stop its move, so that a failure changes nothing. */
static pegate_status prepare_move(pegate_image *image, span_buffer memory, uint64_t address)
{
    pegate_needs needs;
    pegate_status status = pegate_open_mapped(image, memory.data, memory.size);

    if (status == PEGATE_OK)
        status = pegate_load_needs(image, &needs);
    if (status == PEGATE_OK)
        status = pegate_check_destination(image, &needs, memory.size, address);
    /* At the present address this writes nothing, and only checks the table. */
    return status == PEGATE_OK ? pegate_relocate(image, memory, needs.preferred_address) : status;
}

pegate_status pegate_rebase(void *buffer, size_t buffer_size, uint64_t load_address)
{
    const span_buffer memory = { buffer, buffer_size };
    pegate_image image;
    const pegate_status status = prepare_move(&image, memory, load_address);

    return status == PEGATE_OK ? pegate_relocate(&image, memory, load_address) : status;
}

/*
 * A snapshot is the bytes of each fixup, in the table's order. This writes as much of it as fits,
 * and gives its whole size.
 */
static pegate_status take_snapshot(const pegate_image *image, span_buffer snapshot, uint64_t *size)
{
    fixup_iter iter;
    uint64_t at = 0;

    fixup_begin(&iter, image);
    /*@ loop assigns FIXUP_STATE(&iter), at, BYTES(snapshot); loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK) {
        const uint32_t width = pegate_fixup_size(iter.kind);

        pegate_buffer_copy(snapshot, at, span_slice(image->bytes, iter.offset, width));
        at += width;
    }
    *size = at;
    return iter.entries.walk.status == PEGATE_END ? PEGATE_OK : iter.entries.walk.status;
}

pegate_status pegate_snapshot_take(const void *buffer, size_t buffer_size, void *snapshot,
                                   size_t snapshot_size, uint64_t *needed)
{
    const span_buffer room = { snapshot, snapshot_size };
    pegate_image image;
    pegate_status status = pegate_open_mapped(&image, buffer, buffer_size);

    *needed = 0;
    if (status == PEGATE_OK && buffer_size < loaded_offset(&image, image.size_of_image))
        status = PEGATE_ERR_TRUNCATED;
    if (status == PEGATE_OK && buffer_overlaps(room, image.bytes))
        status = PEGATE_ERR_BUFFER_OVERLAP;
    if (status == PEGATE_OK)
        status = take_snapshot(&image, room, needed);
    return status == PEGATE_OK && *needed > snapshot_size ? PEGATE_ERR_BUFFER_SIZE : status;
}

static void move_unchanged(const pegate_image *image, span_buffer memory, pegate_bytes snapshot,
                           uint64_t delta)
{
    fixup_iter iter;
    uint64_t at = 0;
    bool unchanged = true;

    fixup_begin(&iter, image);
    /*@ loop assigns FIXUP_STATE(&iter), at, unchanged, BYTES(memory); loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK) {
        const uint32_t width = pegate_fixup_size(iter.kind);

        /* RISC-V's low part moves the high part before it too. */
        unchanged = (unchanged || !fixup_is_low12(iter.kind)) &&
                    span_equal(span_slice(buffer_view(memory), iter.offset, width),
                               span_slice(snapshot, at, width));
        if (unchanged)
            pegate_apply_fixup(memory, &iter, delta);
        at += width;
    }
}

pegate_status pegate_rebase_running(void *buffer, size_t buffer_size, uint64_t load_address,
                                    pegate_bytes snapshot)
{
    const span_buffer memory = { buffer, buffer_size };
    pegate_image image;
    uint64_t expected_size = 0;
    pegate_status status = prepare_move(&image, memory, load_address);
    const uint64_t base = wrapping_subtract(load_address, image.internal.origin);

    if (status == PEGATE_OK)
        status = take_snapshot(&image, (span_buffer){ NULL, 0 }, &expected_size);
    if (status == PEGATE_OK && snapshot.size != expected_size)
        status = PEGATE_ERR_ARGUMENT;
    if (status == PEGATE_OK && base != image.image_base) {
        move_unchanged(&image, memory, snapshot, wrapping_subtract(base, image.image_base));
        store_image_base(&image, memory, base);
    }
    return status;
}
