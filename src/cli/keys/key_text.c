#include "cli/keys/key_text.h"

static const char begin_mark[] = "-----BEGIN ";
static const char end_mark[] = "-----END ";
static const char dashes[] = "-----";
static const char spaces[] = " \t\r\n\f\v";
static const char base64_letters[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

enum { BYTE_ORDER_MARK = 0xfeff, NO_BREAK_SPACE = 0xa0, END_OF_DOS_FILE = 0x1a };

/* How many bytes a character takes, and which of them is the low one. */
typedef struct {
    size_t width, low;
} text_encoding;

static text_encoding encoding_of(pegate_bytes bytes)
{
    const uint32_t first = bytes.size >= 4 ? bytes_u32(bytes, 0) & 0xffff : 1 << 8 | 1;

    if (first == BYTE_ORDER_MARK || first >> 8 == 0)
        return (text_encoding){ .width = 2, .low = 0 };
    if (first == 0xfffe || (first & 0xff) == 0)
        return (text_encoding){ .width = 2, .low = 1 };
    return (text_encoding){ .width = 1, .low = 0 };
}

/* Marks and odd spaces become plain spaces. Other characters beyond ASCII matter only in comments.
 */
static char character_at(pegate_bytes bytes, size_t at, text_encoding encoding)
{
    const uint32_t high = encoding.width == 2 ? bytes.data[at + 1 - encoding.low] : 0;
    const uint32_t code = high << 8 | bytes.data[at + encoding.low];
    /* The bytes of U+FEFF and U+00A0 in UTF-8. */
    const bool is_part_of_space =
        encoding.width == 1 && (code == 0xef || code == 0xbb || code == 0xbf || code == 0xc2);

    if (code == BYTE_ORDER_MARK || code == NO_BREAK_SPACE || code == END_OF_DOS_FILE ||
        is_part_of_space)
        return ' ';
    return (char)(code < 0x80 ? code : '?');
}

bool key_make_text(owned_bytes *file)
{
    const pegate_bytes bytes = view_of_owned(*file);
    const text_encoding encoding = encoding_of(bytes);
    size_t count = bytes.size / encoding.width;

    if (bytes.size % encoding.width != 0)
        return false;
    /* A C string's NUL may have been saved with it. */
    if (count > 1 && character_at(bytes, (count - 1) * encoding.width, encoding) == '\0' &&
        without_attributes(bytes).size == bytes.size)
        count--;
    for (size_t i = 0; i < count; i++) {
        const char character = character_at(bytes, i * encoding.width, encoding);

        if (character == '\0' || (character < ' ' && strchr(spaces, character) == NULL))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        file->data[i] = (uint8_t)character_at(bytes, i * encoding.width, encoding);
    file->data[count] = '\0';
    return bytes.size != 0;
}

/* Decodes `text` in place. Padding may end any group, as it does between joined files. */
static bool decode_base64(char *text, pegate_bytes *decoded)
{
    uint8_t *bytes = (uint8_t *)text;
    size_t size = 0;

    for (size_t at = strspn(text, spaces); text[at] != '\0';) {
        char group[4] = { '=', '=', '=', '=' };

        for (size_t i = 0; i < sizeof group && text[at] != '\0'; i++) {
            group[i] = text[at++];
            at += strspn(&text[at], spaces);
        }
        uint8_t three[3];
        const size_t count = crypto_base64(group, three);
        if (count == 0)
            return false;
        memcpy(&bytes[size], three, count);
        size += count;
    }
    *decoded = (pegate_bytes){ bytes, size };
    return true;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Text between blocks may say anything, but must not be what is left of a block. */
static bool has_remains_of_block(const char *text)
{
    for (size_t at = 0; text[at] != '\0'; at++) {
        const char *rest = &text[at];

        if (starts_with(rest, "-END") || starts_with(rest, "-BEGIN") ||
            starts_with(rest, "END CERTIFICATE") || starts_with(rest, "BEGIN CERTIFICATE") ||
            (starts_with(rest, "MII") && strspn(rest, base64_letters) >= 60))
            return true;
    }
    return false;
}

/* Whether the text ends with the first characters of a BEGIN line. */
static bool ends_in_begin_mark(const char *text)
{
    const char *last = &text[strlen(text)];

    while (last != text && last[-1] != '\n' && last[-1] != '\r')
        last--;
    return *last != '\0' && starts_with(begin_mark, last);
}

static bool label_is_among(const char *label, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strstr(label, words[i]) != NULL)
            return true;
    return false;
}

static bool read_block(key_reading *reading, const char *label, char *body)
{
    static const char *const passed_over[] = { " KEY", "PARAMETERS", "REQUEST" };
    static const char *const read[] = { "CERTIFICATE", "PKCS7", "PKCS #7", "CMS" };
    pegate_bytes bytes;

    if (label_is_among(label, passed_over, COUNT_OF(passed_over)))
        return true;
    if (!label_is_among(label, read, COUNT_OF(read)))
        return key_problem(reading, "a PEM block is labelled '%.40s', which is not a certificate",
                           label);
    if (!decode_base64(body, &bytes) || bytes.size == 0)
        return key_problem(reading, "certificate %zu is damaged: it is not base64",
                           reading->entries + 1);
    /* OpenSSL's own settings follow such a certificate. */
    if (strcmp(label, "TRUSTED CERTIFICATE") == 0 || bytes.data[0] != DER_SEQUENCE)
        return key_read_certificate(reading, &bytes);
    return key_read_binary(reading, bytes);
}

/* Ends the string `text` at `mark`, and returns what follows that. NULL if it has none. */
static char *cut_at(char *text, const char *mark)
{
    char *found = text != NULL ? strstr(text, mark) : NULL;

    if (found == NULL)
        return NULL;
    *found = '\0';
    return &found[strlen(mark)];
}

static bool read_pem(key_reading *reading, char *text)
{
    for (;;) {
        char *label = cut_at(text, begin_mark);

        if (has_remains_of_block(text) || (label == NULL && ends_in_begin_mark(text)))
            return key_problem(reading,
                               "certificate %zu is damaged or cut short: it lacks its BEGIN line",
                               reading->entries + 1);
        if (label == NULL)
            return reading->entries != 0 ||
                   key_problem(reading,
                               "not a certificate: its PEM blocks hold only keys or requests");
        char *body = cut_at(label, dashes);
        char *end_label = cut_at(body, end_mark);

        text = cut_at(end_label, dashes);
        if (text == NULL || strcmp(label, end_label) != 0 || strstr(body, begin_mark) != NULL)
            return key_problem(reading,
                               "certificate %zu is damaged or cut short: it lacks its END line",
                               reading->entries + 1);
        if (!read_block(reading, label, body))
            return false;
    }
}

bool key_read_text(key_reading *reading, char *text)
{
    pegate_bytes bytes;

    if (strstr(text, "BEGIN ") != NULL || strstr(text, "END ") != NULL)
        return read_pem(reading, text);
    if (!decode_base64(text, &bytes))
        return key_problem(reading, "not a certificate: it is text, but neither PEM nor base64");
    return key_read_binary(reading, bytes);
}
