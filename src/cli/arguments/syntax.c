/* Which options a command takes. */
#include "cli/arguments/syntax.h"

bool takes_option(const command_syntax *syntax, option_id id)
{
    if (id == OPTION_RECURSIVE)
        return syntax->operands == ONE_OR_MORE_FILES;
    return id == OPTION_HELP || syntax->options[id] != OPTION_NOT_TAKEN;
}
