/* The signed files of revocations and certificates that shim 16.1 reads from its own folder. */
#ifndef PEGATE_CLI_BOOT_SHIM_FILES_H
#define PEGATE_CLI_BOOT_SHIM_FILES_H

#include "cli/boot/chain.h"

bool is_shim_data_file(const char *path);

/*
 * Adds a stage for each of them beside the ring's shim, and adds to the ring what those hold that
 * pass. Returns whether all do. At one that does not, shim shows an error and waits for a key.
 */
bool shim_read_files(boot_chain *chain, const char *shim_path);

#endif
