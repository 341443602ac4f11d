/* Puts a rule or a finding into words, without printf. */
#include "names/tables.h"

typedef struct {
    char *text;
    size_t length;
} text_writer;

/* The assertion below says why there is room. */
static void put_char(text_writer *writer, char character)
{
    writer->text[writer->length++] = character;
    writer->text[writer->length] = '\0';
}

static void put_string(text_writer *writer, const char *string)
{
    for (size_t i = 0; string[i] != '\0'; i++)
        put_char(writer, string[i]);
}

static void put_hex(text_writer *writer, uint64_t value)
{
    char digits[2 * sizeof value]; /* the least significant first */
    size_t count = 0;

    do {
        digits[count++] = "0123456789abcdef"[value & 0xf];
        value >>= 4;
    } while (value != 0);
    put_string(writer, "0x");
    while (count != 0)
        put_char(writer, digits[--count]);
}

/* Puts `*value` in the place of the part in braces or, with no value, that part's own words. */
static void put_wanted(text_writer *writer, const char *pattern, const uint64_t *value)
{
    bool replacing = false;

    for (size_t i = 0; pattern[i] != '\0'; i++) {
        if (pattern[i] == '{' && value != NULL) {
            put_hex(writer, *value);
            replacing = true;
        } else if (pattern[i] == '}') {
            replacing = false;
        } else if (pattern[i] != '{' && !replacing) {
            put_char(writer, pattern[i]);
        }
    }
}

/* The joining words, and two numbers of 18 characters: no pattern has more than one brace. */
_Static_assert(SUBJECT_SIZE + WANTED_SIZE + sizeof " is , want " + 36 <= PEGATE_TEXT_SIZE,
               "the longest text fits the caller's buffer");

void pegate_rule_text(pegate_rule rule, char text[PEGATE_TEXT_SIZE])
{
    const rule_texts *texts = pegate_rule_texts((uint32_t)rule);
    text_writer writer = { text, 0 };

    text[0] = '\0';
    if (texts == NULL)
        return;
    put_string(&writer, texts->subject);
    put_string(&writer, ": want ");
    put_wanted(&writer, texts->wanted, NULL);
}

void pegate_finding_text(const pegate_finding *finding, char text[PEGATE_TEXT_SIZE])
{
    const rule_texts *texts = pegate_rule_texts((uint32_t)finding->rule);
    text_writer writer = { text, 0 };

    text[0] = '\0';
    if (texts == NULL)
        return;
    put_string(&writer, texts->subject);
    put_string(&writer, " is ");
    put_hex(&writer, finding->found);
    put_string(&writer, ", want ");
    put_wanted(&writer, texts->wanted, &finding->wanted);
}
