/* A finding in words, with the section that it concerns. */
#ifndef PEGATE_CLI_OUTPUT_FINDING_MESSAGE_H
#define PEGATE_CLI_OUTPUT_FINDING_MESSAGE_H

#include <pegate/pegate.h>

enum { FINDING_MESSAGE_SIZE = PEGATE_TEXT_SIZE + 48 };

/* The section's name is the file's own text: escape the message before showing it. */
void finding_message(const pegate_image *image, const pegate_finding *finding,
                     char message[FINDING_MESSAGE_SIZE]);

#endif
