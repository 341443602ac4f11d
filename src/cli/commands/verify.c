/* pegate verify: whether Secure Boot lets a file run. */
#include "cli/boot/shim_files.h"
#include "cli/commands/commands.h"
#include "cli/commands/trust_output.h"
#include "cli/commands/trust_syntax.h"
#include "cli/input/kernel_file.h"
#include "cli/input/nested_signatures.h"
#include "cli/run/run.h"
#include "cli/trust/judge.h"
#include "cli/trust/levels.h"
#include "cli/trust/policies.h"

static bool has_details(const image_signature *signature)
{
    return signature->claims.signer != NULL && signature->claims.digest.size != 0;
}

static void emit_details(emitter *emit, const signature_claims *claims)
{
    emit_signer(emit, claims->signer);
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

static void emit_verdict(cli_run *run, const file_verdict *verdict)
{
    emitter *emit = &run->emit;

    emit_list(emit, "signatures");
    for (size_t i = 0; i < verdict->count; i++)
        emit_signature(run, &verdict->signatures[i]);
    emit_close(emit);
    emit_bool(emit, "verified", !verdict->denied);
    emit_string(emit, "code", reason_table[verdict->code].id);
    emit_string(emit, "reason", verdict->reason);
    if (verdict->entry != NULL)
        emit_entry(emit, verdict->denied ? "denied_by" : "admitted_by", verdict->store->name,
                   verdict->entry);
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

/* Writes the concluded verdict, as text or as JSON. */
static void report_verdict(cli_run *run, const file_verdict *verdict)
{
    if (run->emit.json)
        emit_verdict(run, verdict);
    else
        print_verdict(run, verdict);
}

static key_ring ring;
static boot_chain beside_shim; /* the files that shim reads, whose paths the ring refers to */

static void read_files_beside_shim(cli_run *run)
{
    beside_shim = (boot_chain){ .run = run, .ring = &ring };
    (void)shim_read_files(&beside_shim, run->options.values[OPTION_SHIM]);
    for (size_t i = 0; i < beside_shim.count; i++)
        if (!beside_shim.stages[i].passes)
            warn_that(run, beside_shim.stages[i].file, "shim would stop at this file, which is %s",
                      beside_shim.stages[i].reason);
}

static void start_verify(cli_run *run)
{
    const cli_options *options = &run->options;

    key_ring_start(&ring);
    if (options->db.count == 0 && !has_option(options, OPTION_EFIVARS) &&
        !has_option(options, OPTION_SHIM))
        complain(
            run, NULL,
            "one of --db, --trust, --efivars and --shim is required; see 'pegate verify --help'");
    else if (has_option(options, OPTION_LEVEL) && !has_option(options, OPTION_SHIM))
        complain(run, "--level", "only shim obeys an SBAT level, so give --shim too");
    else
        crypto_start(run);
    if (run->status == EXIT_FINE)
        key_ring_load(run, &ring);
    if (run->status == EXIT_FINE && has_option(options, OPTION_SHIM))
        read_files_beside_shim(run);
    if (run->status == EXIT_FINE && has_option(options, OPTION_SHIM) &&
        revocations_that_shim_ignores(&ring) != 0)
        warn_that(run, options->values[OPTION_SHIM],
                  "shim ignores %zu of the revocations: it reads no hash of a certificate, no "
                  "SHA-384 or SHA-512, and no SHA-1 in MokListX",
                  revocations_that_shim_ignores(&ring));
}

/* A search of the EFI partition also finds the shim itself, which is for the firmware to judge. */
static image_role role_of_file(const cli_run *run)
{
    const pegate_bytes file = run->image.bytes;

    if (!has_option(&run->options, OPTION_SHIM) ||
        (ring.lists[LIST_DB].count != 0 && bytes_are_same(file, view_of_owned(ring.shim_file))))
        return ROLE_FIRMWARE;
    if (is_shim_data_file(run->path))
        return ROLE_DATA_FILE;
    return is_linux_kernel(file) ? ROLE_THROUGH_SHIM : ROLE_SECOND_STAGE;
}

/* What a whole boot would also ask of this file. */
static void judge_with_shim(file_verdict *verdict)
{
    const uint16_t machine = verdict->image->machine;
    const bool is_kernel = verdict->role == ROLE_THROUGH_SHIM;

    if (verdict->role == ROLE_FIRMWARE) {
        judge_sbat_of_shim(verdict);
        return;
    }
    if (is_kernel ? !can_start_kernel(ring.shim.machine, machine) : machine != ring.shim.machine)
        verdict_deny(verdict, REASON_WRONG_MACHINE, "it is for %s, and shim is for %s",
                     uefi_name_of(machine), uefi_name_of(ring.shim.machine));
    judge_inner_kernels(verdict);
}

static void verify_file(cli_run *run)
{
    static file_verdict verdict;

    judge_image(&verdict, &run->image, &ring, role_of_file(run));
    if (has_option(&run->options, OPTION_SHIM))
        judge_with_shim(&verdict);
    if (!file_is_sound(run)) {
        /* Whatever was decided was about the zeros that took the file's place. */
        verdict.denied = false;
        verdict_deny(&verdict, REASON_UNREADABLE, "%s", run->errors[0].message);
    } else if (verdict.error.severity != EXIT_FINE) {
        file_fail_with(run, &verdict.error);
    }
    if (!verdict.denied && verdict.role != ROLE_FIRMWARE)
        revocation_lists_warn_of_near_misses(run, &ring.machine_levels, &run->image);
    run_worsen_status(run, verdict.denied ? EXIT_REJECTED : EXIT_FINE);
    report_verdict(run, &verdict);
    verdict_free(&verdict);
}

static void finish_verify(cli_run *run)
{
    complain_if_nothing_was_found(run);
    key_ring_free(&ring);
    chain_free(&beside_shim);
}

const cli_command verify_command = {
    .syntax = &verify_syntax,
    .start = start_verify,
    .run_file = verify_file,
    .finish = finish_verify,
};
