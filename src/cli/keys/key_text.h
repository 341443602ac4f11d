/* Key files in any form. The text forms are PEM, and bare base64, in ASCII, UTF-8 or UTF-16. */
#ifndef PEGATE_CLI_KEYS_KEY_TEXT_H
#define PEGATE_CLI_KEYS_KEY_TEXT_H

#include "cli/input/small_file.h"
#include "cli/keys/key_binary.h"

/* Reads a whole file, in a text or a binary form, and overwrites it. All of it must be sound. */
bool key_read_contents(key_reading *reading, owned_bytes *file);

#endif
