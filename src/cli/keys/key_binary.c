#include "cli/keys/key_binary.h"
#include "cli/input/der.h"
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

/* EFI_SIGNATURE_LIST */
enum { LIST_SIZE_AT = 16, LIST_OWN_HEADER_SIZE_AT = 20 };

void key_reading_end(cli_run *run, const key_reading *reading, bool is_sound)
{
    if (!is_sound)
        complain(run, reading->source, reading->problem);
    if (is_sound && reading->undecodable != 0)
        warn_that(run, reading->source,
                  "%zu of its entries should be certificates in DER and do not decode, so the "
                  "loader passes over them",
                  reading->undecodable);
    if (is_sound && reading->unknown_types != 0)
        warn_that(run, reading->source, "%zu of its entries have a type that Secure Boot ignores",
                  reading->unknown_types);
}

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
                            const char *why_shim_passes_over)
{
    if (certificate == NULL)
        return key_problem(reading, "certificate %zu is damaged: it does not decode",
                           reading->entries + 1);
    if (reading->store->denies && !crypto_key_is_usable(certificate)) {
        crypto_certificate_free(certificate);
        return key_problem(
            reading,
            "the key of certificate %zu does not decode, so what it signed cannot be found",
            reading->entries + 1);
    }
    return add_entry(reading, (key_entry){ .kind = KEY_CERTIFICATE,
                                           .certificate = certificate,
                                           .why_shim_passes_over = why_shim_passes_over });
}

/* A certificate starts with a sequence. These start with their version, which is a number. */
static bool is_private_key(pegate_bytes der)
{
    enum { DER_INTEGER = 0x02 };

    return der_first(der_first(der).contents).tag == DER_INTEGER;
}

bool key_read_certificate(key_reading *reading, pegate_bytes *rest)
{
    if (rest->size >= 2 && rest->data[0] == DER_SEQUENCE && der_first(*rest).whole.size == 0)
        return key_problem(reading, "certificate %zu is cut short, or its length is damaged",
                           reading->entries + 1);
    if (is_private_key(*rest))
        return key_problem(reading,
                           "where certificate %zu should be stands a key or a PKCS#12 file; give "
                           "the certificate alone",
                           reading->entries + 1);
    return add_certificate(reading, crypto_certificate_take(rest), NULL);
}

static bool read_bundle(key_reading *reading, const crypto_message *bundle)
{
    const size_t count = crypto_message_certificate_count(bundle);

    if (reading->store->denies && crypto_message_has_payload(bundle))
        return key_problem(reading, "the PKCS#7 bundle holds signed content or a CRL, which would "
                                    "revoke nothing; give the certificates alone");
    for (size_t i = 0; i < count; i++)
        if (!add_certificate(reading,
                             crypto_certificate_keep(crypto_message_certificate(bundle, i)), NULL))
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

bool key_read_der(key_reading *reading, pegate_bytes rest)
{
    bool sound = true;

    do {
        crypto_message *bundle = crypto_message_take(&rest);

        sound =
            bundle != NULL ? read_bundle(reading, bundle) : key_read_certificate(reading, &rest);
        crypto_message_free(bundle);
    } while (sound && !is_padding(rest));
    return sound;
}

/* `rest` is what follows the certificate in its entry. */
static const char *why_shim_passes_over(pegate_signature listed, pegate_bytes rest)
{
    if (listed.index != 0)
        return "shim reads only the first certificate of each signature list";
    if (rest.size != 0)
        return "shim passes over an entry that has bytes after its certificate";
    if (!bytes_start_with(listed.data, "\x30\x82", 2))
        return "shim passes over a certificate whose length does not take two bytes";
    return NULL;
}

static bool add_listed_certificate(key_reading *reading, pegate_signature listed)
{
    pegate_bytes rest = listed.data;
    crypto_certificate *certificate = crypto_certificate_take(&rest);

    if (certificate == NULL && !reading->store->denies) {
        reading->entries++;
        reading->undecodable++;
        return true;
    }
    if (!add_certificate(reading, certificate, why_shim_passes_over(listed, rest)))
        return false;
    memcpy(reading->store->entries[reading->store->count - 1].owner, listed.owner.data, OWNER_SIZE);
    if (reading->store->denies && !is_padding(rest))
        return key_problem(reading,
                           "entry %zu has %zu bytes after its certificate, which would revoke "
                           "nothing; give each certificate its own entry",
                           reading->entries, rest.size);
    return true;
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
        return add_listed_certificate(reading, listed);
    if (listed.kind == PEGATE_SIGNATURE_OTHER) {
        reading->entries++;
        reading->unknown_types++;
        return !reading->store->denies ||
               key_problem(
                   reading,
                   "entry %zu has a type that Secure Boot ignores, so it would revoke nothing",
                   reading->entries);
    }
    key_entry entry = { .kind = hashes[listed.kind].kind,
                        .hash = hashes[listed.kind].hash,
                        .value.size = listed.data.size };
    memcpy(entry.value.bytes, listed.data.data, listed.data.size);
    return add_entry(reading, entry);
}

/* No known type of list has a header of its own, and what stands in one is never looked at. The
 * library has checked the sizes. */
static bool lists_hide_nothing(key_reading *reading, pegate_bytes lists, size_t start)
{
    for (size_t at = 0; at < lists.size; at += bytes_u32(lists, at + LIST_SIZE_AT))
        if (bytes_u32(lists, at + LIST_OWN_HEADER_SIZE_AT) != 0)
            return key_problem(reading,
                               "the signature list at 0x%zx has bytes in its SignatureHeader, "
                               "which would revoke nothing",
                               start + at);
    return true;
}

bool key_read_lists(key_reading *reading, pegate_bytes lists, size_t start)
{
    pegate_signature_iter iter;
    pegate_signature listed;

    pegate_signature_begin(&iter, lists);
    while (pegate_signature_next(&iter, &listed) == PEGATE_OK)
        if (!add_listed(reading, listed))
            return false;
    if (iter.walk.status == PEGATE_END)
        return !reading->store->denies || lists_hide_nothing(reading, lists, start);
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
    if (length > update.size - UPDATE_LENGTH_AT)
        return key_problem(reading, "the signed update is cut short, within its signature");
    if (length == update.size - UPDATE_LENGTH_AT)
        return key_problem(
            reading, "the signed update is empty, or cut short: no list follows its signature");
    return key_read_lists(reading, bytes_after(update, UPDATE_LENGTH_AT + length),
                          start + UPDATE_LENGTH_AT + length);
}

bool key_read_binary(key_reading *reading, pegate_bytes bytes)
{
    const pegate_bytes contents = without_attributes(bytes);
    const size_t start = bytes.size - contents.size;

    if (bytes.size == 0)
        return key_problem(reading, "there is no data: it is empty, or cut short");
    if (bytes.size >= 2 && bytes.data[0] == DER_SEQUENCE && bytes.data[1] >= DER_LONG_LENGTH)
        return key_read_der(reading, bytes);
    if (bytes_u32(contents, UPDATE_TYPE_AT) == UPDATE_TYPE)
        return read_update(reading, contents, start);
    return key_read_lists(reading, contents, start);
}
