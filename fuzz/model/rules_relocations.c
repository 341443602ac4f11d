/* The rules on base relocations. Only the table's first fault counts. */
#include "model/fixups.h"
#include "model/rules.h"

#include <stdlib.h>

static model_rule rule_for(outcome fault)
{
    static const model_rule rules[OUTCOME_COUNT] = {
        [IS_RELOCATION_TABLE] = RELOCATION_TABLE,
        [IS_RELOCATION_BLOCK] = RELOCATION_BLOCK,
        [IS_RELOCATION_TYPE] = RELOCATION_TYPE,
        [IS_RELOCATION_MACHINE] = RELOCATION_MACHINE,
        [IS_RELOCATION_PAIR] = RELOCATION_PAIR,
        [IS_RELOCATION_TARGET] = RELOCATION_TARGET,
        [IS_RELOCATION_PROTECTED] = RELOCATION_PROTECTED,
    };

    return rules[fault];
}

/* Only for a table whose blocks are sound. Only the first block that is out of line counts. */
static void judge_blocks(breaches *list, bool entries_are_sound)
{
    const directory_entry place = directory_of(list->file, BASE_RELOCATIONS);
    bool is_in_line = true;
    view table;

    (void)read_rva(list->file, place.rva, place.size, &table);
    for (uint64_t at = 0, size = 8; at + 8 <= place.size && size >= 8; at += size) {
        size = number_at(list->file, table.offset + at + 4, 4);
        if (is_in_line)
            expect_multiple(list, RELOCATION_BLOCK_ALIGNMENT, at_offset(table.offset + at),
                            place.rva + at, 4);
        is_in_line = is_in_line && (place.rva + at) % 4 == 0;
        expect(list, RELOCATION_TERMINATOR, size != 0 || !entries_are_sound,
               at_offset(table.offset + at + 4), 0, UNFIXED);
    }
}

void judge_relocations(breaches *list)
{
    const fixup_list fixups = list_fixups(list->file);

    free(fixups.items);
    if (fixups.result != IS_RELOCATION_TABLE)
        judge_blocks(list, fixups.result == IS_OK);
    if (fixups.result != IS_OK)
        expect(list, rule_for(fixups.result), false, at_offset(fixups.blame), fixups.found,
               UNFIXED);
}
