/*
 * Applies fixups. Each adds to one number whose bits an instruction set has scattered, so a table
 * of where the bits lie and one adder serve every machine.
 */
#include "load/relocate.h"
#include "core/fixup.h"

enum { MOST_RUNS = 6 };

/* For each kind, its number's runs of bits from the lowest up: { first bit, count }. */
static const uint8_t bit_runs[FIXUP_KINDS][MOST_RUNS][2] = {
    [FIXUP_HIGH] = { { 0, 16 } },
    [FIXUP_LOW] = { { 0, 16 } },
    [FIXUP_HIGHADJ] = { { 0, 16 } },
    /* MOVW then MOVT, each imm4:imm12 */
    [FIXUP_ARM_MOV32] = { { 0, 12 }, { 16, 4 }, { 32, 12 }, { 48, 4 } },
    /* One of the two, imm4:i:imm3:imm8 */
    [FIXUP_THUMB_MOV32] = { { 16, 8 }, { 28, 3 }, { 10, 1 }, { 0, 4 } },
    [FIXUP_RISCV_HIGH20] = { { 12, 20 } },
    [FIXUP_RISCV_LOW12I] = { { 20, 12 } },
    [FIXUP_RISCV_LOW12S] = { { 7, 5 }, { 25, 7 } },
    /* ori, lu12i.w, lu32i.d, lu52i.d; ori is the second instruction */
    [FIXUP_LOONGARCH32_MARK_LA] = { { 42, 12 }, { 5, 20 } },
    [FIXUP_LOONGARCH64_MARK_LA] = { { 42, 12 }, { 5, 20 }, { 69, 20 }, { 106, 12 } },
    /* movl: imm7b, imm9d, imm5c, ic, imm41, i */
    [FIXUP_IA64_IMM64] = { { 100, 7 }, { 114, 9 }, { 109, 5 }, { 108, 1 }, { 46, 41 }, { 123, 1 } },
};

/* Adds the low bit of `addend` to one bit. Returns what is left to add to the bits above. */
static uint64_t add_to_bit(span_buffer memory, uint64_t byte_offset, uint32_t bit, uint64_t addend)
{
    const uint32_t byte = span_u8(buffer_view(memory), byte_offset);

    pegate_buffer_put(memory, byte_offset, 1, byte ^ (addend & 1) << bit % 8);
    return wrapping_add(addend, byte >> bit % 8 & 1) >> 1;
}

static uint64_t add_to_bits(span_buffer memory, fixup_site site, uint64_t addend)
{
    /*@ loop assigns run, addend, BYTES(memory); loop variant MOST_RUNS - run; */
    for (uint32_t run = 0; run < MOST_RUNS; run++) {
        const uint32_t first = bit_runs[site.kind % FIXUP_KINDS][run][0];
        const uint32_t end = first + bit_runs[site.kind % FIXUP_KINDS][run][1];

        /*@ loop assigns bit, addend, BYTES(memory); loop variant end - bit; */
        for (uint32_t bit = first; bit < end; bit++)
            addend = add_to_bit(memory, wide_add(site.offset, bit / 8), bit, addend);
    }
    return addend;
}

static void add_to_word(span_buffer memory, uint64_t offset, uint32_t size, uint64_t delta)
{
    const pegate_bytes view = buffer_view(memory);
    const uint64_t sum =
        wrapping_add(size == 8 ? span_u64(view, offset) : span_u32(view, offset), delta);

    buffer_put_u32(memory, offset, (uint32_t)sum);
    if (size == 8)
        buffer_put_u32(memory, offset + 4, (uint32_t)(sum >> 32));
}

/*
 * Where the processor sign-extends the low part, the high part is rounded to make up for it.
 * Flipping the low part's sign bit, like adding it, turns that rounding into a plain carry.
 */
static uint64_t add_to_signed_low12(span_buffer memory, fixup_site low, uint64_t delta)
{
    const uint32_t sign = UINT32_C(0x80000000);

    add_to_word(memory, low.offset, 4, sign);
    const uint64_t rest = add_to_bits(memory, low, delta);
    add_to_word(memory, low.offset, 4, sign);
    return rest;
}

static void apply_fixup(span_buffer memory, const image_fixup *fixup, uint64_t delta)
{
    fixup_site site = fixup->site;

    switch (site.kind) {
    case FIXUP_HIGHLOW:
    case FIXUP_DIR64:
        add_to_word(memory, site.offset, site.kind == FIXUP_DIR64 ? 8 : 4, delta);
        return;
    case FIXUP_HIGH:
        delta >>= 16;
        break;
    case FIXUP_HIGHADJ:
        delta = wrapping_add(delta, fixup->relocation.low ^ 0x8000U) >> 16;
        break;
    case FIXUP_RISCV_HIGH20:
        delta = add_to_signed_low12(memory, fixup->partner, delta);
        break;
    case FIXUP_THUMB_MOV32:
        delta = add_to_bits(memory, site, delta);
        site.offset = (uint32_t)wide_add(site.offset, 4);
        break;
    default:
        break;
    }
    (void)add_to_bits(memory, site, delta);
}

pegate_status pegate_relocate(const pegate_image *loaded, span_buffer memory, uint64_t delta)
{
    fixup_iter iter;
    image_fixup fixup = { .site = { FIXUP_NONE, 0 } };

    pegate_fixup_begin(&iter, loaded);
    /*@ loop assigns FIXUP_STATE(iter), fixup, BYTES(memory);
        loop variant UINT32_MAX - iter.entries.walk.internal.position; */
    while (pegate_fixup_next(&iter, &fixup) == PEGATE_OK)
        if (delta != 0)
            apply_fixup(memory, &fixup, delta);
    return iter.entries.walk.status == PEGATE_END ? PEGATE_OK : iter.entries.walk.status;
}
