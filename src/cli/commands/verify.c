/* pegate verify: whether a signature chains to a trusted certificate. */
#include "cli/commands/commands.h"
#include "cli/crypto/crypto.h"
#include "cli/run/complain.h"
#include "cli/run/errors.h"
#include "cli/run/place.h"

/* Real files have one or two. Each costs public-key operations of the file's own choosing. */
enum { MOST_SIGNATURES = 64 };

static void start_verify(cli_run *run)
{
    crypto_start(run);
    for (size_t i = 0; run->status == EXIT_FINE && i < run->options.trusted_count; i++) {
        const char *path = run->options.trusted[i];
        input_file file;
        const int error = input_open(&file, path);

        if (error != 0 || !crypto_trust(file.bytes))
            complain(run, path,
                     error != 0 ? strerror(error) : "not a certificate in PEM or DER form");
        input_close(&file);
    }
}

/* The PKCS#7 in an entry of either type that firmware takes. Empty for any other entry. */
static pegate_bytes signature_in(const pegate_certificate *entry)
{
    static const uint8_t pkcs7_guid[] = { 0x9d, 0xd2, 0xaf, 0x4a, 0xdf, 0x68, 0xee, 0x49,
                                          0x8a, 0xa9, 0x34, 0x7d, 0x37, 0x56, 0x65, 0xa7 };
    const pegate_bytes data = entry->data;

    if (entry->type == PEGATE_CERTIFICATE_EFI_GUID && data.size > sizeof pkcs7_guid &&
        memcmp(data.data, pkcs7_guid, sizeof pkcs7_guid) == 0)
        return (pegate_bytes){ &data.data[sizeof pkcs7_guid], data.size - sizeof pkcs7_guid };
    return (pegate_bytes){ data.data, entry->type == PEGATE_CERTIFICATE_PKCS7 ? data.size : 0 };
}

static void emit_signature(emitter *emit, uint32_t offset, const signature_report *report)
{
    static const char *const steps[] = {
        [STEP_FORMAT] = "format",
        [STEP_DIGEST] = "digest",
        [STEP_SIGNATURE] = "signature",
        [STEP_CHAIN] = "chain",
    };

    emit_object(emit, NULL);
    emit_hex(emit, "offset", offset);
    emit_bool(emit, "verified", report->failed == STEP_NONE);
    if (report->failed != STEP_NONE)
        emit_string(emit, "failed_step", steps[report->failed]);
    emit_string(emit, "message", report->reason);
    if (report->failed != STEP_FORMAT) {
        emit_string(emit, "signer", report->signer);
        emit_string(emit, "issuer", report->issuer);
        emit_string(emit, "hash", hash_name(report->hash));
        emit_hex_bytes(emit, "digest",
                       (pegate_bytes){ report->signed_digest.bytes, report->signed_digest.size });
    }
    emit_close(emit);
}

static void print_signature(cli_run *run, uint32_t offset, const signature_report *report)
{
    place_print(run, run->out, &offset);
    out_format(run->out, "%s\n", report->reason);
    if (report->failed == STEP_FORMAT)
        return;
    out_text(run->out, "  signer: ");
    out_escaped(run->out, bytes_of(report->signer), FOR_TERMINAL);
    out_text(run->out, "\n  issuer: ");
    out_escaped(run->out, bytes_of(report->issuer), FOR_TERMINAL);
    out_char(run->out, '\n');
}

static bool any_signature_holds(cli_run *run)
{
    digest_value digests[HASH_COUNT] = { { .size = 0 } };
    pegate_certificate_iter iter;
    pegate_certificate entry;
    signature_report report;
    uint32_t count = 0;
    bool holds = false;

    pegate_certificate_begin(&iter, &run->image);
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK && count++ < MOST_SIGNATURES) {
        crypto_verify(run, signature_in(&entry), digests, &report);
        if (run->emit.json)
            emit_signature(&run->emit, entry.offset, &report);
        else
            print_signature(run, entry.offset, &report);
        holds = holds || report.failed == STEP_NONE;
    }
    if (count > MOST_SIGNATURES)
        file_fail(run, EXIT_REJECTED, "certificates", "work-limit", entry.offset,
                  "more than 64 signatures");
    if (file_accept_walk(run, "certificates", &iter.walk) && count == 0)
        file_fail(run, EXIT_REJECTED, "certificates", "absent", 0, "the file is not signed");
    return holds;
}

static void verify_file(cli_run *run)
{
    if (run->emit.json)
        emit_list(&run->emit, "signatures");
    const bool verified = any_signature_holds(run) && file_is_sound(run);

    run_worsen_status(run, verified ? EXIT_FINE : EXIT_REJECTED);
    if (run->emit.json) {
        emit_close(&run->emit);
        emit_bool(&run->emit, "verified", verified);
        return;
    }
    place_print(run, run->out, NULL);
    out_styled(run->out, verified ? STYLE_GOOD : STYLE_ERROR,
               verified ? "verified" : "not verified");
    out_char(run->out, '\n');
}

static const command_syntax syntax = {
    .name = "verify",
    .usage = "--trust CERT [OPTION...] FILE...",
    .summary = "Check each file's signature by the rules of UEFI db",
    .details = "One signature must match the file, be valid, and chain to a trusted certificate,\n"
               "which need not be a root. Dates are ignored. This is not Windows trust policy.\n",
    .options = { [OPTION_TRUST] = MUST_BE_GIVEN, [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

const cli_command verify_command = {
    .syntax = &syntax,
    .start = start_verify,
    .run_file = verify_file,
    .finish = crypto_finish,
};
