/* Every command, in the order of the help. */
#include "cli/commands/commands.h"

static const cli_command *const commands[] = {
    &info_command,   &check_command,    &loaders_command,  &explain_command, &dump_command,
    &map_command,    &checksum_command, &resource_command, &section_command, &digest_command,
    &verify_command, &boot_command,     &sbat_command,
};

const cli_command *command_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i]->syntax->name) == 0)
            return commands[i];
    return NULL;
}

void print_overview(output *out)
{
    out_text(
        out,
        "Usage: pegate COMMAND [OPTION...] FILE...\n\n"
        "Reads, judges and loads PE/COFF files. A FILE of - is standard input.\n\nCommands:\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        out_format(out, "  %-9s %s\n", commands[i]->syntax->name, commands[i]->syntax->summary);
    out_text(out, "\nOptions:\n"
                  "  -h, --help     show this help; after a command, that command's\n"
                  "      --version  show the version\n"
                  "\nExit status:\n"
                  "  0  all is fine\n"
                  "  1  some file was rejected, malformed or not PE/COFF\n"
                  "  2  usage or I/O error\n");
}
