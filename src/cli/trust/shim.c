/* shim 16.1's decision on a file. */
#include "cli/output/findings.h"
#include "cli/trust/levels.h"
#include "cli/trust/policies.h"
#include "cli/trust/signatures.h"

/* shim's lists in the order that it asks them, and which of them may hold SHA-1 beside SHA-256. */
typedef struct {
    list_id id;
    bool has_sha1;
} shim_list;

static const shim_list denying[] = { { LIST_SHIM_DBX, true },
                                     { LIST_DBX, true },
                                     { LIST_MOKX, false } };
static const shim_list admitting[] = { { LIST_DB, true },
                                       { LIST_SHIM_DB, false },
                                       { LIST_SHIM_CERTIFICATE, false },
                                       { LIST_SHIM_FILES, false },
                                       { LIST_MOK, false } };

/* shim reads its data files before it has looked at MokDBState, or has put MokListRT together. */
static bool is_ignored(const file_verdict *verdict, shim_list list)
{
    if (verdict->role == ROLE_DATA_FILE)
        return list.id == LIST_SHIM_FILES || list.id == LIST_MOK;
    return list.id == LIST_DB && verdict->ring->shim_ignores_db;
}

static bool shim_reads(shim_list list, const key_entry *entry)
{
    return entry->kind == KEY_CERTIFICATE ||
           (entry->kind == KEY_IMAGE_HASH &&
            (entry->hash == HASH_SHA256 || (entry->hash == HASH_SHA1 && list.has_sha1)));
}

size_t revocations_that_shim_ignores(const key_ring *ring)
{
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(denying); i++) {
        const key_store *store = &ring->lists[denying[i].id];

        for (size_t entry = 0; entry < store->count; entry++)
            count += !shim_reads(denying[i], &store->entries[entry]);
    }
    return count;
}

static void forbid_by_hashes(file_verdict *verdict)
{
    const key_store *lists = verdict->ring->lists;

    for (size_t i = 0; i < COUNT_OF(denying); i++) {
        verdict_forbid_by_hash(verdict, &lists[denying[i].id], HASH_SHA256);
        if (denying[i].has_sha1)
            verdict_forbid_by_hash(verdict, &lists[denying[i].id], HASH_SHA1);
    }
}

static void admit_by_hashes(file_verdict *verdict)
{
    const key_store *lists = verdict->ring->lists;

    for (size_t i = 0; i < COUNT_OF(admitting); i++) {
        if (is_ignored(verdict, admitting[i]))
            continue;
        verdict_admit_by_hash(verdict, &lists[admitting[i].id], HASH_SHA256);
        if (admitting[i].has_sha1)
            verdict_admit_by_hash(verdict, &lists[admitting[i].id], HASH_SHA1);
    }
}

/* NULL if shim tries the certificate. */
static const char *why_barred(const file_verdict *verdict, shim_list list, const key_entry *entry)
{
    if (is_ignored(verdict, list))
        return verdict->role == ROLE_DATA_FILE ? "shim reads this file before it reads that list"
                                               : "MokDBState has told shim to ignore db";
    if (list.id != LIST_SHIM_CERTIFICATE && crypto_is_for_modules(entry->certificate) != MATCH_NO)
        return "shim passes over a certificate that is marked for signing kernel modules";
    return entry->why_shim_passes_over;
}

static void admit_by_list(file_verdict *verdict, image_signature *signature, shim_list list)
{
    const key_store *store = &verdict->ring->lists[list.id];

    for (size_t i = 0; signature->failed != STEP_NONE && i < store->count; i++) {
        const key_entry *entry = &store->entries[i];

        if (entry->kind != KEY_CERTIFICATE)
            continue;
        const char *why = why_barred(verdict, list, entry);

        if (why != NULL)
            signature_note_barred_entry(signature, entry, why);
        else if (signature_is_admitted_by(verdict, signature, entry))
            verdict_admit(verdict, store, entry);
    }
}

static bool holds_for_shim(file_verdict *verdict, image_signature *signature)
{
    if (!signature_holds(verdict, signature))
        return false;
    if (signature->entry.type != PEGATE_CERTIFICATE_PKCS7)
        return signature_fail(
            signature, STEP_FORMAT,
            "shim takes only a PKCS#7 entry, and this one is of the type that has a GUID");
    if (signature->claims.hash != HASH_SHA256)
        return signature_fail(signature, STEP_FORMAT,
                              "shim takes only a SHA-256 digest, and this one is %s",
                              hash_name(signature->claims.hash));
    return true;
}

/* Returns what forbids the signature, if anything may. */
static revocation judge_signature(file_verdict *verdict, image_signature *signature)
{
    const key_ring *ring = verdict->ring;
    revocation found = { .forbids = MATCH_NO };

    if (!holds_for_shim(verdict, signature))
        return found;
    for (size_t i = 0; i < COUNT_OF(denying); i++) {
        found = lineage_find_revocation(&signature->lineage, &ring->lists[denying[i].id], false);
        if (!signature_escapes(signature, found))
            return found;
    }
    for (size_t i = 0; i < COUNT_OF(admitting); i++)
        admit_by_list(verdict, signature, admitting[i]);
    return found;
}

/* Unlike firmware, shim lets a hash or another signature admit a file that has a forbidden one. */
static void judge_signatures(file_verdict *verdict)
{
    const bool admitted_by_hash = verdict->admitted;
    revocation first = { .forbids = MATCH_NO };

    for (size_t i = 0; i < verdict->count; i++) {
        const revocation found = judge_signature(verdict, &verdict->signatures[i]);

        first = first.forbids != MATCH_NO ? first : found;
    }
    if (!verdict->admitted)
        verdict_apply_revocation(verdict, first);
    if (!admitted_by_hash && verdict->count != 0 &&
        verdict->signatures[verdict->count - 1].entry.data.size == 0)
        verdict_deny(verdict, REASON_BAD_SIGNATURE,
                     "the last certificate entry is empty (dwLength 8)");
}

/* shim does not look at the flags of a section that it does not load. */
static void judge_nx(file_verdict *verdict)
{
    const uint32_t forbidden = PEGATE_SECTION_READ | PEGATE_SECTION_WRITE | PEGATE_SECTION_EXECUTE;
    pegate_section_header header;

    if ((verdict->image->dll_characteristics & PEGATE_DLL_NX_COMPAT) == 0)
        verdict_deny(verdict, REASON_NX_REQUIRED,
                     "MokPolicy demands NX_COMPAT, which the file lacks");
    for (uint32_t i = 0; pegate_section_header_read(verdict->image, i, &header) == PEGATE_OK; i++)
        if ((header.characteristics & (forbidden | PEGATE_SECTION_DISCARDABLE)) == forbidden)
            verdict_deny(verdict, REASON_NX_REQUIRED,
                         "MokPolicy demands NX, and section %u is writable and executable",
                         (unsigned)i);
}

/* Only what shim opens by itself must have .sbat. */
static void verify(file_verdict *verdict)
{
    const image_role role = verdict->role;

    verdict->digest_flags = PEGATE_DIGEST_PAD_TRAILER;
    if (role != ROLE_INNER_KERNEL)
        signatures_read(verdict);
    forbid_by_hashes(verdict);
    if (role == ROLE_INNER_KERNEL) {
        verdict_waive(verdict, REASON_ADMITTED, "the signature of the image around it covers it");
    } else {
        admit_by_hashes(verdict);
        judge_signatures(verdict);
    }
    if (verdict->admitted)
        judge_sbat(verdict, role == ROLE_SECOND_STAGE || role == ROLE_DATA_FILE);
}

static void judge_form_of_data(file_verdict *verdict)
{
    pegate_finding finding = { .offset = 0 };
    char message[FINDING_MESSAGE_SIZE] = "it is not a PE image";
    const pegate_status status = pegate_check_data(verdict->image, &finding);

    if (status == PEGATE_ERR_REJECTED)
        finding_message(verdict->image, &finding, message);
    if (status != PEGATE_OK)
        verdict_deny(verdict, REASON_UNSAFE, "%s", message);
}

/* MokSBState comes too late for shim's check of itself, and for its data files. */
void decide_as_shim(file_verdict *verdict)
{
    const key_ring *ring = verdict->ring;
    const image_role role = verdict->role;

    if (ring->secure_boot_is_off)
        verdict_waive(verdict, REASON_SECURE_BOOT_OFF, "Secure Boot is off");
    else if (role == ROLE_SHIM_ITSELF)
        verdict_waive(verdict, REASON_NOT_REVOKED, "the SBAT level does not revoke it");
    else if (ring->shim_verifies_nothing && role != ROLE_DATA_FILE)
        verdict_waive(verdict, REASON_VERIFICATION_OFF,
                      "MokSBState has switched shim's checks off");
    else
        verify(verdict);
    if (verdict->admitted && !ring->secure_boot_is_off)
        judge_sbat_of_shim(verdict);
    if (!verdict->admitted || role == ROLE_SHIM_ITSELF)
        return;
    if (role == ROLE_DATA_FILE) {
        judge_form_of_data(verdict);
        return;
    }
    if (ring->shim_demands_nx)
        judge_nx(verdict);
    verdict_ask_loader(verdict, PEGATE_PROFILE_SHIM);
}
