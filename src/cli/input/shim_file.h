/* The SBAT levels that a shim, or a file of revocations, carries. */
#ifndef PEGATE_CLI_INPUT_SHIM_FILE_H
#define PEGATE_CLI_INPUT_SHIM_FILE_H

#include <pegate/pegate.h>

/* A real shim has about one MiB. */
enum { LARGEST_SHIM = 16 << 20 };

/* shim applies the automatic one unless SbatPolicy asks for the latest. */
typedef enum { LEVEL_AUTOMATIC, LEVEL_LATEST } level_choice;

/* The payload of the first section of that name. */
pegate_status section_named(const pegate_image *image, const char *name, pegate_bytes *payload);

/* From the bytes of a .sbatlevel section. False if they are damaged, or of an unknown version. */
bool level_in_section(pegate_bytes section, level_choice choice, pegate_bytes *level);

/* Returns NULL, or what is wrong. `level` is empty if the image has none. */
const char *level_in_image(const pegate_image *image, level_choice choice, pegate_bytes *level);

#endif
