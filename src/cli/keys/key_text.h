/* The text forms of a key file: PEM, and base64 with no armour, in ASCII, UTF-8 or UTF-16. */
#ifndef PEGATE_CLI_KEYS_KEY_TEXT_H
#define PEGATE_CLI_KEYS_KEY_TEXT_H

#include "cli/input/small_file.h"
#include "cli/keys/key_binary.h"

/* If `file` is text, turns it into a C string of one byte for each character, and returns true. */
bool key_make_text(owned_bytes *file);

/* Reads every block of the text, which it overwrites. All of them must be sound. */
bool key_read_text(key_reading *reading, char *text);

#endif
