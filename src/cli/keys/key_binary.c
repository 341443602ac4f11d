#include "cli/keys/key_binary.h"
#include "cli/input/small_file.h"

#include <errno.h>
#include <stdarg.h>

/* EFI_VARIABLE_AUTHENTICATION_2: a time, and a certificate entry of revision 2.0 and type GUID. */
enum {
    UPDATE_LENGTH_AT = 16,
    UPDATE_TYPE_AT = 20,
    UPDATE_TYPE = 0x0ef10200,
    UPDATE_LEAST_LENGTH = 24
};

bool key_problem(key_reading *reading, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(reading->problem, sizeof reading->problem, format, arguments);
    va_end(arguments);
    return false;
}

static bool add_entry(key_reading *reading, key_entry entry)
{
    entry.source = reading->source;
    entry.number = ++reading->entries;
    return key_store_add(reading->store, entry) || key_problem(reading, "%s", strerror(ENOMEM));
}

static bool add_certificate(key_reading *reading, crypto_certificate *certificate,
                            bool follows_in_list)
{
    if (certificate == NULL)
        return key_problem(reading, "certificate %zu is damaged or cut short",
                           reading->entries + 1);
    return add_entry(reading, (key_entry){ .kind = KEY_CERTIFICATE,
                                           .certificate = certificate,
                                           .follows_in_list = follows_in_list });
}

bool key_read_certificate(key_reading *reading, pegate_bytes *rest)
{
    return add_certificate(reading, crypto_certificate_take(rest), false);
}

static bool read_bundle(key_reading *reading, const crypto_message *bundle)
{
    crypto_certificate *certificate;
    size_t count = 0;

    for (; (certificate = crypto_message_certificate(bundle, count)) != NULL; count++)
        if (!add_certificate(reading, certificate, false))
            return false;
    return count != 0 || key_problem(reading, "the PKCS#7 bundle has no certificates");
}

/* Editors and downloads add line ends, and dumps add zeros. */
static bool is_padding(pegate_bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        if (bytes.data[i] != '\0' && bytes.data[i] != '\n' && bytes.data[i] != '\r')
            return false;
    return true;
}

static bool read_der(key_reading *reading, pegate_bytes rest)
{
    bool sound = true;

    while (sound && !is_padding(rest)) {
        crypto_message *bundle = crypto_message_take(&rest);

        sound =
            bundle != NULL ? read_bundle(reading, bundle) : key_read_certificate(reading, &rest);
        crypto_message_free(bundle);
    }
    return sound;
}

static bool add_listed(key_reading *reading, pegate_signature listed)
{
    static const struct {
        key_kind kind;
        hash_id hash;
    } hashes[] = {
        [PEGATE_SIGNATURE_SHA1] = { KEY_IMAGE_HASH, HASH_SHA1 },
        [PEGATE_SIGNATURE_SHA256] = { KEY_IMAGE_HASH, HASH_SHA256 },
        [PEGATE_SIGNATURE_SHA384] = { KEY_IMAGE_HASH, HASH_SHA384 },
        [PEGATE_SIGNATURE_SHA512] = { KEY_IMAGE_HASH, HASH_SHA512 },
        [PEGATE_SIGNATURE_X509_SHA256] = { KEY_CERTIFICATE_HASH, HASH_SHA256 },
        [PEGATE_SIGNATURE_X509_SHA384] = { KEY_CERTIFICATE_HASH, HASH_SHA384 },
        [PEGATE_SIGNATURE_X509_SHA512] = { KEY_CERTIFICATE_HASH, HASH_SHA512 },
    };

    if (listed.kind == PEGATE_SIGNATURE_X509)
        return add_certificate(reading, crypto_certificate_take(&listed.data), listed.index != 0);
    if (listed.kind == PEGATE_SIGNATURE_OTHER) {
        reading->entries++;
        reading->unknown_types++;
        return true;
    }
    key_entry entry = { .kind = hashes[listed.kind].kind,
                        .hash = hashes[listed.kind].hash,
                        .value.size = listed.data.size };
    memcpy(entry.value.bytes, listed.data.data, listed.data.size);
    return add_entry(reading, entry);
}

/* `start` is the offset of `lists` in the file. */
static bool read_lists(key_reading *reading, pegate_bytes lists, size_t start)
{
    pegate_signature_iter iter;
    pegate_signature listed;

    pegate_signature_begin(&iter, lists);
    while (pegate_signature_next(&iter, &listed) == PEGATE_OK)
        if (!add_listed(reading, listed))
            return false;
    if (iter.walk.status == PEGATE_END)
        return true;
    const size_t offset = start + iter.walk.error_offset;
    const char *fault = iter.walk.status == PEGATE_ERR_TRUNCATED ? "is cut short"
                                                                 : "is damaged: its sizes disagree";

    if (offset == 0)
        return key_problem(
            reading,
            "not a certificate, a signed update or a variable; if it is a signature list, it %s",
            fault);
    return key_problem(reading, "the signature list at 0x%zx %s", offset, fault);
}

/* The update's own signature is for the firmware to check. */
static bool read_update(key_reading *reading, pegate_bytes update, size_t start)
{
    const size_t length = bytes_u32(update, UPDATE_LENGTH_AT);

    if (length < UPDATE_LEAST_LENGTH)
        return key_problem(reading, "the signed update is damaged: its dwLength is too small");
    if (length >= update.size - UPDATE_LENGTH_AT)
        return key_problem(
            reading, "the signed update is cut short, or empty: no list follows its signature");
    return read_lists(reading, bytes_after(update, UPDATE_LENGTH_AT + length),
                      start + UPDATE_LENGTH_AT + length);
}

bool key_read_binary(key_reading *reading, pegate_bytes bytes)
{
    const pegate_bytes contents = without_attributes(bytes);
    const size_t start = bytes.size - contents.size;

    if (bytes.size == 0)
        return key_problem(reading, "there is no data: it is empty, or cut short");
    if (bytes.size >= 2 && bytes.data[0] == DER_SEQUENCE && bytes.data[1] >= DER_LONG_LENGTH)
        return read_der(reading, bytes);
    if (bytes_u32(contents, UPDATE_TYPE_AT) == UPDATE_TYPE)
        return read_update(reading, contents, start);
    return read_lists(reading, contents, start);
}
