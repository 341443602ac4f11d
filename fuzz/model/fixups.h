/* Base relocations: listing them, and applying them. */
#ifndef MODEL_FIXUPS_H
#define MODEL_FIXUPS_H

#include "model/walk.h"

typedef enum {
    FIX_NONE,
    FIX_HIGH,
    FIX_LOW,
    FIX_32,
    FIX_HIGHADJ,
    FIX_64,
    FIX_ARM,
    FIX_THUMB,
    FIX_RISCV_HIGH,
    FIX_RISCV_I,
    FIX_RISCV_S,
    FIX_LOONGARCH32,
    FIX_LOONGARCH64,
    FIX_IA64,
    FIX_MIPS,
    FIX_MIPS16
} fixup_kind;

/* One address. Only a RISC-V pair has a second place, which is that of its low part. */
typedef struct {
    fixup_kind kind;
    view places[2]; /* in the loaded image */
    uint64_t low;   /* HIGHADJ's second slot */
} fixup;

/* The fixups before the first fault. The caller frees `items`. */
typedef struct {
    fixup *items;
    size_t count;
    outcome result;
    uint64_t blame, found; /* where the fault is, and the value that its rule looks at */
} fixup_list;

fixup_list list_fixups(const model_file *file);
uint64_t fixup_width(fixup_kind kind);
void apply_fixup(uint8_t *memory, const fixup *each, uint64_t delta);

#endif
