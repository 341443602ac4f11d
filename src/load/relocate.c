/*
 * Applies fixups. Each adds to one number whose bits an instruction set has scattered, so a table
 * of where the bits lie and one adder serve every machine.
 */
#include "load/relocate.h"
#include "core/fixup.h"

/* The runs of bits of each kind's number, from the lowest up. */
static const struct {
    uint8_t kind, first, count;
} bit_runs[] UNPADDED = {
    /* clang-format off */
    { FIXUP_HIGH, 0, 16 }, { FIXUP_LOW, 0, 16 }, { FIXUP_HIGHADJ, 0, 16 },
    /* MOVW then MOVT, each imm4:imm12 */
    { FIXUP_ARM_MOV32, 0, 12 }, { FIXUP_ARM_MOV32, 16, 4 },
    { FIXUP_ARM_MOV32, 32, 12 }, { FIXUP_ARM_MOV32, 48, 4 },
    /* MOVW then MOVT, each imm4:i:imm3:imm8 */
    { FIXUP_THUMB_MOV32, 16, 8 }, { FIXUP_THUMB_MOV32, 28, 3 },
    { FIXUP_THUMB_MOV32, 10, 1 }, { FIXUP_THUMB_MOV32, 0, 4 },
    { FIXUP_THUMB_MOV32, 48, 8 }, { FIXUP_THUMB_MOV32, 60, 3 },
    { FIXUP_THUMB_MOV32, 42, 1 }, { FIXUP_THUMB_MOV32, 32, 4 },
    { FIXUP_RISCV_HIGH20, 12, 20 }, { FIXUP_RISCV_LOW12I, 20, 12 },
    { FIXUP_RISCV_LOW12S, 7, 5 }, { FIXUP_RISCV_LOW12S, 25, 7 },
    /* ori, lu12i.w, lu32i.d, lu52i.d; ori is the second instruction */
    { FIXUP_LOONGARCH32_MARK_LA, 42, 12 }, { FIXUP_LOONGARCH32_MARK_LA, 5, 20 },
    { FIXUP_LOONGARCH64_MARK_LA, 42, 12 }, { FIXUP_LOONGARCH64_MARK_LA, 5, 20 },
    { FIXUP_LOONGARCH64_MARK_LA, 69, 20 }, { FIXUP_LOONGARCH64_MARK_LA, 106, 12 },
    /* movl: imm7b, imm9d, imm5c, ic, imm41, i */
    { FIXUP_IA64_IMM64, 100, 7 }, { FIXUP_IA64_IMM64, 114, 9 }, { FIXUP_IA64_IMM64, 109, 5 },
    { FIXUP_IA64_IMM64, 108, 1 }, { FIXUP_IA64_IMM64, 46, 41 }, { FIXUP_IA64_IMM64, 123, 1 },
    /* clang-format on */
};

/*
 * Adds the low bit of `addend` to one bit, and returns what is left to add to the bits above.
 * RISC-V sign-extends its low part, and rounds the high part to make up for it. Counting the sign
 * bit inverted turns that rounding into a plain carry.
 */
static uint64_t add_to_bit(span_buffer memory, fixup_kind kind, uint32_t offset, uint32_t bit,
                           uint64_t addend)
{
    const uint64_t at = wide_add(offset, bit / 8);
    const uint32_t byte = span_u8(buffer_view(memory), at);
    const bool is_sign = fixup_is_low12(kind) && bit == 31;

    buffer_put_u8(memory, at, (uint8_t)(byte ^ (addend & 1) << bit % 8));
    return wrapping_add(addend, (byte >> bit % 8 & 1) ^ is_sign) >> 1;
}

static uint64_t add_to_bits(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t addend)
{
    /*@ loop assigns i, addend, BYTES(memory); loop variant sizeof(bit_runs) - i; */
    for (size_t i = 0; i < sizeof bit_runs / sizeof bit_runs[0]; i++) {
        const uint32_t count = bit_runs[i].kind == kind ? bit_runs[i].count : 0;

        /*@ loop assigns bit, addend, BYTES(memory); loop variant count - bit; */
        for (uint32_t bit = 0; bit < count; bit++)
            addend = add_to_bit(memory, kind, offset, bit_runs[i].first + bit, addend);
    }
    return addend;
}

/* The fast way, for 32 bits that lie together. */
static uint64_t add_to_word(span_buffer memory, uint32_t offset, uint64_t addend)
{
    const uint64_t sum = wrapping_add(span_u32(buffer_view(memory), offset), addend);

    buffer_put_u32(memory, offset, (uint32_t)sum);
    return sum >> 32;
}

static void apply_fixup(span_buffer memory, const fixup_iter *fixup, uint64_t delta)
{
    const fixup_kind kind = fixup->kind;

    if (kind == FIXUP_DIR64 || kind == FIXUP_HIGHLOW) {
        delta = add_to_word(memory, fixup->offset, delta);
        if (kind == FIXUP_DIR64)
            (void)add_to_word(memory, fixup->offset + 4, delta);
    } else if (kind != FIXUP_RISCV_HIGH20) { /* which waits for its low part */
        if (kind == FIXUP_HIGHADJ)
            delta = wrapping_add(delta, fixup->entry.low ^ 0x8000U);
        if (kind == FIXUP_HIGHADJ || kind == FIXUP_HIGH)
            delta >>= 16;
        delta = add_to_bits(memory, kind, fixup->offset, delta);
        if (fixup_is_low12(kind))
            (void)add_to_bits(memory, FIXUP_RISCV_HIGH20, fixup->previous, delta);
    }
}

pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address)
{
    const uint64_t base = wrapping_subtract(address, image->internal.origin);
    const uint64_t delta = wrapping_subtract(base, image->image_base);
    fixup_iter iter;
    pegate_image loaded = *image;

    /* The table is read from `memory`, where nobody else can change it. */
    loaded.bytes = buffer_view(memory);
    loaded.internal.flags |= IMAGE_MAPPED;
    fixup_begin(&iter, &loaded);
    /*@ loop assigns FIXUP_STATE(&iter), BYTES(memory);
        loop variant UINT32_MAX - iter.entries.walk.internal.position; */
    while (pegate_fixup_next(&iter) == PEGATE_OK)
        if (delta != 0)
            apply_fixup(memory, &iter, delta);

    const pegate_field field = pegate_field_or_zero(image, PEGATE_FIELD_IMAGE_BASE);
    pegate_buffer_put(memory, field.offset, field.size, base);
    return iter.entries.walk.status == PEGATE_END ? PEGATE_OK : iter.entries.walk.status;
}
