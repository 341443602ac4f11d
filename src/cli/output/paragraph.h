#ifndef PEGATE_CLI_OUTPUT_PARAGRAPH_H
#define PEGATE_CLI_OUTPUT_PARAGRAPH_H

#include "cli/output/stream.h"

/* An indented label, and beside it `text`, escaped and broken into lines. */
void out_paragraph(output *out, const char *label, const char *text);

#endif
