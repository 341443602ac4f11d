/* pegate explain: the texts of the rules. */
#include "cli/arguments/arguments.h"
#include "cli/commands/commands.h"
#include "cli/output/escape.h"
#include "cli/run/run.h"

static const char *severity_name(pegate_rule rule, uint32_t profile)
{
    return pegate_name(PEGATE_NAMES_SEVERITY, pegate_rule_severity(rule, (pegate_profile)profile));
}

static void emit_rule(emitter *emit, pegate_rule rule, const char *meaning)
{
    emit_object(emit, NULL);
    emit_string(emit, "rule", pegate_name(PEGATE_NAMES_RULE, rule));
    emit_decimal(emit, "number", rule);
    emit_string(emit, "meaning", meaning);
    emit_string(emit, "reason", pegate_name(PEGATE_NAMES_RULE_REASON, rule));
    emit_string(emit, "fix", pegate_name(PEGATE_NAMES_RULE_FIX, rule));
    emit_object(emit, "severity");
    for (uint32_t profile = 0; pegate_name(PEGATE_NAMES_PROFILE, profile) != NULL; profile++)
        emit_string(emit, pegate_name(PEGATE_NAMES_PROFILE, profile), severity_name(rule, profile));
    emit_close(emit);
    emit_close(emit);
}

static void print_rule(output *out, pegate_rule rule, const char *meaning)
{
    char profiles[PEGATE_TEXT_SIZE] = "";

    out_styled(out, STYLE_BOLD, pegate_name(PEGATE_NAMES_RULE, rule));
    out_char(out, '\n');
    out_paragraph(out, "Meaning", meaning);
    out_paragraph(out, "Reason", pegate_name(PEGATE_NAMES_RULE_REASON, rule));
    out_paragraph(out, "Fix", pegate_name(PEGATE_NAMES_RULE_FIX, rule));
    for (uint32_t profile = 0; pegate_name(PEGATE_NAMES_PROFILE, profile) != NULL; profile++) {
        const size_t used = strlen(profiles);

        (void)snprintf(&profiles[used], sizeof profiles - used, "%s%s: %s", profile > 0 ? ", " : "",
                       pegate_name(PEGATE_NAMES_PROFILE, profile), severity_name(rule, profile));
    }
    out_paragraph(out, "Profiles", profiles);
}

static void explain_rule(cli_run *run, uint32_t rule)
{
    char meaning[PEGATE_TEXT_SIZE];

    pegate_rule_text((pegate_rule)rule, meaning);
    if (run->emit.json)
        emit_rule(&run->emit, (pegate_rule)rule, meaning);
    else
        print_rule(run->out, (pegate_rule)rule, meaning);
}

static void explain(cli_run *run)
{
    uint32_t rule = 0;

    if (run->options.operand_count == 0) {
        for (; pegate_name(PEGATE_NAMES_RULE, rule) != NULL; rule++) {
            out_text(run->out, rule > 0 && !run->emit.json ? "\n" : "");
            explain_rule(run, rule);
        }
    } else if (value_of_name(PEGATE_NAMES_RULE, run->options.operands[0], &rule)) {
        explain_rule(run, rule);
    } else {
        complain(run, run->options.operands[0], "not a rule; 'pegate explain' lists them");
    }
}

static const command_syntax syntax = {
    .name = "explain",
    .usage = "[OPTION...] [RULE]",
    .summary = "Give a rule's meaning, reason and usual fix",
    .details = "Without RULE, explains every rule.\n",
    .options = { [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = AT_MOST_ONE_WORD,
};

const cli_command explain_command = {
    .syntax = &syntax,
    .start = explain,
};
