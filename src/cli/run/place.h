/* Says where the run is: in which file, in which member, at which offset. */
#ifndef PEGATE_CLI_RUN_PLACE_H
#define PEGATE_CLI_RUN_PLACE_H

#include "cli/run/state.h"

/* An offset in the current image, as an offset in the file. */
uint32_t place_file_offset(const cli_run *run, uint32_t offset);

/* Writes `text` to `message`, after the name of the current member if there is one. */
void place_message(const cli_run *run, const char *text, char message[FILE_MESSAGE_SIZE]);

/* Prints "PATH: " or "PATH:0xOFFSET: ", as compilers do. */
void place_print(const cli_run *run, output *out, const uint32_t *offset);

/* Starts the block of text about the current file. JSON needs no such title. */
void place_print_title(cli_run *run);

#endif
