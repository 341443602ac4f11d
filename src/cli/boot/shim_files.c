#include "cli/boot/shim_files.h"
#include "cli/boot/partition.h"
#include "cli/keys/key_binary.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

enum { LIST_SIZE_AT = 16, LIST_HEADER_SIZE = 28 };

/* In the order in which shim reads them. */
typedef enum {
    DATA_SBAT_REVOCATIONS,
    DATA_SKU_REVOCATIONS,
    DATA_CERTIFICATES,
    DATA_NONE
} data_kind;

static data_kind kind_of(const char *path)
{
    static const char certificates[] = "shim_certificate";
    const char *name = path_last_name(path);

    if (strcasecmp(name, "revocations_sbat.efi") == 0)
        return DATA_SBAT_REVOCATIONS;
    if (strcasecmp(name, "revocations_sku.efi") == 0)
        return DATA_SKU_REVOCATIONS;
    return strncasecmp(name, certificates, strlen(certificates)) == 0 ? DATA_CERTIFICATES
                                                                      : DATA_NONE;
}

bool is_shim_data_file(const char *path)
{
    return kind_of(path) != DATA_NONE;
}

/* shim takes the lists of .db until one has no likely size, as padding has not. */
static void take_certificates(boot_chain *chain, const boot_file *file)
{
    key_reading reading = { .store = &chain->ring->lists[LIST_SHIM_FILES], .source = file->path };
    pegate_bytes lists = { NULL, 0 };
    size_t end = 0;
    const char *problem =
        file->image.machine != chain->ring->shim.machine          ? "it is for another machine"
        : section_named(&file->image, ".db", &lists) != PEGATE_OK ? "it has no .db section"
                                                                  : NULL;

    if (problem != NULL) {
        warn_that(chain->run, file->path, "shim takes nothing from it: %s", problem);
        return;
    }
    for (size_t size; (size = bytes_u32(lists, end + LIST_SIZE_AT)) >= LIST_HEADER_SIZE &&
                      size <= lists.size - end;)
        end += size;
    key_reading_end(chain->run, &reading, key_read_lists(&reading, bytes_before(lists, end), 0));
}

static bool take_file(boot_chain *chain, const boot_file *file, data_kind kind)
{
    key_ring *ring = chain->ring;

    if (file->status != PEGATE_OK && kind == DATA_CERTIFICATES) {
        warn_that(chain->run, file->path, "shim passes over it, as it is not a PE image");
        return true;
    }
    if (file->status != PEGATE_OK) {
        complain_that(chain->run, file->path, "it would revoke nothing: %s",
                      pegate_name(PEGATE_NAMES_STATUS_TEXT, file->status));
        return false;
    }
    if (!chain_judge(chain, kind == DATA_CERTIFICATES ? "certificates" : "revocations", file,
                     ROLE_DATA_FILE)
             ->passes)
        return false;
    if (kind == DATA_CERTIFICATES)
        take_certificates(chain, file);
    else
        revocation_list_take_from_image(chain->run, &ring->shim_levels, file->path, &file->image,
                                        key_ring_level_choice(ring));
    return true;
}

static folder_listing list_beside(boot_chain *chain, const char *path)
{
    const size_t length = (size_t)(path_last_name(path) - path);
    folder_listing listing = { 0, 0 };
    owned_bytes folder;

    if (bytes_copy(bytes_before(bytes_of(path), length), &folder))
        listing = partition_list(chain, length != 0 ? (const char *)folder.data : ".", ENTRY_FILE);
    else
        complain(chain->run, path, strerror(ENOMEM));
    free(folder.data);
    return listing;
}

bool shim_read_files(boot_chain *chain, const char *shim_path)
{
    const folder_listing listing = list_beside(chain, shim_path);
    bool all_pass = true;

    for (data_kind kind = DATA_SBAT_REVOCATIONS; kind < DATA_NONE; kind++) {
        for (size_t i = 0; i < listing.count && chain_is_sound(chain); i++) {
            const char *path = listed_path(chain, listing, i);
            boot_file file;

            if (kind_of(path) != kind)
                continue;
            all_pass = chain_read(chain, path, &file) && take_file(chain, &file, kind) && all_pass;
            free(file.file.data);
        }
    }
    return all_pass && chain_is_sound(chain);
}
