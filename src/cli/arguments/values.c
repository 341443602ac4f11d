/* From the text of an argument to its value. */
#include "cli/arguments/arguments.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool value_of_name(pegate_name_set set, const char *name, uint32_t *value)
{
    for (*value = 0; pegate_name(set, *value) != NULL; (*value)++)
        if (strcmp(pegate_name(set, *value), name) == 0)
            return true;
    return false;
}

const char *after_number(const char *text, uint64_t *value)
{
    const bool hexadecimal = text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
    char *end = NULL;

    errno = 0;
    *value = strtoull(text, &end, hexadecimal ? 16 : 10);
    return isdigit((unsigned char)text[0]) && errno == 0 ? end : NULL;
}

bool value_of_number(const char *text, uint64_t *value)
{
    const char *rest = after_number(text, value);
    return rest != NULL && rest[0] == '\0';
}
