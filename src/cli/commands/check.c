/* pegate check: a profile's findings and verdict. */
#include "cli/commands/commands.h"
#include "cli/commands/finding_details.h"
#include "cli/input/file_kind.h"
#include "cli/output/findings.h"
#include "cli/output/sarif.h"
#include "cli/run/run.h"

typedef struct {
    pegate_profile profile;
    unsigned errors;
    unsigned warnings;
    unsigned ignored;
    uint32_t turns[RULE_COUNT]; /* the findings of each rule so far */
} check_tally;

/* Whether a finding says how a boot will fail, rather than how the file departs from the format. */
static bool is_about_booting(pegate_rule rule, pegate_profile profile)
{
    char effect[EFFECT_SENTENCE_SIZE];

    return effect_sentence(rule, profile, effect) ||
           (pegate_rule_severity(rule, PEGATE_PROFILE_SPEC) == PEGATE_SEVERITY_OFF &&
            pegate_rule_severity(rule, PEGATE_PROFILE_WINDOWS) == PEGATE_SEVERITY_OFF);
}

static void print_finding(cli_run *run, pegate_profile profile, const pegate_finding *finding,
                          const char *message)
{
    const bool error = finding->severity == PEGATE_SEVERITY_ERROR;

    place_print(run, run->out, &finding->offset);
    out_styled(run->out, error ? STYLE_ERROR : STYLE_WARNING, error ? "error: " : "warning: ");
    out_escaped(run->out, bytes_of(message), FOR_TERMINAL);
    out_format(run->out, " [%s]\n", pegate_name(PEGATE_NAMES_RULE, finding->rule));
    if (is_about_booting(finding->rule, profile)) {
        place_print(run, run->out, &finding->offset);
        out_format(run->out, "note: %s\n", pegate_name(PEGATE_NAMES_RULE_FIX, finding->rule));
    }
}

static void report_findings(cli_run *run, void *context)
{
    check_tally *tally = context;
    char words[FINDING_MESSAGE_SIZE];
    char message[FILE_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    if (run->image.format == PEGATE_FORMAT_NONE)
        return;
    pegate_finding_begin_for(&iter, &run->image, tally->profile, run->options.machine);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        if (run->options.ignored[finding.rule]) {
            tally->ignored++;
            continue;
        }
        finding_message_with_effect(&run->image, tally->profile, &finding, words);
        add_finding_details(&run->image, &finding, words);
        place_message(run, words, message);
        finding.offset = place_file_offset(run, finding.offset);
        if (has_option(&run->options, OPTION_SARIF))
            sarif_finding(&run->emit, run->path, &finding, ++tally->turns[finding.rule], message);
        else if (run->emit.json)
            emit_finding(&run->emit, tally->profile, &finding, message);
        else
            print_finding(run, tally->profile, &finding, message);
        tally->errors += finding.severity == PEGATE_SEVERITY_ERROR;
        tally->warnings += finding.severity == PEGATE_SEVERITY_WARNING;
    }
    (void)file_accept_walk(run, "findings", &iter.walk);
}

static void print_count(output *out, unsigned count, const char *noun)
{
    if (count > 0)
        out_format(out, ", %u %s%s", count, noun, count == 1 ? "" : "s");
}

static void print_verdict(cli_run *run, bool accepted, check_tally tally)
{
    place_print(run, run->out, NULL);
    out_styled(run->out, accepted ? STYLE_GOOD : STYLE_ERROR, accepted ? "accepted" : "rejected");
    out_format(run->out, " by profile %s", pegate_name(PEGATE_NAMES_PROFILE, tally.profile));
    out_text(run->out, has_option(&run->options, OPTION_STRICT) ? " (strict)" : "");
    print_count(run->out, tally.errors, "error");
    print_count(run->out, tally.warnings, "warning");
    print_count(run->out, tally.ignored, "ignored finding");
    out_char(run->out, '\n');
}

static void note_split_debug_file(cli_run *run)
{
    if (has_option(&run->options, OPTION_SARIF) || !is_split_debug_file(&run->image))
        return;
    if (run->emit.json) {
        emit_bool(&run->emit, "split_debug_file", true);
        return;
    }
    place_print(run, run->out, NULL);
    out_text(run->out, "note: this is a split debug file, which cannot run; check the program that "
                       "it came from\n");
}

static void check_file(cli_run *run)
{
    const pegate_profile profile = run_profile(run, &run->image);
    const bool json = has_option(&run->options, OPTION_JSON);
    check_tally tally = { .profile = profile };

    note_split_debug_file(run);
    if (json) {
        emit_string(&run->emit, "profile", pegate_name(PEGATE_NAMES_PROFILE, profile));
        emit_list(&run->emit, "findings");
    }
    report_findings(run, &tally);
    visit_members(run, report_findings, &tally);

    const bool strict = has_option(&run->options, OPTION_STRICT);
    const bool accepted =
        file_is_sound(run) && tally.errors == 0 && !(strict && tally.warnings > 0);
    run_worsen_status(run, accepted ? EXIT_FINE : EXIT_REJECTED);
    if (json) {
        emit_close(&run->emit);
        emit_bool(&run->emit, "accepted", accepted);
        if (tally.ignored > 0)
            emit_decimal(&run->emit, "ignored", tally.ignored);
    } else if (!run->emit.json && !run->lost_input) {
        print_verdict(run, accepted, tally);
    }
}

static void start_check(cli_run *run)
{
    if (has_option(&run->options, OPTION_SARIF))
        sarif_begin(&run->emit);
}

static void finish_check(cli_run *run)
{
    if (has_option(&run->options, OPTION_SARIF))
        sarif_end(&run->emit, run->status != EXIT_TROUBLE);
}

static const command_syntax syntax = {
    .name = "check",
    .usage = "[OPTION...] FILE...",
    .summary = "Say whether a profile accepts each file, and which rules it breaks",
    .details =
        "The default profile is uefi for the EFI subsystems and TE, spec for objects and\n"
        "archives, and otherwise windows.\n"
        "An error rejects the file; a warning does not. 'pegate explain' has the rules.\n"
        "A rule that is an error in every profile cannot be ignored.\n"
        "With uefi, --strict and --machine, EDK2, shim and U-Boot all load an accepted file.\n",
    .options = { [OPTION_PROFILE] = MAY_BE_GIVEN,
                 [OPTION_MACHINE] = MAY_BE_GIVEN,
                 [OPTION_IGNORE] = MAY_BE_GIVEN,
                 [OPTION_STRICT] = MAY_BE_GIVEN,
                 [OPTION_SARIF] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command check_command = {
    .syntax = &syntax,
    .start = start_check,
    .run_file = check_file,
    .finish = finish_check,
};
