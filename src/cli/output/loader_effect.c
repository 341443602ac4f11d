#include "cli/output/loader_effect.h"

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
