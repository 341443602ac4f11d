#include "cli/commands/verify/report.h"
#include "cli/input/nested_signatures.h"
#include "cli/run/place.h"

static void emit_digest(emitter *emit, hash_id hash, const digest_value *digest)
{
    emit_string(emit, "hash", hash_name(hash));
    emit_hex_bytes(emit, "digest", (pegate_bytes){ digest->bytes, digest->size });
}

static bool has_details(const image_signature *signature)
{
    return signature->claims.signer != NULL && signature->claims.digest.size != 0;
}

static void emit_details(emitter *emit, const signature_claims *claims)
{
    char name[NAME_SIZE];

    crypto_subject(claims->signer, name);
    emit_string(emit, "signer", name);
    crypto_issuer(claims->signer, name);
    emit_string(emit, "issuer", name);
    emit_digest(emit, claims->hash, &claims->digest);
}

static void show_nested(cli_run *run, const nested_signatures *nested,
                        void (*show)(cli_run *run, const image_signature *signature))
{
    for (size_t i = 0; i < nested->count; i++) {
        pegate_bytes der = nested->der[i];
        image_signature signature = {
            .entry.offset = (uint32_t)(der.data - run->image.bytes.data),
            .reason = "a nested signature, which firmware ignores: not checked"
        };

        signature.message = crypto_message_take(&der);
        if (signature.message != NULL)
            signature.claims = crypto_claims(signature.message);
        show(run, &signature);
        crypto_message_free(signature.message);
    }
}

static void emit_nested_signature(cli_run *run, const image_signature *signature)
{
    emit_object(&run->emit, NULL);
    emit_hex(&run->emit, "offset", signature->entry.offset);
    if (has_details(signature))
        emit_details(&run->emit, &signature->claims);
    emit_close(&run->emit);
}

static void emit_signature(cli_run *run, const image_signature *signature)
{
    static const char *const steps[] = {
        [STEP_FORMAT] = "format", [STEP_DIGEST] = "digest",         [STEP_SIGNATURE] = "signature",
        [STEP_CHAIN] = "chain",   [STEP_REVOCATION] = "revocation",
    };
    const nested_signatures nested = find_nested_signatures(&signature->entry);
    emitter *emit = &run->emit;

    emit_object(emit, NULL);
    emit_hex(emit, "offset", signature->entry.offset);
    emit_bool(emit, "verified", signature->failed == STEP_NONE);
    if (signature->failed != STEP_NONE)
        emit_string(emit, "failed_step", steps[signature->failed]);
    emit_string(emit, "message", signature->reason);
    if (has_details(signature))
        emit_details(emit, &signature->claims);
    if (signature->missing_issuer[0] != '\0')
        emit_string(emit, "missing_issuer", signature->missing_issuer);
    if (nested.count != 0) {
        emit_list(emit, "nested");
        show_nested(run, &nested, emit_nested_signature);
        emit_close(emit);
    }
    emit_close(emit);
}

static void emit_entry(emitter *emit, const char *key, const key_store *store,
                       const key_entry *entry)
{
    static const char *const kinds[] = { [KEY_CERTIFICATE] = "certificate",
                                         [KEY_IMAGE_HASH] = "image-hash",
                                         [KEY_CERTIFICATE_HASH] = "certificate-hash" };
    char subject[NAME_SIZE];

    emit_object(emit, key);
    emit_string(emit, "list", store->name);
    emit_string(emit, "source", entry->source);
    emit_decimal(emit, "entry", entry->number);
    emit_string(emit, "kind", kinds[entry->kind]);
    if (entry->kind == KEY_CERTIFICATE) {
        crypto_subject(entry->certificate, subject);
        emit_string(emit, "subject", subject);
    } else {
        emit_digest(emit, entry->hash, &entry->value);
    }
    emit_close(emit);
}

static void emit_verdict(emitter *emit, const file_verdict *verdict)
{
    emit_list(emit, "signatures");
    for (size_t i = 0; i < verdict->count; i++)
        emit_signature(verdict->run, &verdict->signatures[i]);
    emit_close(emit);
    emit_bool(emit, "verified", !verdict->denied);
    emit_string(emit, "reason", verdict->reason);
    if (verdict->entry != NULL)
        emit_entry(emit, verdict->denied ? "denied_by" : "admitted_by", verdict->store,
                   verdict->entry);
}

static void print_line(output *out, const char *start, const char *text)
{
    out_text(out, start);
    out_escaped(out, bytes_of(text), FOR_TERMINAL);
    out_char(out, '\n');
}

static void print_signature(cli_run *run, const image_signature *signature)
{
    char name[NAME_SIZE];

    place_print(run, run->out, &signature->entry.offset);
    print_line(run->out, "", signature->reason);
    if (!has_details(signature))
        return;
    crypto_subject(signature->claims.signer, name);
    print_line(run->out, "  signer: ", name);
    crypto_issuer(signature->claims.signer, name);
    print_line(run->out, "  issuer: ", name);
}

static void print_verdict(cli_run *run, const file_verdict *verdict)
{
    place_print(run, run->out, NULL);
    print_line(run->out, "", verdict->reason);
    for (size_t i = 0; i < verdict->count; i++) {
        const nested_signatures nested = find_nested_signatures(&verdict->signatures[i].entry);

        print_signature(run, &verdict->signatures[i]);
        show_nested(run, &nested, print_signature);
    }
    place_print(run, run->out, NULL);
    out_styled(run->out, verdict->denied ? STYLE_ERROR : STYLE_GOOD,
               verdict->denied ? "not verified" : "verified");
    out_char(run->out, '\n');
}

void report_verdict(const file_verdict *verdict)
{
    if (verdict->run->emit.json)
        emit_verdict(&verdict->run->emit, verdict);
    else
        print_verdict(verdict->run, verdict);
}
