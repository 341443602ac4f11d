/* Puts a section's number and name before a finding's text. */
#include "cli/output/finding_message.h"

#include <stdio.h>

void finding_message(const pegate_image *image, const pegate_finding *finding,
                     char message[FINDING_MESSAGE_SIZE])
{
    char text[PEGATE_TEXT_SIZE];
    pegate_section_header header;

    pegate_finding_text(finding, text);
    if (pegate_section_header_read(image, finding->section, &header) == PEGATE_OK)
        (void)snprintf(message, FINDING_MESSAGE_SIZE, "section %u (%.8s): %s",
                       (unsigned)finding->section, (const char *)header.name, text);
    else
        (void)snprintf(message, FINDING_MESSAGE_SIZE, "%s", text);
}
