/* Lays out a command's syntax and its options as help. */
#include "cli/arguments/arguments.h"

void print_command_help(output *out, const command_syntax *syntax)
{
    out_format(out, "Usage: pegate %s %s\n\n%s.\n", syntax->name, syntax->usage, syntax->summary);
    out_format(out, "%s\nOptions:\n", syntax->details);
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const uint64_t line = out_position(out);
        if (!takes_option(syntax, id))
            continue;
        if (option_table[id].letter != 0)
            out_format(out, "  -%c,", option_table[id].letter);
        out_pad(out, line + 6, 1);
        out_format(out, "--%s %s", option_table[id].name,
                   option_table[id].placeholder != NULL ? option_table[id].placeholder : "");
        out_pad(out, line + 25, 1);
        out_format(out, "%s\n", option_table[id].help);
    }
}
