/* Puts a section's number and name before a finding's text. */
#include "cli/output/finding_message.h"

#include <stdio.h>

void finding_message(const pegate_image *image, const pegate_finding *finding,
                     char message[FINDING_MESSAGE_SIZE])
{
    char text[PEGATE_TEXT_SIZE];
    pegate_section_header header;

    pegate_finding_text(finding, text);
    if (pegate_section_header_read(image, finding->section, &header) == PEGATE_OK)
        (void)snprintf(message, FINDING_MESSAGE_SIZE, "section %u (%.8s): %s",
                       (unsigned)finding->section, (const char *)header.name, text);
    else
        (void)snprintf(message, FINDING_MESSAGE_SIZE, "%s", text);
}

void finding_message_with_effect(const pegate_image *image, pegate_profile profile,
                                 const pegate_finding *finding, char message[FINDING_MESSAGE_SIZE])
{
    char effect[EFFECT_SENTENCE_SIZE];

    finding_message(image, finding, message);
    if (effect_sentence(finding->rule, profile, effect))
        (void)snprintf(&message[strlen(message)], FINDING_MESSAGE_SIZE - strlen(message), "; %s",
                       effect);
}

static void emit_effect(emitter *emit, pegate_profile profile, pegate_rule rule)
{
    emit_list(emit, "loaders");
    for (size_t i = 0; i < LOADER_COUNT; i++)
        if (concerns_loader(rule, profile, &firmware_loaders[i]))
            emit_string(emit, NULL, pegate_name(PEGATE_NAMES_PROFILE, firmware_loaders[i].profile));
    emit_close(emit);
    emit_string(emit, "effect", effect_table[effect_of(rule)].id);
    emit_string(emit, "fix", pegate_name(PEGATE_NAMES_RULE_FIX, rule));
}

void emit_finding(emitter *emit, pegate_profile profile, const pegate_finding *finding,
                  const char *message)
{
    char effect[EFFECT_SENTENCE_SIZE];

    emit_object(emit, NULL);
    emit_string(emit, "rule", pegate_name(PEGATE_NAMES_RULE, finding->rule));
    emit_string(emit, "severity", pegate_name(PEGATE_NAMES_SEVERITY, finding->severity));
    emit_hex(emit, "offset", finding->offset);
    if (finding->section != PEGATE_NO_SECTION)
        emit_decimal(emit, "section", finding->section);
    emit_string(emit, "message", message);
    if (effect_sentence(finding->rule, profile, effect))
        emit_effect(emit, profile, finding->rule);
    emit_close(emit);
}
