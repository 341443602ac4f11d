/* A file of loader/entries, as the Boot Loader Specification describes it. */
#ifndef PEGATE_CLI_INPUT_LOADER_ENTRY_H
#define PEGATE_CLI_INPUT_LOADER_ENTRY_H

#include <pegate/pegate.h>

/* The value in the last line that has this key, within `text`. Empty if there is none. */
pegate_bytes loader_entry_value(pegate_bytes text, const char *key);

#endif
