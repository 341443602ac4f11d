/* pegate sbat: the SBAT rows, and whether a list revokes them. */
#include "cli/commands/commands.h"
#include "cli/keys/revocation_list.h"
#include "cli/run/run.h"

static revocation_lists levels;

static void start_sbat(cli_run *run)
{
    for (size_t i = 0; i < run->options.levels.count; i++)
        revocation_list_read(run, &levels, run->options.levels.paths[i], LEVEL_AUTOMATIC);
}

static void emit_rows(cli_run *run)
{
    emitter *emit = &run->emit;
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    emit_table(
        emit, "entries",
        "component        generation vendor                   package      version      url");
    pegate_sbat_begin(&iter, &run->image);
    while (pegate_sbat_next(&iter, &row) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_text(emit, "component", row.component);
        emit_decimal(emit, "generation", row.generation);
        emit_text(emit, "vendor", row.vendor);
        emit_text(emit, "package", row.package);
        emit_text(emit, "version", row.version);
        emit_text(emit, "url", row.url);
        emit_close(emit);
    }
    emit_close(emit);
}

static void print_verdict(cli_run *run, pegate_status status, const pegate_sbat_verdict *verdict)
{
    place_print(run, run->out, NULL);
    if (status == PEGATE_ERR_REVOKED) {
        out_styled(run->out, STYLE_ERROR, "revoked: ");
        out_escaped(run->out, verdict->row.component, FOR_TERMINAL);
        out_format(run->out, " has generation %u, and the list wants at least %u\n",
                   (unsigned)verdict->row.generation, (unsigned)verdict->required);
    } else if (status == PEGATE_ABSENT) {
        out_format(run->out, "%s\n", why_no_sbat(&run->image));
    } else {
        out_text(run->out, has_option(&run->options, OPTION_LEVEL)
                               ? "not revoked\n"
                               : "compared with no list; see --level\n");
    }
}

static void fail_for_no_sbat(cli_run *run)
{
    char message[FILE_MESSAGE_SIZE];

    (void)snprintf(message, sizeof message, "%s, so shim refuses to load the file",
                   why_no_sbat(&run->image));
    file_fail(run, EXIT_REJECTED, "entries", "absent", 0, message);
}

static void sbat_file(cli_run *run)
{
    const sbat_answer answer = revocation_lists_judge(&levels, &run->image);
    const pegate_status status = answer.status;

    if (status != PEGATE_ABSENT)
        place_print_title(run);
    if (status != PEGATE_ABSENT || run->emit.json)
        emit_rows(run);
    if (status == PEGATE_OK) {
        revocation_lists_warn_of_near_misses(run, &levels, &run->image);
    } else if (status == PEGATE_ABSENT) {
        if (levels.count != 0)
            fail_for_no_sbat(run);
    } else if (status != PEGATE_ERR_REVOKED) {
        const file_error error = sbat_error(&answer, "entries");
        file_fail_with(run, &error);
    }
    /* What could not be read counts as revoked, so that no reader of this key can fail open. */
    const bool sound = file_is_sound(run);
    const bool revoked = status == PEGATE_ERR_REVOKED || !sound;

    run_worsen_status(run, revoked ? EXIT_REJECTED : EXIT_FINE);
    if (run->emit.json)
        emit_bool(&run->emit, "revoked", revoked);
    else if (sound)
        print_verdict(run, status, &answer.found);
}

static void finish_sbat(cli_run *run)
{
    if (levels.count != 0)
        complain_if_nothing_was_found(run);
    revocation_lists_free(&levels);
}

static const command_syntax syntax = {
    .name = "sbat",
    .usage = "[OPTION...] FILE...",
    .summary = "Show each file's SBAT rows, and whether a list revokes it",
    .details =
        "The list has rows of NAME,GENERATION, and may be a copy of SbatLevel from efivarfs.\n"
        "With a list, a file that is revoked or has no readable .sbat exits with 1.\n",
    .options = { [OPTION_LEVEL] = MAY_BE_GIVEN, [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command sbat_command = {
    .syntax = &syntax,
    .start = start_sbat,
    .run_file = sbat_file,
    .finish = finish_sbat,
};
