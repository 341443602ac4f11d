#include "cli/input/nested_signatures.h"
#include "cli/input/der.h"

#include <string.h>

/* The contents of the last value in `values` that has this tag, or nothing. */
static pegate_bytes last_with_tag(pegate_bytes values, uint8_t tag)
{
    pegate_bytes found = { NULL, 0 };

    while (values.size != 0) {
        const der_value value = der_take(&values);
        if (value.tag == tag)
            found = value.contents;
    }
    return found;
}

static pegate_bytes unsigned_attributes(pegate_bytes signature)
{
    const pegate_bytes content_info = der_take(&signature).contents;
    const pegate_bytes signed_data =
        last_with_tag(last_with_tag(content_info, DER_FIRST_OPTION), DER_SEQUENCE);
    const pegate_bytes signer = last_with_tag(last_with_tag(signed_data, DER_SET), DER_SEQUENCE);

    return last_with_tag(signer, DER_SECOND_OPTION);
}

static void add_nested(nested_signatures *nested, pegate_bytes signature)
{
    /* The OID 1.3.6.1.4.1.311.2.4.1 */
    static const uint8_t type[] = { 6, 10, 0x2b, 6, 1, 4, 1, 0x82, 0x37, 2, 4, 1 };

    for (pegate_bytes attributes = unsigned_attributes(signature); attributes.size != 0;) {
        const pegate_bytes attribute = der_take(&attributes).contents;

        if (attribute.size < sizeof type || memcmp(attribute.data, type, sizeof type) != 0)
            continue;
        for (pegate_bytes values = last_with_tag(attribute, DER_SET); values.size != 0;) {
            const der_value value = der_take(&values);
            if (value.tag == DER_SEQUENCE && nested->count < MOST_NESTED_SIGNATURES)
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
