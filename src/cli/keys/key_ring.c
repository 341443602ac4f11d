#include "cli/keys/key_ring.h"
#include "cli/keys/key_text.h"
#include "cli/run/complain.h"
#include "cli/system/paths.h"

#include <errno.h>
#include <stdlib.h>

/* A variable holds some tens of KiB, and a shim about one MiB. */
enum { LARGEST_KEY_FILE = 16 << 20, MOST_MOKX_PARTS = 32 };

static const char database_guid[] = "d719b2cb-3d3a-4596-a3bc-dad00e67656f";
static const char shim_guid[] = "605dab50-e046-4300-abb6-3dd810dd8b23";

static bool read_whole(cli_run *run, const char *path, owned_bytes *file)
{
    const int error = small_file_read(path, LARGEST_KEY_FILE, file);

    if (error != 0)
        complain(run, path,
                 error == EFBIG ? "it is larger than 16 MiB, so it holds no keys"
                                : strerror(error));
    return error == 0;
}

static void end_reading(cli_run *run, const key_reading *reading, bool sound)
{
    reading->store->listed += reading->entries;
    if (!sound) {
        complain(run, reading->source, reading->problem);
    } else if (reading->unknown_types != 0) {
        out_escaped(run->err, bytes_of(reading->source), FOR_TERMINAL);
        out_format(run->err, ": warning: %zu of its entries have a type that Secure Boot ignores\n",
                   reading->unknown_types);
        out_flush(run->err);
    }
}

static void read_key_file(cli_run *run, key_store *store, const char *path)
{
    key_reading reading = { .store = store, .source = path };
    owned_bytes file;

    if (read_whole(run, path, &file))
        end_reading(run, &reading,
                    key_make_text(&file) ? key_read_text(&reading, (char *)file.data)
                                         : key_read_binary(&reading, view_of_owned(file)));
    free(file.data);
}

/* The path of a variable, which lasts as long as the ring. NULL if the machine does not have it. */
static const char *find_variable(cli_run *run, key_ring *ring, const char *name, const char *guid)
{
    const char *folder = run->options.values[OPTION_EFIVARS];
    const size_t size = strlen(folder) + strlen(name) + strlen(guid) + sizeof "/-";
    char *path = malloc(size);
    entry_kind kind;

    if (path == NULL) {
        complain(run, folder, strerror(ENOMEM));
        return NULL;
    }
    (void)snprintf(path, size, "%s/%s-%s", folder, name, guid);
    if (system_entry_kind(path, &kind) == ENOENT) {
        free(path);
        return NULL;
    }
    ring->paths[ring->path_count++] = path;
    return path;
}

static bool read_variable(cli_run *run, key_ring *ring, key_store *store, const char *name,
                          const char *guid)
{
    const char *path = find_variable(run, ring, name, guid);

    if (path != NULL)
        read_key_file(run, store, path);
    return path != NULL;
}

static bool flag_is_set(cli_run *run, const char *path)
{
    owned_bytes file = { NULL, 0 };
    const bool is_set = path != NULL && read_whole(run, path, &file) && file.size != 0 &&
                        file.data[file.size - 1] != 0;

    free(file.data);
    return is_set;
}

static void read_shim_variables(cli_run *run, key_ring *ring)
{
    const char *level = find_variable(run, ring, "SbatLevelRT", shim_guid);
    bool goes_on = read_variable(run, ring, &ring->mokx, "MokListXRT", shim_guid);
    char name[32];

    /* shim shows a long list to the system in numbered parts. It obeys all of this one. */
    for (unsigned part = 1; goes_on && part <= MOST_MOKX_PARTS; part++) {
        (void)snprintf(name, sizeof name, "MokListXRT%u", part);
        goes_on = read_variable(run, ring, &ring->mokx, name, shim_guid);
    }
    if (goes_on)
        complain(run, run->options.values[OPTION_EFIVARS], "MokListXRT has more than 32 parts");
    (void)read_variable(run, ring, &ring->mok, "MokListRT", shim_guid);
    if (level != NULL)
        revocation_list_read(run, &ring->machine_level, level);
    ring->shim_ignores_db = flag_is_set(run, find_variable(run, ring, "MokIgnoreDB", shim_guid));
}

/* A folder with none of the variables is the wrong one, and would silently forbid nothing. */
static void read_variables(cli_run *run, key_ring *ring)
{
    const char *folder = run->options.values[OPTION_EFIVARS];
    const bool has_shim = has_option(&run->options, OPTION_SHIM);

    if (!system_is_directory(folder)) {
        complain(run, folder,
                 "not a directory; a machine has its variables in /sys/firmware/efi/efivars");
        return;
    }
    const bool has_db = read_variable(run, ring, &ring->db, "db", database_guid);

    (void)read_variable(run, ring, &ring->dbx, "dbx", database_guid);
    if (has_shim)
        read_shim_variables(run, ring);
    if (ring->path_count == 0 || (!has_db && !has_shim && run->options.db.count == 0))
        complain(run, folder, "it has no variable db-d719b2cb-3d3a-4596-a3bc-dad00e67656f");
}

static bool read_section(const pegate_image *image, const char *name, pegate_bytes *bytes)
{
    pegate_section section;

    return pegate_section_find(image, name, &section) == PEGATE_OK &&
           pegate_section_payload_read(image, section.index, bytes) == PEGATE_OK;
}

/* .vendor_cert starts with the sizes of what admits and of what denies, and then their offsets. */
static void read_vendor_part(cli_run *run, key_store *list, key_store *certificate,
                             pegate_bytes table, size_t size_at)
{
    const size_t size = bytes_u32(table, size_at);
    const size_t offset = bytes_u32(table, size_at + 8);
    key_reading reading = { .store = list, .source = run->options.values[OPTION_SHIM] };

    if (table.size < 16 || offset > table.size || size > table.size - offset) {
        complain(run, reading.source, "its .vendor_cert section is damaged or cut short");
    } else if (size != 0) {
        reading.store = table.data[offset] == DER_SEQUENCE ? certificate : list;
        end_reading(run, &reading,
                    key_read_binary(&reading, (pegate_bytes){ &table.data[offset], size }));
    }
}

/* .sbatlevel has a version of 0, and then the offset, from its own place, of the level that applies
 * unasked. */
static void read_shim_level(cli_run *run, key_ring *ring, pegate_bytes section)
{
    const char *path = run->options.values[OPTION_SHIM];
    const uint64_t offset = (uint64_t)bytes_u32(section, 4) + 4;
    const uint8_t *end = offset < section.size
                             ? memchr(&section.data[offset], '\0', section.size - (size_t)offset)
                             : NULL;

    if (bytes_u32(section, 0) != 0 || end == NULL)
        complain(run, path, "its .sbatlevel section is damaged, or of an unknown version");
    else
        revocation_list_take(
            run, &ring->shim_level, path,
            (pegate_bytes){ &section.data[offset], (size_t)(end - &section.data[offset]) });
}

static void read_shim(cli_run *run, key_ring *ring)
{
    const char *path = run->options.values[OPTION_SHIM];
    pegate_image image;
    pegate_section section;
    pegate_bytes bytes;

    if (!read_whole(run, path, &ring->shim))
        return;
    if (pegate_open(&image, ring->shim.data, ring->shim.size) != PEGATE_OK ||
        !read_section(&image, ".vendor_cert", &bytes)) {
        complain(run, path, "not a shim, or cut short: it has no readable .vendor_cert section");
        return;
    }
    read_vendor_part(run, &ring->shim_db, &ring->shim_certificate, bytes, 0);
    read_vendor_part(run, &ring->shim_dbx, &ring->shim_dbx, bytes, 4);
    /* Before version 15.7 shim had no such section. */
    if (read_section(&image, ".sbatlevel", &bytes))
        read_shim_level(run, ring, bytes);
    else if (pegate_section_find(&image, ".sbatlevel", &section) != PEGATE_ABSENT)
        complain(run, path, "its .sbatlevel section is cut short");
}

void key_ring_load(cli_run *run, key_ring *ring)
{
    const cli_options *options = &run->options;

    ring->db.name = "db";
    ring->dbx.name = "dbx";
    ring->shim_certificate.name = ring->shim_db.name = "shim's db";
    ring->shim_dbx.name = "shim's dbx";
    ring->mok.name = "MokList";
    ring->mokx.name = "MokListX";
    if (has_option(options, OPTION_EFIVARS))
        read_variables(run, ring);
    for (size_t i = 0; i < options->db.count; i++)
        read_key_file(run, &ring->db, options->db.paths[i]);
    for (size_t i = 0; i < options->dbx.count; i++)
        read_key_file(run, &ring->dbx, options->dbx.paths[i]);
    if (has_option(options, OPTION_SHIM))
        read_shim(run, ring);
}

void key_ring_free(key_ring *ring)
{
    key_store *const stores[] = { &ring->db,      &ring->dbx,      &ring->shim_certificate,
                                  &ring->shim_db, &ring->shim_dbx, &ring->mok,
                                  &ring->mokx };

    for (size_t i = 0; i < COUNT_OF(stores); i++)
        key_store_free(stores[i]);
    while (ring->path_count > 0)
        free(ring->paths[--ring->path_count]);
    free(ring->shim.data);
}
