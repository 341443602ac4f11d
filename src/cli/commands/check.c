/* pegate check */
#include "cli/commands.h"
#include "cli/finding.h"
#include "cli/sarif.h"

typedef struct {
    pegate_profile profile;
    unsigned errors;
    unsigned warnings;
    unsigned ignored;
} check_tally;

static void print_finding(cli_job *job, const pegate_finding *finding, const char *message)
{
    const bool error = finding->severity == PEGATE_SEVERITY_ERROR;

    job_print_place(job, job->out, &finding->offset);
    out_styled(job->out, error ? STYLE_ERROR : STYLE_WARNING, error ? "error: " : "warning: ");
    out_escaped(job->out, bytes_of(message), FOR_TERMINAL);
    out_format(job->out, " [%s]\n", pegate_name(PEGATE_NAMES_RULE, finding->rule));
}

static void emit_finding(emitter *emit, const pegate_finding *finding, const char *message)
{
    emit_object(emit, NULL);
    emit_string(emit, "rule", pegate_name(PEGATE_NAMES_RULE, finding->rule));
    emit_string(emit, "severity", pegate_name(PEGATE_NAMES_SEVERITY, finding->severity));
    emit_hex(emit, "offset", finding->offset);
    if (finding->section != PEGATE_NO_SECTION)
        emit_decimal(emit, "section", finding->section);
    emit_string(emit, "message", message);
    emit_close(emit);
}

static void report_findings(cli_job *job, void *context)
{
    check_tally *tally = context;
    char words[FINDING_MESSAGE_SIZE];
    char message[JOB_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    if (job->image.format == PEGATE_FORMAT_NONE)
        return;
    pegate_finding_begin(&iter, &job->image, tally->profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        if (job->options.ignored[finding.rule]) {
            tally->ignored++;
            continue;
        }
        finding_message(&job->image, &finding, words);
        job_locate_message(job, words, message);
        finding.offset = job_file_offset(job, finding.offset);
        if (has_option(&job->options, OPTION_SARIF))
            sarif_finding(job, &finding, message);
        else if (job->emit.json)
            emit_finding(&job->emit, &finding, message);
        else
            print_finding(job, &finding, message);
        tally->errors += finding.severity == PEGATE_SEVERITY_ERROR;
        tally->warnings += finding.severity == PEGATE_SEVERITY_WARNING;
    }
    (void)job_accept_walk(job, "findings", &iter.walk);
}

static void print_count(output *out, unsigned count, const char *noun)
{
    if (count > 0)
        out_format(out, ", %u %s%s", count, noun, count == 1 ? "" : "s");
}

static void print_verdict(cli_job *job, bool accepted, check_tally tally)
{
    job_print_place(job, job->out, NULL);
    out_styled(job->out, accepted ? STYLE_GOOD : STYLE_ERROR, accepted ? "accepted" : "rejected");
    out_format(job->out, " by profile %s", pegate_name(PEGATE_NAMES_PROFILE, tally.profile));
    out_text(job->out, has_option(&job->options, OPTION_STRICT) ? " (strict)" : "");
    print_count(job->out, tally.errors, "error");
    print_count(job->out, tally.warnings, "warning");
    print_count(job->out, tally.ignored, "ignored finding");
    out_char(job->out, '\n');
}

static void check_file(cli_job *job)
{
    const pegate_profile profile = job_profile(job, &job->image);
    const bool json = has_option(&job->options, OPTION_JSON);
    check_tally tally = { .profile = profile };

    if (json) {
        emit_string(&job->emit, "profile", pegate_name(PEGATE_NAMES_PROFILE, profile));
        emit_list(&job->emit, "findings");
    }
    report_findings(job, &tally);
    job_each_member(job, report_findings, &tally);

    const bool strict = has_option(&job->options, OPTION_STRICT);
    const bool accepted = job_sound(job) && tally.errors == 0 && !(strict && tally.warnings > 0);
    job_worsen(job, accepted ? EXIT_FINE : EXIT_REJECTED);
    if (json) {
        emit_close(&job->emit);
        emit_bool(&job->emit, "accepted", accepted);
        if (tally.ignored > 0)
            emit_decimal(&job->emit, "ignored", tally.ignored);
    } else if (!job->emit.json && !job->lost_input) {
        print_verdict(job, accepted, tally);
    }
}

static void start_check(cli_job *job)
{
    if (has_option(&job->options, OPTION_SARIF))
        sarif_begin(job);
}

static void finish_check(cli_job *job)
{
    if (has_option(&job->options, OPTION_SARIF))
        sarif_end(job);
}

const cli_command check_command = {
    .name = "check",
    .usage = "[OPTION...] FILE...",
    .summary = "Say whether a profile accepts each file, and which rules it breaks",
    .details = "The default profile is uefi for the EFI subsystems and TE, spec for objects and\n"
               "archives, and otherwise windows.\n"
               "An error rejects the file; a warning does not. 'pegate explain' has the rules.\n"
               "A rule that is an error in every profile cannot be ignored.\n",
    .options = OPTION(PROFILE) | OPTION(IGNORE) | OPTION(STRICT) | OPTION(SARIF) | OPTION(JSON),
    .start = start_check,
    .run_file = check_file,
    .finish = finish_check,
};
