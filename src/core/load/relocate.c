/* Applies fixups. Each decodes an address, adds the distance moved, and encodes it again. */
#include "core/load/relocate.h"
#include "core/image/fields.h"
#include "core/load/layouts.h"
#include "core/relocations/fixup.h"

/* The value of a number whose top bit, `sign`, counts as negative. */
static uint64_t sign_extend(uint64_t number, uint64_t sign)
{
    return wrapping_subtract(number & (sign - 1), number & sign);
}

static void fix_highlow(span_buffer memory, uint32_t offset, uint64_t delta)
{
    const uint64_t address = wrapping_add(span_u32(buffer_view(memory), offset), delta);

    buffer_put_u32(memory, offset, (uint32_t)address);
}

static void fix_dir64(span_buffer memory, uint32_t offset, uint64_t delta)
{
    const uint64_t address = wrapping_add(span_u64(buffer_view(memory), offset), delta);

    buffer_put_u32(memory, offset, (uint32_t)address);
    buffer_put_u32(memory, wide_add(offset, 4), (uint32_t)(address >> 32));
}

/*
 * Code that adds a signed low part to a high part needs the high part rounded to the nearest. This
 * is what to add to it: the low part, the distance, and half of the high part's unit.
 */
static uint64_t rounded_delta(uint64_t low, uint64_t sign, uint64_t delta)
{
    return wrapping_add(wrapping_add(sign_extend(low, sign), delta), sign);
}

/* `fixup` is the low part, and the one before it the high part. */
static void fix_riscv_pair(span_buffer memory, const fixup_iter *fixup, uint64_t delta)
{
    const uint64_t low = pegate_decode_address(memory, fixup->kind, fixup->offset);

    pegate_move_address(memory, fixup->kind, fixup->offset, delta);
    pegate_move_address(memory, FIXUP_RISCV_HIGH20, fixup->previous,
                        rounded_delta(low, 0x800, delta));
}

void pegate_apply_fixup(span_buffer memory, const fixup_iter *fixup, uint64_t delta)
{
    const fixup_kind kind = fixup->kind;

    if (kind == FIXUP_DIR64)
        fix_dir64(memory, fixup->offset, delta);
    else if (kind == FIXUP_HIGHLOW)
        fix_highlow(memory, fixup->offset, delta);
    else if (kind == FIXUP_HIGHADJ) /* whose low part is in the table */
        pegate_move_address(memory, kind, fixup->offset,
                            rounded_delta(fixup->entry.low, 0x8000, delta));
    else if (fixup_is_low12(kind))
        fix_riscv_pair(memory, fixup, delta);
    else if (kind != FIXUP_RISCV_HIGH20) /* which waits for its low part */
        pegate_move_address(memory, kind, fixup->offset, delta);
}

pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address)
{
    const uint64_t base = wrapping_subtract(address, image->internal.origin);
    const uint64_t delta = wrapping_subtract(base, image->image_base);
    fixup_iter iter;
    pegate_image loaded = *image;

    /* The table is read from `memory`, which is the caller's own, and no longer from the file. */
    loaded.bytes = buffer_view(memory);
    loaded.internal.flags |= IMAGE_MAPPED;
    fixup_begin(&iter, &loaded);
    /*@ MEANING(STILL_AS_IT_WAS(memory, delta != 0))
        loop assigns FIXUP_STATE(&iter), BYTES(memory); loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK)
        if (delta != 0)
            pegate_apply_fixup(memory, &iter, delta);

    if (delta != 0)
        store_image_base(image, memory, base);
    return iter.entries.walk.status == PEGATE_END ? PEGATE_OK : iter.entries.walk.status;
}
