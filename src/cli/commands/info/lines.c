/* Writes the label and the value. */
#include "cli/commands/info/parts.h"

enum { LABEL_WIDTH = 14 };

void info_begin(cli_run *run, const char *key)
{
    if (run->emit.json)
        emit_begin_string(&run->emit, key);
    else
        out_format(run->out, "  %-*s", LABEL_WIDTH - 2, key);
}

void info_end(cli_run *run)
{
    out_char(run->out, run->emit.json ? '"' : '\n');
}

void info_text(cli_run *run, const char *key, pegate_bytes text)
{
    info_begin(run, key);
    out_escaped(run->out, text, run->emit.json ? FOR_JSON : FOR_TERMINAL);
    info_end(run);
}

void info_count(cli_run *run, const char *key, uint32_t count)
{
    if (run->emit.json)
        emit_decimal(&run->emit, key, count);
    else
        out_format(run->out, "  %-*s %u\n", LABEL_WIDTH - 3, key, (unsigned)count);
}
