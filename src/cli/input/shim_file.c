#include "cli/input/shim_file.h"
#include "cli/input/small_file.h"

#include <string.h>

pegate_status section_named(const pegate_image *image, const char *name, pegate_bytes *payload)
{
    pegate_section section;
    const pegate_status status = pegate_section_find(image, name, &section);

    return status == PEGATE_OK ? pegate_section_payload_read(image, section.index, payload)
                               : status;
}

static pegate_bytes until_nul(pegate_bytes text)
{
    const uint8_t *end = text.size != 0 ? memchr(text.data, '\0', text.size) : NULL;

    return end != NULL ? bytes_before(text, (size_t)(end - text.data)) : text;
}

/* After a version of 0 stand the offsets of the two levels, counted from the first offset. */
bool level_in_section(pegate_bytes section, level_choice choice, pegate_bytes *level)
{
    const pegate_bytes table = bytes_after(section, 4);
    const pegate_bytes rest = bytes_after(table, bytes_u32(table, choice == LEVEL_LATEST ? 4 : 0));

    *level = until_nul(rest);
    return bytes_u32(section, 0) == 0 && level->size != 0 && level->size < rest.size;
}

/* shim uses a file of revocations only if it has both levels. */
static const char *level_in_revocations(const pegate_image *image, level_choice choice,
                                        pegate_bytes *level)
{
    pegate_bytes levels[2];
    const pegate_status automatic = section_named(image, ".sbata", &levels[LEVEL_AUTOMATIC]);
    const pegate_status latest = section_named(image, ".sbatl", &levels[LEVEL_LATEST]);

    if (automatic == PEGATE_ABSENT && latest == PEGATE_ABSENT)
        return NULL;
    if (automatic == PEGATE_ABSENT || latest == PEGATE_ABSENT)
        return "it would revoke nothing: it has only one of .sbata and .sbatl";
    if (automatic != PEGATE_OK || latest != PEGATE_OK)
        return "its levels are cut short";
    if (until_nul(levels[choice]).size == 0)
        return "it would revoke nothing: its level is empty";
    *level = until_nul(levels[choice]);
    return NULL;
}

const char *level_in_image(const pegate_image *image, level_choice choice, pegate_bytes *level)
{
    pegate_bytes section;
    const pegate_status status = section_named(image, ".sbatlevel", &section);

    *level = (pegate_bytes){ NULL, 0 };
    if (status == PEGATE_ABSENT)
        return level_in_revocations(image, choice, level);
    if (status != PEGATE_OK)
        return "its .sbatlevel section is cut short";
    if (bytes_u32(section, 0) != 0)
        return "its .sbatlevel section is of an unknown version";
    return level_in_section(section, choice, level) ? NULL : "its .sbatlevel section is damaged";
}
