/* pegate loaders: what EDK2, shim and U-Boot each do with a file, and why. */
#include "cli/commands/commands.h"
#include "cli/commands/finding_details.h"
#include "cli/output/escape.h"
#include "cli/output/findings.h"
#include "cli/run/run.h"

static loader_effect verdict_of_loader(cli_run *run, const firmware_loader *loader)
{
    loader_effect verdict = EFFECT_LOADS;
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin_for(&iter, &run->image, loader->profile, run->options.machine);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        if (finding.severity == PEGATE_SEVERITY_ERROR && effect_of(finding.rule) < verdict)
            verdict = effect_of(finding.rule);
    (void)file_accept_walk(run, "findings", &iter.walk);
    run_worsen_status(run, verdict == EFFECT_LOADS ? EXIT_FINE : EXIT_REJECTED);
    return verdict;
}

static void emit_loader(cli_run *run, const firmware_loader *loader)
{
    const loader_effect verdict = verdict_of_loader(run, loader);
    char message[FINDING_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    emit_object(&run->emit, NULL);
    emit_string(&run->emit, "profile", pegate_name(PEGATE_NAMES_PROFILE, loader->profile));
    emit_bool(&run->emit, "accepted", verdict == EFFECT_LOADS && file_is_sound(run));
    emit_string(&run->emit, "verdict", effect_table[verdict].id);
    emit_list(&run->emit, "findings");
    pegate_finding_begin_for(&iter, &run->image, loader->profile, run->options.machine);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        finding_message_with_effect(&run->image, loader->profile, &finding, message);
        add_finding_details(&run->image, &finding, message);
        emit_finding(&run->emit, loader->profile, &finding, message);
    }
    emit_close(&run->emit);
    emit_close(&run->emit);
}

static void print_loader(cli_run *run, const firmware_loader *loader)
{
    const loader_effect verdict = verdict_of_loader(run, loader);

    out_format(run->out, "  %-9s", loader->name);
    out_styled(run->out, verdict == EFFECT_LOADS ? STYLE_GOOD : STYLE_ERROR,
               effect_table[verdict].singular);
    out_char(run->out, '\n');
}

/* What to call a finding of `uefi`, which has those of all three loaders. NULL leaves it out. */
static const char *heading_of(const pegate_finding *finding, char effect[EFFECT_SENTENCE_SIZE])
{
    const pegate_rule rule = finding->rule;

    /* The one safety rule that a loader is spared: shim takes an alignment of 0 for a page. */
    if (rule == PEGATE_RULE_SECTION_ALIGNMENT_POWER && finding->found == 0)
        return "EDK2 and U-Boot cannot load it safely";
    if (effect_sentence(rule, PEGATE_PROFILE_UEFI, effect))
        return effect;
    if (pegate_rule_severity(rule, PEGATE_PROFILE_EDK2) == PEGATE_SEVERITY_ERROR)
        return "No loader can load it safely";
    for (size_t i = 0; i < LOADER_COUNT; i++)
        if (pegate_rule_severity(rule, firmware_loaders[i].profile) != PEGATE_SEVERITY_OFF)
            return "Warning";
    return NULL;
}

static void print_causes(cli_run *run)
{
    char effect[EFFECT_SENTENCE_SIZE];
    char message[FINDING_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin_for(&iter, &run->image, PEGATE_PROFILE_UEFI, run->options.machine);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        const char *heading = heading_of(&finding, effect);

        if (heading == NULL)
            continue;
        out_char(run->out, '\n');
        out_styled(run->out, STYLE_BOLD, heading);
        out_format(run->out, " [%s, at 0x%x]\n", pegate_name(PEGATE_NAMES_RULE, finding.rule),
                   (unsigned)finding.offset);
        finding_message(&run->image, &finding, message);
        add_finding_details(&run->image, &finding, message);
        out_paragraph(run->out, "Found", message);
        out_paragraph(run->out, "Why", pegate_name(PEGATE_NAMES_RULE_REASON, finding.rule));
        out_paragraph(run->out, "Fix", pegate_name(PEGATE_NAMES_RULE_FIX, finding.rule));
    }
}

static void print_loaders(cli_run *run)
{
    const uint16_t machine = run->options.machine != 0 ? run->options.machine : run->image.machine;
    const char *name = pegate_name(PEGATE_NAMES_MACHINE, machine);

    out_text(run->out, run->files_done > 0 ? "\n" : "");
    place_print(run, run->out, NULL);
    out_format(run->out, "on %s, with Secure Boot off\n",
               name != NULL ? name : "an unknown machine");
    for (size_t i = 0; i < LOADER_COUNT; i++)
        print_loader(run, &firmware_loaders[i]);
    print_causes(run);
}

static void judge_file(cli_run *run)
{
    if (!run->emit.json) {
        print_loaders(run);
        return;
    }
    emit_list(&run->emit, "loaders");
    for (size_t i = 0; i < LOADER_COUNT; i++)
        emit_loader(run, &firmware_loaders[i]);
    emit_close(&run->emit);
}

static const command_syntax syntax = {
    .name = "loaders",
    .usage = "[OPTION...] FILE...",
    .summary = "Say what EDK2, shim and U-Boot do with an EFI file, and how to mend it",
    .details = "Without --machine, the loaders are those for the file's own machine.\n"
               "The exit status is 1 unless all three load it rightly.\n"
               "'pegate verify' says whether Secure Boot then lets it run.\n",
    .options = { [OPTION_MACHINE] = MAY_BE_GIVEN, [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command loaders_command = {
    .syntax = &syntax,
    .run_file = judge_file,
};
