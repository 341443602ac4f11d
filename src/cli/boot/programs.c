#include "cli/boot/programs.h"
#include "cli/boot/loaders.h"
#include "cli/boot/partition.h"
#include "cli/boot/shim.h"
#include "cli/input/program_kind.h"

#include <stdlib.h>
#include <strings.h>

static boot_outcome follow_file(boot_chain *chain, const boot_file *file, const char *uefi_path,
                                pegate_bytes options)
{
    const boot_stage *stage = chain_judge(chain, "first-stage", file, ROLE_FIRMWARE);

    if (!stage->passes)
        return stage->is_surely_refused ? OUTCOME_MOVES_ON : OUTCOME_STOPS;
    if (is_shim(&file->image))
        return follow_shim(chain, file, uefi_path, options);
    return follow_loader(chain, &file->image, false);
}

static boot_outcome start(boot_chain *chain, const char *uefi_path, pegate_bytes options)
{
    const char *path = partition_find(chain, uefi_path, ENTRY_FILE);
    boot_file file;

    if (path == NULL) {
        chain_refuse(chain, "first-stage", partition_show(chain, uefi_path), "firmware",
                     REASON_FILE_MISSING, "not found on this partition");
        return OUTCOME_MOVES_ON;
    }
    const boot_outcome outcome = chain_read(chain, path, &file)
                                     ? follow_file(chain, &file, uefi_path, options)
                                     : OUTCOME_STOPS;

    free(file.file.data);
    return outcome;
}

static const char *find_csv(boot_chain *chain, const char *vendor)
{
    char path[BOOT_TEXT_SIZE];

    (void)snprintf(path, sizeof path, "\\EFI\\%s\\BOOT%s.CSV", vendor,
                   uefi_name_of(chain->machine));
    const char *found = partition_find(chain, path, ENTRY_FILE);

    (void)snprintf(path, sizeof path, "\\EFI\\%s\\BOOT.CSV", vendor);
    return found != NULL ? found : partition_find(chain, path, ENTRY_FILE);
}

/* What the fallback starts for one folder of \EFI: the first row of its CSV file. */
typedef struct {
    bool exists;
    fallback_row row;
    char path[2 * BOOT_TEXT_SIZE];
} fallback_entry;

/* Returns false if the fallback would make an entry of rubbish, at which it then waits. */
static bool read_csv(boot_chain *chain, const char *vendor, fallback_entry *entry)
{
    const char *path = strcasecmp(vendor, "BOOT") != 0 ? find_csv(chain, vendor) : NULL;
    const size_t stages_before = chain->count;
    boot_file csv = { .path = NULL };

    *entry = (fallback_entry){ .exists = false };
    if (path != NULL && chain_read(chain, path, &csv)) {
        const char *encoding = csv_other_encoding(view_of_owned(csv.file));
        pegate_bytes rest = csv_text(view_of_owned(csv.file));

        entry->exists = fallback_row_next(&rest, &entry->row);
        if (encoding != NULL)
            chain_refuse(chain, "boot-entry", path, "fallback", REASON_BAD_BOOT_CSV,
                         "it is %s, and the fallback reads only little-endian UCS-2", encoding);
        else if (entry->exists && entry->row.lacks_comma)
            chain_refuse(chain, "boot-entry", path, "fallback", REASON_BAD_BOOT_CSV,
                         "its first row has no comma: '%.80s'", entry->row.file.text);
    }
    (void)snprintf(entry->path, sizeof entry->path, "\\EFI\\%s\\%s", vendor, entry->row.file.text);
    free(csv.file.data);
    return chain->count == stages_before && chain_is_sound(chain);
}

/* Without a TPM the fallback starts the entry at once, through the LoadImage of the first shim. */
static bool passes_first_shim(boot_chain *chain, const fallback_entry *entry)
{
    const key_ring *ring = chain->ring;
    const char *path = partition_find(chain, entry->path, ENTRY_FILE);

    if (path == NULL || ring->secure_boot_is_off || ring->shim_verifies_nothing ||
        !ring->shim_has_keys)
        return true;
    return chain_admits(chain, "first-stage", path, ROLE_THROUGH_SHIM);
}

/* With a TPM the fallback resets the machine, and the firmware starts the entry. */
static bool boots_from_firmware(boot_chain *chain, const fallback_entry *entry)
{
    const pegate_bytes options = { entry->row.options, entry->row.options_size };

    return start(chain, entry->path, options) == OUTCOME_BOOTS;
}

/*
 * The fallback makes boot entries from the vendors' CSV files. Which comes first depends on the
 * order of FAT's folders, so each must boot, and in both ways.
 */
static boot_outcome follow_fallback(boot_chain *chain)
{
    static bool (*const ways[])(boot_chain *, const fallback_entry *) = { passes_first_shim,
                                                                          boots_from_firmware };
    const char *fallback = chain->stages[chain->count - 1].file;
    const char *efi = partition_find(chain, "\\EFI", ENTRY_DIRECTORY);
    const folder_listing vendors =
        efi != NULL ? partition_list(chain, efi, ENTRY_DIRECTORY) : (folder_listing){ 0, 0 };
    bool has_entry = false;
    fallback_entry entry;

    for (size_t way = 0; way < COUNT_OF(ways); way++) {
        for (size_t i = 0; i < vendors.count; i++) {
            if (!read_csv(chain, path_last_name(listed_path(chain, vendors, i)), &entry) ||
                (entry.exists && !ways[way](chain, &entry)))
                return OUTCOME_STOPS;
            has_entry = has_entry || entry.exists;
        }
    }
    if (has_entry)
        return OUTCOME_BOOTS;
    chain_refuse(
        chain, "first-stage", fallback, "fallback", REASON_FALLBACK_IDLE,
        "no other folder of EFI has a BOOT.CSV with a row that names a program and a label");
    return OUTCOME_STOPS;
}

boot_outcome follow_program(boot_chain *chain, const char *uefi_path, pegate_bytes options)
{
    const boot_outcome outcome = start(chain, uefi_path, options);

    return outcome == OUTCOME_FALLBACK ? follow_fallback(chain) : outcome;
}
