/* Finds files in a folder as firmware does on FAT: in any letter case. */
#ifndef PEGATE_CLI_BOOT_PARTITION_H
#define PEGATE_CLI_BOOT_PARTITION_H

#include "cli/boot/chain.h"
#include "cli/system/system.h"

/* Each path that these give lasts as long as the chain. They complain of what cannot be read. */

/* The file or folder at a path with backslashes, from the partition's root, or NULL. */
const char *partition_find(boot_chain *chain, const char *uefi_path, entry_kind kind);

/* For a message about a path that leads nowhere. */
const char *partition_show(boot_chain *chain, const char *uefi_path);

/* The entries of one kind in a folder, sorted. They start at `first` in `chain->paths`. */
typedef struct {
    size_t first, count;
} folder_listing;

folder_listing partition_list(boot_chain *chain, const char *folder, entry_kind kind);

static inline const char *listed_path(const boot_chain *chain, folder_listing listing, size_t index)
{
    return chain->paths.paths[listing.first + index];
}

#endif
