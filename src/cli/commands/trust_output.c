#include "cli/commands/trust_output.h"

void emit_digest(emitter *emit, hash_id hash, const digest_value *digest)
{
    emit_string(emit, "hash", hash_name(hash));
    emit_hex_bytes(emit, "digest", (pegate_bytes){ digest->bytes, digest->size });
}

static void emit_fingerprint(emitter *emit, const crypto_certificate *certificate)
{
    const digest_value value = crypto_fingerprint(certificate);

    emit_hex_bytes(emit, "fingerprint", (pegate_bytes){ value.bytes, value.size });
}

void emit_signer(emitter *emit, const crypto_certificate *signer)
{
    char name[NAME_SIZE];

    crypto_subject(signer, name);
    emit_string(emit, "signer", name);
    crypto_issuer(signer, name);
    emit_string(emit, "issuer", name);
    emit_fingerprint(emit, signer);
}

void emit_entry(emitter *emit, const char *key, const char *list, const key_entry *entry)
{
    static const char *const kinds[] = { [KEY_CERTIFICATE] = "certificate",
                                         [KEY_IMAGE_HASH] = "image-hash",
                                         [KEY_CERTIFICATE_HASH] = "certificate-hash" };
    char subject[NAME_SIZE];

    emit_object(emit, key);
    emit_string(emit, "list", list);
    emit_string(emit, "source", entry->source);
    emit_decimal(emit, "entry", entry->number);
    emit_string(emit, "kind", kinds[entry->kind]);
    if (entry->kind == KEY_CERTIFICATE) {
        crypto_subject(entry->certificate, subject);
        emit_string(emit, "subject", subject);
        emit_fingerprint(emit, entry->certificate);
    } else {
        emit_digest(emit, entry->hash, &entry->value);
    }
    emit_close(emit);
}

void print_line(output *out, const char *start, const char *text)
{
    out_text(out, start);
    out_escaped(out, bytes_of(text), FOR_TERMINAL);
    out_char(out, '\n');
}
