#include "cli/input/nested_signatures.h"
#include "cli/input/small_file.h"

#include <string.h>

enum {
    TAG_SEQUENCE = 0x30,
    TAG_SET = 0x31,
    TAG_FIRST_OPTION = 0xa0,
    TAG_SECOND_OPTION = 0xa1,
    LONG_LENGTH = 0x80
};

typedef struct {
    uint8_t tag; /* 0 for what is not DER */
    pegate_bytes whole, contents;
} der_value;

/* Splits a value off the front of `rest`, or else empties it. */
static der_value take_value(pegate_bytes *rest)
{
    const pegate_bytes bytes = *rest;
    const size_t digits =
        bytes.size >= 2 && bytes.data[1] >= LONG_LENGTH ? bytes.data[1] - (size_t)LONG_LENGTH : 0;

    rest->size = 0;
    if (bytes.size < 2 + digits || digits > 4)
        return (der_value){ .tag = 0 };
    size_t length = digits == 0 ? bytes.data[1] : 0;
    for (size_t i = 0; i < digits; i++)
        length = length << 8 | bytes.data[2 + i];
    if (length > bytes.size - 2 - digits)
        return (der_value){ .tag = 0 };
    *rest = bytes_after(bytes, 2 + digits + length);
    return (der_value){ bytes.data[0],
                        { bytes.data, 2 + digits + length },
                        { &bytes.data[2 + digits], length } };
}

/* The contents of the last value in `values` that has this tag, or nothing. */
static pegate_bytes last_with_tag(pegate_bytes values, uint8_t tag)
{
    pegate_bytes found = { NULL, 0 };

    while (values.size != 0) {
        const der_value value = take_value(&values);
        if (value.tag == tag)
            found = value.contents;
    }
    return found;
}

static pegate_bytes unsigned_attributes(pegate_bytes signature)
{
    const pegate_bytes content_info = take_value(&signature).contents;
    const pegate_bytes signed_data =
        last_with_tag(last_with_tag(content_info, TAG_FIRST_OPTION), TAG_SEQUENCE);
    const pegate_bytes signer = last_with_tag(last_with_tag(signed_data, TAG_SET), TAG_SEQUENCE);

    return last_with_tag(signer, TAG_SECOND_OPTION);
}

static void add_nested(nested_signatures *nested, pegate_bytes signature)
{
    /* The OID 1.3.6.1.4.1.311.2.4.1 */
    static const uint8_t type[] = { 6, 10, 0x2b, 6, 1, 4, 1, 0x82, 0x37, 2, 4, 1 };

    for (pegate_bytes attributes = unsigned_attributes(signature); attributes.size != 0;) {
        const pegate_bytes attribute = take_value(&attributes).contents;

        if (attribute.size < sizeof type || memcmp(attribute.data, type, sizeof type) != 0)
            continue;
        for (pegate_bytes values = last_with_tag(attribute, TAG_SET); values.size != 0;) {
            const der_value value = take_value(&values);
            if (value.tag == TAG_SEQUENCE && nested->count < MOST_NESTED_SIGNATURES)
                nested->der[nested->count++] = value.whole;
        }
    }
}

nested_signatures find_nested_signatures(const pegate_certificate *entry)
{
    nested_signatures nested = { .count = 0 };

    if (entry->type == PEGATE_CERTIFICATE_PKCS7)
        add_nested(&nested, entry->data);
    /* The list grows as it is read. */
    for (size_t i = 0; i < nested.count; i++)
        add_nested(&nested, nested.der[i]);
    return nested;
}
