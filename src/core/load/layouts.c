#include "core/load/layouts.h"

/* One field of an instruction: its bits [high:low] are those of the address from bit `into` up. */
typedef struct {
    uint8_t kind;
    uint8_t at;   /* of the instruction, in bytes from the fixup's start */
    uint8_t size; /* of the instruction, in bytes */
    uint8_t high, low;
    uint8_t into; /* no field holds both bit 31 and bit 32 */
} address_field;

/*
 * Instructions and fields have the names of the processor's manual. Each lies within
 * pegate_fixup_size() in relocations/fixup.c, which is what keeps a fixup off the headers and the
 * table.
 */
static const address_field address_fields[] UNPADDED = {
    /* clang-format off */
    /* kind                     at size high low into */
    { FIXUP_HIGH,                 0, 2, 15,  0, 16 },
    { FIXUP_HIGHADJ,              0, 2, 15,  0, 16 },
    { FIXUP_LOW,                  0, 2, 15,  0,  0 },

    /* imm16 = imm4:imm12 */
    { FIXUP_ARM_MOV32,            0, 4, 11,  0,  0 }, /* MOVW imm12 */
    { FIXUP_ARM_MOV32,            0, 4, 19, 16, 12 }, /* MOVW imm4 */
    { FIXUP_ARM_MOV32,            4, 4, 11,  0, 16 }, /* MOVT imm12 */
    { FIXUP_ARM_MOV32,            4, 4, 19, 16, 28 }, /* MOVT imm4 */

    /* imm16 = imm4:i:imm3:imm8, in two halfwords */
    { FIXUP_THUMB_MOV32,          2, 2,  7,  0,  0 }, /* MOVW imm8 */
    { FIXUP_THUMB_MOV32,          2, 2, 14, 12,  8 }, /* MOVW imm3 */
    { FIXUP_THUMB_MOV32,          0, 2, 10, 10, 11 }, /* MOVW i */
    { FIXUP_THUMB_MOV32,          0, 2,  3,  0, 12 }, /* MOVW imm4 */
    { FIXUP_THUMB_MOV32,          6, 2,  7,  0, 16 }, /* MOVT imm8 */
    { FIXUP_THUMB_MOV32,          6, 2, 14, 12, 24 }, /* MOVT imm3 */
    { FIXUP_THUMB_MOV32,          4, 2, 10, 10, 27 }, /* MOVT i */
    { FIXUP_THUMB_MOV32,          4, 2,  3,  0, 28 }, /* MOVT imm4 */

    { FIXUP_RISCV_HIGH20,         0, 4, 31, 12, 12 }, /* U-type imm[31:12] */
    { FIXUP_RISCV_LOW12I,         0, 4, 31, 20,  0 }, /* I-type imm[11:0] */
    { FIXUP_RISCV_LOW12S,         0, 4, 11,  7,  0 }, /* S-type imm[4:0] */
    { FIXUP_RISCV_LOW12S,         0, 4, 31, 25,  5 }, /* S-type imm[11:5] */

    { FIXUP_LOONGARCH32_MARK_LA,  0, 4, 24,  5, 12 }, /* LU12I.W si20 */
    { FIXUP_LOONGARCH32_MARK_LA,  4, 4, 21, 10,  0 }, /* ORI ui12 */
    { FIXUP_LOONGARCH64_MARK_LA,  0, 4, 24,  5, 12 }, /* LU12I.W si20 */
    { FIXUP_LOONGARCH64_MARK_LA,  4, 4, 21, 10,  0 }, /* ORI ui12 */
    { FIXUP_LOONGARCH64_MARK_LA,  8, 4, 24,  5, 32 }, /* LU32I.D si20 */
    { FIXUP_LOONGARCH64_MARK_LA, 12, 4, 21, 10, 52 }, /* LU52I.D si12 */

    /* A jump holds bits 27:2 of its target. MIPS16's JAL takes two halfwords. */
    { FIXUP_MIPS_JMPADDR,         0, 4, 25,  0,  2 }, /* J, JAL instr_index */
    { FIXUP_MIPS_JMPADDR16,       2, 2, 15,  0,  2 }, /* JAL target[15:0] */
    { FIXUP_MIPS_JMPADDR16,       0, 2,  9,  5, 18 }, /* JAL target[20:16] */
    { FIXUP_MIPS_JMPADDR16,       0, 2,  4,  0, 23 }, /* JAL target[25:21] */

    /* MOVL: imm64 = i:imm41:ic:imm5c:imm9d:imm7b, with the bundle taken as four words */
    { FIXUP_IA64_IMM64,          12, 4, 10,  4,  0 }, /* imm7b */
    { FIXUP_IA64_IMM64,          12, 4, 26, 18,  7 }, /* imm9d */
    { FIXUP_IA64_IMM64,          12, 4, 17, 13, 16 }, /* imm5c */
    { FIXUP_IA64_IMM64,          12, 4, 12, 12, 21 }, /* ic */
    { FIXUP_IA64_IMM64,           4, 4, 23, 14, 22 }, /* imm41[9:0] */
    { FIXUP_IA64_IMM64,           4, 4, 31, 24, 32 }, /* imm41[17:10] */
    { FIXUP_IA64_IMM64,           8, 4, 22,  0, 40 }, /* imm41[40:18] */
    { FIXUP_IA64_IMM64,          12, 4, 27, 27, 63 }, /* i */
    /* clang-format on */
};

/*
 * An address is taken as two 32-bit halves, since a 32-bit compiler may call its runtime for a
 * longer shift. `high` and `low` are below 32 and `into` below 64; remainders say so to the prover.
 */
static size_t half_of(address_field field)
{
    return (field.into / 32) % 2;
}

/* Ones in bits [high:low]. */
static uint32_t field_mask(address_field field)
{
    return (LARGEST_U32 >> (31 - field.high % 32)) & (LARGEST_U32 << (field.low % 32));
}

static uint32_t code_to_half(address_field field, uint32_t code)
{
    return ((code & field_mask(field)) >> (field.low % 32)) << (field.into % 32);
}

static uint32_t half_to_code(address_field field, uint32_t half)
{
    return ((half >> (field.into % 32)) << (field.low % 32)) & field_mask(field);
}

uint64_t pegate_decode_address(span_buffer memory, fixup_kind kind, uint32_t offset)
{
    uint32_t halves[2] = { 0, 0 };

    /*@ loop assigns i, halves[0 .. 1]; loop variant sizeof(address_fields) - i; */
    for (size_t i = 0; i < COUNT_OF(address_fields); i++) {
        const address_field field = address_fields[i];
        if (field.kind != kind)
            continue;
        const uint64_t at = wide_add(offset, field.at);
        const uint32_t code = (uint32_t)pegate_span_uint(buffer_view(memory), at, field.size);

        halves[half_of(field)] |= code_to_half(field, code);
    }
    return (uint64_t)halves[1] << 32 | halves[0];
}

static void encode_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t address)
{
    const uint32_t halves[2] = { (uint32_t)address, (uint32_t)(address >> 32) };

    /*@ MEANING(STILL_AS_IT_WAS(memory, is_watched(offset, 16)))
        loop assigns i, BYTES(memory); loop variant sizeof(address_fields) - i; */
    for (size_t i = 0; i < COUNT_OF(address_fields); i++) {
        const address_field field = address_fields[i];
        if (field.kind != kind)
            continue;
        const uint64_t at = wide_add(offset, field.at);
        const uint32_t code = (uint32_t)pegate_span_uint(buffer_view(memory), at, field.size);
        const uint32_t bits = half_to_code(field, halves[half_of(field)]);

        pegate_buffer_put(memory, at, field.size, (code & ~field_mask(field)) | bits);
    }
}

void pegate_move_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t delta)
{
    const uint64_t address = wrapping_add(pegate_decode_address(memory, kind, offset), delta);

    encode_address(memory, kind, offset, address);
}
