/* pegate checksum: the stored and the computed CheckSum. */
#include "cli/commands/commands.h"
#include "cli/run/run.h"

static void checksum_file(cli_run *run)
{
    pegate_field stored;
    uint32_t computed;

    if (!file_accept(run, "checksum", pegate_checksum_compute(&run->image, &computed), 0) ||
        pegate_field_read(&run->image, PEGATE_FIELD_CHECK_SUM, &stored) != PEGATE_OK ||
        !file_is_sound(run))
        return;
    if (run->emit.json) {
        emit_hex(&run->emit, "stored", (uint32_t)stored.value);
        emit_hex(&run->emit, "computed", computed);
        return;
    }
    place_print(run, run->out, NULL);
    out_format(run->out, "stored 0x%08x, computed 0x%08x: ", (unsigned)stored.value,
               (unsigned)computed);
    if (stored.value == computed)
        out_styled(run->out, STYLE_GOOD, "right");
    else
        out_styled(run->out, STYLE_WARNING, stored.value == 0 ? "not set" : "wrong");
    out_char(run->out, '\n');
}

static const command_syntax syntax = {
    .name = "checksum",
    .usage = "[OPTION...] FILE...",
    .summary = "Show the stored and the computed CheckSum",
    .details = "A difference does not change the exit status; 'pegate check' judges it.\n",
    .options = { [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command checksum_command = {
    .syntax = &syntax,
    .run_file = checksum_file,
};
