/*
 * Keeps foreign text as text. The result is always valid UTF-8 with no control or direction
 * characters. A byte that is not part of valid UTF-8 is shown as \xNN, in JSON too.
 */
#ifndef PEGATE_CLI_OUTPUT_ESCAPE_H
#define PEGATE_CLI_OUTPUT_ESCAPE_H

#include "cli/output/stream.h"

#include <pegate/pegate.h>

typedef enum { FOR_TERMINAL, FOR_JSON } escape_target;

static inline pegate_bytes bytes_of(const char *text)
{
    return (pegate_bytes){ (const uint8_t *)text, strlen(text) };
}

void out_escaped(output *out, pegate_bytes text, escape_target target);

/* The same for UTF-16LE. An unpaired surrogate becomes U+FFFD. */
void out_escaped_utf16(output *out, pegate_bytes text, escape_target target);

/* An indented label, and beside it `text`, escaped and broken into lines. */
void out_paragraph(output *out, const char *label, const char *text);

/* Converts UTF-8 to UTF-16LE, as far as `capacity` bytes allow. Returns the size in bytes. */
size_t to_utf16(const char *text, uint8_t *result, size_t capacity);

#endif
