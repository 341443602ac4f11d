/* Adds a section's name and the loaders' reaction to a finding's text. */
#include "cli/output/findings.h"

#include <stdio.h>
#include <string.h>

const firmware_loader firmware_loaders[LOADER_COUNT] = {
    { PEGATE_PROFILE_EDK2, "EDK2" },
    { PEGATE_PROFILE_SHIM, "shim" },
    { PEGATE_PROFILE_U_BOOT, "U-Boot" },
};

const effect_words effect_table[EFFECT_COUNT] = {
    [EFFECT_REFUSES] = { "refuses", "refuses it", "refuse it" },
    [EFFECT_CANNOT_RUN] = { "cannot-run", "cannot run it", "cannot run it" },
    [EFFECT_UNSAFE] = { "unsafe", "cannot load it safely", "cannot load it safely" },
    [EFFECT_LOADS_WRONGLY] = { "loads-wrongly", "loads it wrongly", "load it wrongly" },
    [EFFECT_MAY_FAIL] = { "may-fail", "may fail to load it", "may fail to load it" },
    [EFFECT_LOADS] = { "loads", "loads it", "load it" },
};

loader_effect effect_of(pegate_rule rule)
{
    const char *id = pegate_name(PEGATE_NAMES_RULE_EFFECT, rule);

    for (loader_effect effect = 0; id != NULL && effect < EFFECT_COUNT; effect++)
        if (strcmp(id, effect_table[effect].id) == 0)
            return effect;
    return EFFECT_UNSAFE;
}

/* The UEFI profiles speak for all three loaders, but have their own reason to refuse the unsafe. */
bool concerns_loader(pegate_rule rule, pegate_profile profile, const firmware_loader *loader)
{
    const bool is_uefi = profile == PEGATE_PROFILE_UEFI || profile == PEGATE_PROFILE_UEFI_NX;

    return pegate_rule_severity(rule, loader->profile) == PEGATE_SEVERITY_ERROR &&
           (profile == loader->profile || (is_uefi && effect_of(rule) != EFFECT_UNSAFE));
}

bool effect_sentence(pegate_rule rule, pegate_profile profile, char sentence[EFFECT_SENTENCE_SIZE])
{
    const effect_words *words = &effect_table[effect_of(rule)];
    const char *names[LOADER_COUNT];
    size_t count = 0;

    for (size_t i = 0; i < LOADER_COUNT; i++)
        if (concerns_loader(rule, profile, &firmware_loaders[i]))
            names[count++] = firmware_loaders[i].name;
    sentence[0] = '\0';
    for (size_t i = 0; i < count; i++) {
        const size_t used = strlen(sentence);
        const char *joint = i + 2 == count ? " and " : i + 1 == count ? " " : ", ";
        const char *verb = i + 1 != count ? "" : count == 1 ? words->singular : words->plural;

        (void)snprintf(&sentence[used], EFFECT_SENTENCE_SIZE - used, "%s%s%s", names[i], joint,
                       verb);
    }
    return count != 0;
}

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
    emit_string(emit, "fix", pegate_name(PEGATE_NAMES_RULE_FIX, finding->rule));
    emit_close(emit);
}
