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

/* Marks and odd spaces become plain spaces. Anything else beyond ASCII matters only in comments. */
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

/* In UTF-16, that is how a joined file of any other encoding reads. */
static bool has_wide_character(pegate_bytes bytes)
{
    const text_encoding encoding = encoding_of(bytes);

    for (size_t at = 0; encoding.width == 2 && at + 2 <= bytes.size; at += 2)
        if (bytes.data[at + 1 - encoding.low] != 0 && character_at(bytes, at, encoding) != ' ')
            return true;
    return false;
}

/* If `file` is text, turns it into a C string of one byte for each character, and returns true. */
static bool make_text(owned_bytes *file)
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

/* The length of the base64 at the start of `text`, less any of `gaps` within it. */
static size_t base64_length(const char *text, const char *gaps, size_t most)
{
    size_t length = 0;

    for (size_t at = 0; length < most && text[at] != '\0'; at++) {
        if (strchr(base64_letters, text[at]) != NULL)
            length++;
        else if (strchr(gaps, text[at]) == NULL)
            break;
    }
    return length;
}

/*
 * Whether text between blocks holds what may be meant as a revocation: a run of letters and digits
 * as long as a SHA-1 hash, or a certificate or list in base64 however it is spaced. DER starts with
 * MII there, and every list has zeros, which are AAAA. A line that starts with # is a comment.
 */
static bool has_loose_data(const char *text)
{
    enum { SHORTEST = 40 };

    for (size_t at = strspn(text, spaces); text[at] != '\0';) {
        const char *word = &text[at];
        const size_t length = strspn(word, base64_letters);
        const bool looks_encoded =
            starts_with(word, "MII") || (length >= 3 && strspn(word, "A") >= 3);

        if (base64_length(word, looks_encoded ? spaces : "\r\n", SHORTEST) == SHORTEST)
            return true;
        const bool starts_line = at == 0 || text[at - 1] == '\n' || text[at - 1] == '\r';
        at += word[0] == '#' && starts_line ? strcspn(word, "\r\n") : 1;
        at += strspn(&text[at], spaces);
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

/* OpenSSL's own settings follow such a certificate, as one value. */
static bool read_trusted_certificate(key_reading *reading, pegate_bytes rest)
{
    if (!key_read_certificate(reading, &rest))
        return false;
    return rest.size == 0 || crypto_is_trust_settings(rest) ||
           key_problem(reading, "more than its settings follows certificate %zu", reading->entries);
}

static bool read_block(key_reading *reading, const char *label, char *body)
{
    static const char *const passed_over[] = { "PRIVATE KEY", "PARAMETERS" };
    static const char *const not_certificates[] = { " KEY", "REQUEST" };
    static const char *const read[] = { "CERTIFICATE", "PKCS7", "PKCS #7", "CMS" };
    pegate_bytes bytes;

    if (label_is_among(label, passed_over, COUNT_OF(passed_over)))
        return true;
    if (label_is_among(label, not_certificates, COUNT_OF(not_certificates)))
        return !reading->store->denies || key_problem(reading,
                                                      "a PEM block is labelled '%.40s', which is "
                                                      "not a certificate and would revoke nothing",
                                                      label);
    if (!label_is_among(label, read, COUNT_OF(read)))
        return key_problem(reading, "a PEM block is labelled '%.40s', which is not a certificate",
                           label);
    if (!decode_base64(body, &bytes) || bytes.size == 0)
        return key_problem(reading, "certificate %zu is damaged: it is not base64",
                           reading->entries + 1);
    if (strcmp(label, "TRUSTED CERTIFICATE") == 0)
        return read_trusted_certificate(reading, bytes);
    return key_read_der(reading, bytes);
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
        if (reading->store->denies && has_loose_data(text))
            return key_problem(
                reading, "base64 or a hash stands outside the PEM blocks, where it would revoke "
                         "nothing; give it a file of its own, or start its line with #");
        if (label == NULL)
            return reading->entries != 0 ||
                   key_problem(reading,
                               "not a certificate: its PEM blocks hold only keys or requests");
        char *body = cut_at(label, dashes);
        char *end_label = cut_at(body, end_mark);

        text = cut_at(end_label, dashes);
        if (text == NULL || strstr(body, begin_mark) != NULL)
            return key_problem(reading,
                               "certificate %zu is damaged or cut short: it lacks its END line",
                               reading->entries + 1);
        if (strcmp(label, end_label) != 0)
            return key_problem(reading, "a PEM block begins as '%.40s' and ends as '%.40s'", label,
                               end_label);
        if (!read_block(reading, label, body))
            return false;
    }
}

static bool read_text(key_reading *reading, char *text)
{
    pegate_bytes bytes;

    if (strstr(text, "BEGIN ") != NULL || strstr(text, "END ") != NULL)
        return read_pem(reading, text);
    if (!decode_base64(text, &bytes))
        return key_problem(reading, "not a certificate: it is text, but neither PEM nor base64");
    return key_read_binary(reading, bytes);
}

bool key_read_contents(key_reading *reading, owned_bytes *file)
{
    const bool may_hide_a_file = reading->store->denies && has_wide_character(view_of_owned(*file));

    if (!make_text(file))
        return key_read_binary(reading, view_of_owned(*file));
    if (may_hide_a_file)
        return key_problem(reading,
                           "it is UTF-16 with characters beyond Latin-1, which may be a file of "
                           "another encoding that would revoke nothing; save it as UTF-8");
    return read_text(reading, (char *)file->data);
}
