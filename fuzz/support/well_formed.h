/*
 * Judges the command's output, with none of the command's code. A packaged JSON parser would have
 * to be rebuilt for MSan and for each cross target.
 */
#ifndef FUZZ_WELL_FORMED_H
#define FUZZ_WELL_FORMED_H

#include <stdbool.h>
#include <stddef.h>

/* Both want a NUL at text[size]. */

/* Valid UTF-8 whose only control character is the line feed. */
bool is_harmless_utf8(const char *text, size_t size);

/* One JSON object with integers as its only numbers, and a line feed. */
bool is_json_line(const char *text, size_t size);

#endif
