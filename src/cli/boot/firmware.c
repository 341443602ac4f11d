#include "cli/boot/firmware.h"
#include "cli/boot/partition.h"
#include "cli/boot/programs.h"

#include <ctype.h>
#include <stdlib.h>

enum { LAST_ENTRY_THAT_SHIM_COPIES = 6 };

typedef struct {
    boot_chain *chain;
    variable current;           /* the entry of BootCurrent */
    pegate_bytes own_partition; /* within that; empty if it is not known */
    bool has_tried_removable;
} firmware;

/* Free `found->file.data` either way. */
static bool read_entry(boot_chain *chain, uint16_t number, variable *found, boot_entry *entry)
{
    (void)snprintf(chain->boot_entry, sizeof chain->boot_entry, "Boot%04X", (unsigned)number);
    if (!variable_read(chain->run, &chain->ring->variables, chain->boot_entry, GLOBAL_VENDOR,
                       found))
        return false;
    const char *problem = boot_entry_read(found->value, entry);

    if (problem != NULL)
        complain_that(chain->run, found->source, "the boot entry is damaged: %s", problem);
    return problem == NULL;
}

static bool read_number(boot_chain *chain, const char *name, uint16_t *number)
{
    variable found;

    if (!variable_read(chain->run, &chain->ring->variables, name, GLOBAL_VENDOR, &found))
        return false;
    *number = variable_take_number(chain->run, &found, 2);
    return chain_is_sound(chain);
}

/* A folder does not say which partition it is. It is taken for the last boot's, if it has that
 * boot's file. */
static void find_own_partition(firmware *state)
{
    uint16_t number = 0;
    boot_entry entry;

    if (read_number(state->chain, "BootCurrent", &number) &&
        read_entry(state->chain, number, &state->current, &entry) && entry.target == TARGET_FILE &&
        partition_find(state->chain, entry.path, ENTRY_FILE) != NULL)
        state->own_partition = entry.partition;
}

static boot_outcome try_removable_path(firmware *state, pegate_bytes options)
{
    char path[BOOT_TEXT_SIZE];

    if (state->has_tried_removable && options.size == 0)
        return OUTCOME_MOVES_ON;
    state->has_tried_removable = options.size == 0;
    (void)snprintf(path, sizeof path, "\\EFI\\BOOT\\BOOT%s.EFI",
                   uefi_name_of(state->chain->machine));
    for (char *at = path; *at != '\0'; at++)
        *at = (char)toupper((unsigned char)*at);
    return follow_program(state->chain, path, options);
}

static boot_outcome pass_over(boot_chain *chain, const char *source, reason_code code,
                              const boot_entry *entry, const char *why)
{
    chain_refuse(chain, "boot-entry", source, "firmware", code, "'%s' is %s%s",
                 entry->description.text, code == REASON_ENTRY_ELSEWHERE ? "for " : "", why);
    return OUTCOME_MOVES_ON;
}

/* A shell would undo Secure Boot, so firmware that enforces it does not let one run. */
static boot_outcome follow_firmware_program(boot_chain *chain, const char *source,
                                            const boot_entry *entry)
{
    if (!chain->ring->secure_boot_is_off && strstr(entry->description.text, "Shell") != NULL) {
        chain->doubts[DOUBT_SHELL] = true;
        return pass_over(chain, source, REASON_ENTRY_NOT_FOR_BOOTING, entry,
                         "the firmware's shell, which does not run under Secure Boot");
    }
    (void)pass_over(chain, source, REASON_FIRMWARE_PROGRAM, entry,
                    "a program of the firmware's own, and not a system");
    return OUTCOME_STOPS;
}

/* EDK2 marks the entries that it has made for disks with a GUID, which it does not pass on. */
static pegate_bytes options_of_disk_entry(const boot_entry *entry)
{
    const bool is_mark =
        entry->options.size == sizeof MADE_BY_FIRMWARE - 1 &&
        bytes_start_with(entry->options, MADE_BY_FIRMWARE, sizeof MADE_BY_FIRMWARE - 1);

    return bytes_before(entry->options, is_mark ? 0 : entry->options.size);
}

static boot_outcome follow_entry(firmware *state, const char *source, const boot_entry *entry,
                                 bool is_boot_next)
{
    boot_chain *chain = state->chain;
    const bool knows_partition = entry->partition.size != 0 && state->own_partition.size != 0;

    if (!is_boot_next && !entry->is_active)
        return pass_over(chain, source, REASON_ENTRY_INACTIVE, entry, "not active");
    if (!is_boot_next && !entry->is_for_booting)
        return pass_over(chain, source, REASON_ENTRY_NOT_FOR_BOOTING, entry, "only for the menu");
    if (entry->target == TARGET_FIRMWARE)
        return follow_firmware_program(chain, source, entry);
    if (entry->target == TARGET_ELSEWHERE ||
        (knows_partition && !bytes_are_same(entry->partition, state->own_partition))) {
        chain->doubts[DOUBT_OTHER_DEVICE] = true;
        return pass_over(chain, source, REASON_ENTRY_ELSEWHERE, entry,
                         entry->target == TARGET_ELSEWHERE
                             ? entry->device
                             : "another partition than the one that booted last");
    }
    chain->doubts[DOUBT_PARTITION] |=
        !knows_partition && (entry->partition.size != 0 || entry->target == TARGET_DISK);
    return entry->target == TARGET_FILE ? follow_program(chain, entry->path, entry->options)
                                        : try_removable_path(state, options_of_disk_entry(entry));
}

static boot_outcome try_entry(firmware *state, uint16_t number, bool is_boot_next)
{
    boot_chain *chain = state->chain;
    boot_outcome outcome = OUTCOME_MOVES_ON;
    variable found;
    boot_entry entry;

    if (read_entry(chain, number, &found, &entry))
        outcome = follow_entry(state, found.source, &entry, is_boot_next);
    else if (chain->doubts[DOUBT_LAST_BOOT] && number > LAST_ENTRY_THAT_SHIM_COPIES)
        complain(chain->run, chain->boot_entry,
                 "mok-variables has no copy of it; give efivars too");
    else if (chain_is_sound(chain))
        chain_refuse(chain, "boot-entry", is_boot_next ? "BootNext" : "BootOrder", "firmware",
                     REASON_ENTRY_MISSING, "it names %s, which does not exist", chain->boot_entry);
    free(found.file.data);
    return chain_is_sound(chain) ? outcome : OUTCOME_STOPS;
}

static boot_outcome try_boot_order(firmware *state)
{
    boot_chain *chain = state->chain;
    boot_outcome outcome = OUTCOME_MOVES_ON;
    variable order;

    if (variable_read(chain->run, &chain->ring->variables, "BootOrder", GLOBAL_VENDOR, &order) &&
        (order.value.size % 2 != 0 || order.value.size / 2 > MOST_STAGES))
        complain_that(chain->run, order.source, "it is not a list of up to %d two-byte numbers",
                      MOST_STAGES);
    for (size_t at = 0;
         at < order.value.size && outcome == OUTCOME_MOVES_ON && chain_is_sound(chain); at += 2)
        outcome = try_entry(state, bytes_u16(order.value, at), false);
    free(order.file.data);
    return outcome;
}

bool follow_firmware(boot_chain *chain)
{
    firmware state = { .chain = chain };
    boot_outcome outcome = OUTCOME_MOVES_ON;
    uint16_t next = 0;

    chain->doubts[DOUBT_LAST_BOOT] = variables_are_of_last_boot(&chain->ring->variables);
    find_own_partition(&state);
    if (read_number(chain, "BootNext", &next)) {
        outcome = try_entry(&state, next, true);
        chain->doubts[DOUBT_ONCE] = outcome != OUTCOME_MOVES_ON;
    }
    if (outcome == OUTCOME_MOVES_ON)
        outcome = try_boot_order(&state);
    chain->boot_entry[0] = '\0';
    if (outcome == OUTCOME_MOVES_ON && chain_is_sound(chain))
        outcome = try_removable_path(&state, (pegate_bytes){ NULL, 0 });
    free(state.current.file.data);
    return outcome == OUTCOME_BOOTS && chain_is_sound(chain);
}
