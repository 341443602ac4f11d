/* Where each kind of fixup keeps the bits of its address. */
#include "model/fixups.h"

/* `count` bits of the address from `address_bit` lie at `stored_bit`, counted from the fixup's
 * start. */
typedef struct {
    uint8_t address_bit, count, stored_bit;
} bit_run;

static const struct {
    uint8_t width;
    bit_run runs[8];
} encodings[] = {
    [FIX_HIGH] = { 2, { { 16, 16, 0 } } },
    [FIX_LOW] = { 2, { { 0, 16, 0 } } },
    [FIX_32] = { 4, { { 0, 32, 0 } } },
    [FIX_HIGHADJ] = { 2, { { 16, 16, 0 } } },
    [FIX_64] = { 8, { { 0, 64, 0 } } },
    /* MOVW, MOVT: imm4:imm12. */
    [FIX_ARM] = { 8, { { 0, 12, 0 }, { 12, 4, 16 }, { 16, 12, 32 }, { 28, 4, 48 } } },
    /* The same in pairs of halfwords: imm4:i:imm3:imm8. */
    [FIX_THUMB] = { 8,
                    { { 0, 8, 16 },
                      { 8, 3, 28 },
                      { 11, 1, 10 },
                      { 12, 4, 0 },
                      { 16, 8, 48 },
                      { 24, 3, 60 },
                      { 27, 1, 42 },
                      { 28, 4, 32 } } },
    [FIX_RISCV_HIGH] = { 4, { { 12, 20, 12 } } },
    [FIX_RISCV_I] = { 4, { { 0, 12, 20 } } },
    [FIX_RISCV_S] = { 4, { { 0, 5, 7 }, { 5, 7, 25 } } },
    /* lu12i.w, ori, and then lu32i.d, lu52i.d. */
    [FIX_LOONGARCH32] = { 8, { { 12, 20, 5 }, { 0, 12, 42 } } },
    [FIX_LOONGARCH64] = { 16, { { 12, 20, 5 }, { 0, 12, 42 }, { 32, 20, 69 }, { 52, 12, 106 } } },
    /* movl: imm41 fills the slot at bit 46. That at bit 87 has imm7b, imm9d, imm5c, ic and i. */
    [FIX_IA64] = { 16,
                   { { 0, 7, 87 + 13 },
                     { 7, 9, 87 + 27 },
                     { 16, 5, 87 + 22 },
                     { 21, 1, 87 + 21 },
                     { 22, 41, 46 },
                     { 63, 1, 87 + 36 } } },
    [FIX_MIPS] = { 4, { { 2, 26, 0 } } },
    [FIX_MIPS16] = { 4, { { 2, 16, 16 }, { 18, 5, 5 }, { 23, 5, 0 } } },
};

uint64_t fixup_width(fixup_kind kind)
{
    return encodings[kind].width;
}

static uint64_t gather(const uint8_t *bytes, fixup_kind kind)
{
    uint64_t address = 0;

    for (size_t i = 0; i < LENGTH_OF(encodings[kind].runs); i++) {
        const bit_run run = encodings[kind].runs[i];

        for (uint32_t bit = 0; bit < run.count; bit++) {
            const uint32_t at = run.stored_bit + bit;

            address |= bits_of(bytes[at / 8], at % 8, 1) << (run.address_bit + bit);
        }
    }
    return address;
}

static void scatter(uint8_t *bytes, fixup_kind kind, uint64_t address)
{
    for (size_t i = 0; i < LENGTH_OF(encodings[kind].runs); i++) {
        const bit_run run = encodings[kind].runs[i];

        for (uint32_t bit = 0; bit < run.count; bit++) {
            const uint32_t at = run.stored_bit + bit;
            const uint64_t others = bytes[at / 8] & ~(1U << at % 8);

            bytes[at / 8] =
                (uint8_t)(others | bits_of(address, run.address_bit + bit, 1) << at % 8);
        }
    }
}

static uint64_t sign_extended(uint64_t value, uint64_t sign)
{
    return value >= sign ? value - 2 * sign : value;
}

void apply_fixup(uint8_t *memory, const fixup *each, uint64_t delta)
{
    uint8_t *first = &memory[each->places[0].offset];

    /* A high part is rounded, since its low part is added as a signed number. */
    if (each->places[1].size != 0) {
        uint8_t *second = &memory[each->places[1].offset];
        const uint64_t address = gather(first, FIX_RISCV_HIGH) +
                                 sign_extended(gather(second, each->kind), 0x800) + delta;

        scatter(first, FIX_RISCV_HIGH, address + 0x800);
        scatter(second, each->kind, address);
        return;
    }
    if (each->kind == FIX_HIGHADJ)
        delta += sign_extended(each->low, 0x8000) + 0x8000;
    scatter(first, each->kind, gather(first, each->kind) + delta);
}
