/* The names and texts of values that come from a file, or from anywhere. */
#include "areas/areas.h"

static void see_name(uint32_t value)
{
    const uint32_t names = fuzz_choose(40);
    const char *name = pegate_name((pegate_name_set)names, value);
    const size_t length = name != NULL ? strlen(name) : 0;

    REQUIRE(name == NULL || length > 0);
    for (size_t i = 0; i < length; i++)
        REQUIRE(name[i] >= ' ' && name[i] <= '~');
    see_bytes(name, length);
}

void fuzz_names(const uint8_t *data, size_t size)
{
    char text[PEGATE_TEXT_SIZE];
    pegate_finding finding = { .rule = (pegate_rule)fuzz_choose(128) };
    uint32_t value = 0;

    for (size_t i = 0; i < size && i < 8; i++)
        finding.found = finding.found << 8 | data[i];
    for (size_t i = size < 4 ? size : 4; i > 0; i--)
        value = value << 8 | data[i - 1];
    see_name(value);
    see_name(fuzz_choose(128));
    see_name(PEGATE_ON_MACHINE(value & 0xffff, fuzz_choose(32)));
    see(pegate_rule_severity(finding.rule, (pegate_profile)fuzz_choose(PROFILE_CHOICES + 1)));
    finding.wanted = ~finding.found;
    pegate_finding_text(&finding, text);
    see_bytes(text, strlen(text));
    pegate_rule_text(finding.rule, text);
    see_bytes(text, strlen(text));
}
