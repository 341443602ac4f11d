#include "cli/keys/key_ring.h"
#include "cli/input/der.h"
#include "cli/input/file_kind.h"
#include "cli/input/variable_store.h"
#include "cli/keys/key_text.h"
#include "cli/keys/key_variables.h"

#include <errno.h>
#include <stdlib.h>

static bool read_whole(cli_run *run, const char *path, owned_bytes *file)
{
    const int error = small_file_read(path, LARGEST_SHIM, file);

    if (error != 0)
        complain(run, path,
                 error == EFBIG ? "it is larger than 16 MiB, so it holds no keys"
                                : strerror(error));
    return error == 0;
}

/* For a file that could not be read as keys, because it is plainly something else. */
static void name_other_kind(key_reading *reading, pegate_bytes file)
{
    char kind[PEGATE_TEXT_SIZE];
    pegate_image image;

    if (store_begin(file).problem == NULL)
        (void)key_problem(reading,
                          "not a file of keys, but a variable store; give it to --efivars");
    else if (pegate_open_image(&image, file.data, file.size) == PEGATE_OK)
        (void)key_problem(reading, "not a file of keys, but a PE image");
    else if (describe_foreign_file(file, kind))
        (void)key_problem(reading, "not a file of keys, but %s", kind);
}

static void read_key_file(cli_run *run, key_store *store, const char *path)
{
    key_reading reading = { .store = store, .source = path };
    owned_bytes file;

    if (read_whole(run, path, &file)) {
        const bool is_sound = key_read_contents(&reading, &file);

        if (!is_sound && reading.entries == 0)
            name_other_kind(&reading, view_of_owned(file));
        key_reading_end(run, &reading, is_sound);
    }
    free(file.data);
}

/* .vendor_cert starts with the sizes of what admits and of what denies, and then their offsets. */
static bool find_vendor_part(pegate_bytes table, size_t size_at, pegate_bytes *part)
{
    const size_t size = bytes_u32(table, size_at);
    const size_t offset = bytes_u32(table, size_at + 8);

    if (table.size < 16 || offset > table.size || size > table.size - offset)
        return false;
    *part = (pegate_bytes){ &table.data[offset], size };
    return true;
}

/* A comment, such as OpenSSL writes, may come first. No binary form is free of NULs that far. */
static bool is_pem(pegate_bytes bytes)
{
    static const char mark[] = "-----BEGIN ";

    for (size_t at = 0; at < bytes.size && bytes.data[at] != '\0'; at++)
        if (bytes_start_with(bytes_after(bytes, at), mark, strlen(mark)))
            return true;
    return false;
}

/* No list is: the sizes in its header have zeros. */
static bool is_text(pegate_bytes bytes)
{
    enum { LIST_HEADER_SIZE = 28 };

    return bytes.size >= LIST_HEADER_SIZE && memchr(bytes.data, '\0', LIST_HEADER_SIZE) == NULL;
}

/* NULL for signature lists, and for a certificate that decodes. */
static const char *fault_of_vendor_certificate(pegate_bytes admitted)
{
    if (is_pem(admitted))
        return "built-in certificate is PEM text, where shim needs DER";
    if (bytes_u16(admitted, 0) == 0xfeff)
        return "built-in certificate is UTF-16 text, where shim needs DER";
    if (admitted.size == 0 || admitted.data[0] != DER_SEQUENCE)
        return is_text(admitted) ? "built-in certificate is text, where shim needs DER" : NULL;
    crypto_certificate *certificate = crypto_certificate_take(&admitted);
    const bool decodes = certificate != NULL;

    crypto_certificate_free(certificate);
    return decodes ? NULL : "built-in certificate does not decode";
}

/* What admits is one certificate, of which shim ignores the rest, or else signature lists. */
static void read_vendor_keys(cli_run *run, key_ring *ring, const char *path, pegate_bytes table)
{
    key_reading admitting = { .store = &ring->lists[LIST_SHIM_DB], .source = path };
    key_reading denying = { .store = &ring->lists[LIST_SHIM_DBX], .source = path };
    pegate_bytes admitted;
    pegate_bytes denied;

    if (!find_vendor_part(table, 0, &admitted) || !find_vendor_part(table, 4, &denied)) {
        complain(run, path, "its .vendor_cert section is damaged: its table points outside it");
        return;
    }
    if (is_pem(denied)) {
        complain(run, path,
                 "its built-in dbx is PEM text, which would revoke nothing; build it with "
                 "signature lists");
        return;
    }
    ring->shim_has_keys = admitted.size != 0 || denied.size != 0;
    ring->shim_key_fault = fault_of_vendor_certificate(admitted);
    if (ring->shim_key_fault != NULL) {
        warn_that(run, path, "its %s, so it admits nothing", ring->shim_key_fault);
    } else if (admitted.size != 0 && admitted.data[0] == DER_SEQUENCE) {
        admitting.store = &ring->lists[LIST_SHIM_CERTIFICATE];
        key_reading_end(run, &admitting, key_read_certificate(&admitting, &admitted));
    } else {
        key_reading_end(run, &admitting, key_read_lists(&admitting, admitted, 0));
    }
    if (denied.size != 0)
        key_reading_end(run, &denying, key_read_binary(&denying, denied));
}

void key_ring_take_shim(cli_run *run, key_ring *ring, const char *path)
{
    pegate_bytes table = { NULL, 0 };

    for (list_id list = LIST_SHIM_CERTIFICATE; list <= LIST_SHIM_FILES; list++)
        key_store_free(&ring->lists[list]);
    free(ring->shim_file.data);
    if (!read_whole(run, path, &ring->shim_file))
        return;
    const pegate_status opened =
        pegate_open(&ring->shim, ring->shim_file.data, ring->shim_file.size);
    const pegate_status found =
        opened == PEGATE_OK ? section_named(&ring->shim, ".vendor_cert", &table) : opened;

    if (found != PEGATE_OK) {
        if (opened != PEGATE_OK)
            complain_that(run, path, "not a shim: %s",
                          pegate_name(PEGATE_NAMES_STATUS_TEXT, opened));
        else
            complain(run, path,
                     found == PEGATE_ABSENT ? "not a shim: it has no .vendor_cert section"
                                            : "its .vendor_cert section is cut short");
        return;
    }
    read_vendor_keys(run, ring, path, table);
    revocation_list_take_from_image(run, &ring->shim_levels, path, &ring->shim,
                                    key_ring_level_choice(ring));
}

void key_ring_start(key_ring *ring)
{
    *ring = (key_ring){ .lists = {
                            [LIST_DB] = { .name = "db" },
                            [LIST_DBX] = { .name = "dbx", .denies = true },
                            [LIST_SHIM_CERTIFICATE] = { .name = "shim's db" },
                            [LIST_SHIM_DB] = { .name = "shim's db" },
                            [LIST_SHIM_DBX] = { .name = "shim's dbx", .denies = true },
                            [LIST_SHIM_FILES] = { .name = "a file of certificates" },
                            [LIST_MOK] = { .name = "MokList" },
                            [LIST_MOKX] = { .name = "MokListX", .denies = true },
                        } };
}

void key_ring_load(cli_run *run, key_ring *ring)
{
    const cli_options *options = &run->options;

    if (has_option(options, OPTION_EFIVARS))
        key_ring_read_variables(run, ring);
    for (size_t i = 0; i < options->levels.count; i++)
        revocation_list_read(run, &ring->given_levels, options->levels.paths[i],
                             key_ring_level_choice(ring));
    for (size_t i = 0; i < options->db.count; i++)
        read_key_file(run, &ring->lists[LIST_DB], options->db.paths[i]);
    for (size_t i = 0; i < options->dbx.count; i++)
        read_key_file(run, &ring->lists[LIST_DBX], options->dbx.paths[i]);
    if (has_option(options, OPTION_SHIM))
        key_ring_take_shim(run, ring, options->values[OPTION_SHIM]);
}

void key_ring_free(key_ring *ring)
{
    for (list_id list = LIST_DB; list < LIST_COUNT; list++)
        key_store_free(&ring->lists[list]);
    revocation_lists_free(&ring->shim_levels);
    revocation_lists_free(&ring->machine_levels);
    revocation_lists_free(&ring->given_levels);
    variables_free(&ring->variables);
    free(ring->shim_file.data);
    key_ring_start(ring);
}
