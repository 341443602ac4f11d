#include "cli/keys/variables.h"
#include "cli/input/file_kind.h"
#include "cli/input/variable_store.h"
#include "cli/system/system.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

/* Arm's AAVMF_VARS.fd is padded to 64 MiB. */
enum { LARGEST_STORE_FILE = 128 << 20, GUID_TEXT_SIZE = 37 };

static bool open_store(cli_run *run, variable_source *source)
{
    const int error = small_file_read(source->path, LARGEST_STORE_FILE, &source->store);
    const pegate_bytes file = view_of_owned(source->store);
    store_walk walk = store_begin(file);
    stored_variable each;
    char kind[PEGATE_TEXT_SIZE];

    source->kind = SOURCE_STORE;
    while (store_next(&walk, &each))
        continue;
    if (error == ENOENT)
        complain(run, source->path, "not a directory, nor a variable store: it does not exist");
    else if (error != 0)
        complain(run, source->path, error == EFBIG ? "it is larger than 128 MiB" : strerror(error));
    else if (!is_firmware_volume(file))
        complain_that(run, source->path,
                      "not a directory such as /sys/firmware/efi/efivars, nor a variable store%s%s",
                      describe_foreign_file(file, kind) ? ", but " : "", kind);
    else if (walk.problem != NULL)
        complain(run, source->path, walk.problem);
    return error == 0 && walk.problem == NULL;
}

/* The kernel names the files there without a GUID, and so without a dash. */
static bool is_mok_variables(const path_stack *files)
{
    bool has_mirror = false;

    for (size_t i = 0; i < files->count; i++) {
        const char *name = path_last_name(files->paths[i]);
        const size_t length = strlen(name);

        if (strchr(name, '-') != NULL)
            return false;
        has_mirror = has_mirror || (length > 2 && strcmp(&name[length - 2], "RT") == 0);
    }
    return has_mirror;
}

bool variables_add(cli_run *run, variable_set *set, const char *path)
{
    if (set->count == MOST_VARIABLE_SOURCES) {
        complain_that(run, path, "the limit is %d sources of variables", MOST_VARIABLE_SOURCES);
        return false;
    }
    variable_source *source = &set->sources[set->count++];

    *source = (variable_source){ .path = path };
    if (!system_is_directory(path))
        return open_store(run, source);
    const int error = folder_push_entries(&source->files, path);

    source->kind = is_mok_variables(&source->files) ? SOURCE_MOK_VARIABLES : SOURCE_EFIVARFS;
    if (error != 0)
        complain(run, path, strerror(error));
    return error == 0;
}

void variables_free(variable_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        path_stack_free(&set->sources[i].files);
        free(set->sources[i].store.data);
    }
    path_stack_free(&set->labels);
}

/* A GUID is the same in either letter case. */
static bool is_vendor_suffix(const char *suffix, const char *vendor)
{
    return suffix[0] == '-' && strcasecmp(&suffix[1], vendor) == 0;
}

typedef enum { NAME_OTHER, NAME_NEAR, NAME_RIGHT } name_match;

/* Near are the name in another case, with no GUID, and with more after the GUID, such as ".bin". */
static name_match match_name(const char *file, const char *name, const char *vendor)
{
    const size_t length = strlen(name);

    if (strncasecmp(file, name, length) != 0)
        return NAME_OTHER;
    const char *suffix = &file[length];

    if (strncmp(file, name, length) == 0 && is_vendor_suffix(suffix, vendor))
        return NAME_RIGHT;
    if (suffix[0] == '\0' ||
        (suffix[0] == '-' && strncasecmp(&suffix[1], vendor, strlen(vendor)) == 0))
        return NAME_NEAR;
    return NAME_OTHER;
}

/* Opening a FIFO would wait for a writer. */
static bool is_regular_file(cli_run *run, const char *path)
{
    entry_kind kind = ENTRY_OTHER;
    const int error = system_entry_kind(path, &kind);

    if (error != 0 || kind != ENTRY_FILE)
        complain(run, path, error != 0 ? strerror(error) : "not a regular file, as a variable is");
    return error == 0 && kind == ENTRY_FILE;
}

static const char *find_file(cli_run *run, const variable_source *source, const char *name,
                             const char *vendor)
{
    const bool is_bare = source->kind == SOURCE_MOK_VARIABLES;
    const char *right = NULL;
    const char *near = NULL;

    for (size_t i = 0; i < source->files.count; i++) {
        const char *path = source->files.paths[i];
        const char *file = path_last_name(path);
        const name_match found =
            is_bare && strcmp(file, name) == 0 ? NAME_RIGHT : match_name(file, name, vendor);

        if (found == NAME_RIGHT && right != NULL)
            complain_that(run, path, "the folder has %s twice, with its GUID in two spellings",
                          name);
        right = found == NAME_RIGHT ? path : right;
        near = found == NAME_NEAR ? path : near;
    }
    if (right == NULL && near != NULL)
        complain_that(run, near, "this would not be read; if it is the variable, name it %s-%s",
                      name, vendor);
    return right != NULL && is_regular_file(run, right) ? right : NULL;
}

/* Gives `found` a copy of the value, after the attributes as in efivarfs. */
static bool hold(cli_run *run, variable *found, uint8_t attributes, pegate_bytes value)
{
    const size_t size = VARIABLE_ATTRIBUTES_SIZE + value.size;

    found->file = (owned_bytes){ calloc(size + 1, 1), size };
    if (found->file.data == NULL) {
        complain(run, found->source, strerror(ENOMEM));
        return false;
    }
    found->file.data[0] = attributes;
    if (value.size != 0)
        memcpy(&found->file.data[VARIABLE_ATTRIBUTES_SIZE], value.data, value.size);
    return true;
}

static bool read_from_folder(cli_run *run, const variable_source *source, const char *name,
                             const char *vendor, variable *found)
{
    owned_bytes file;

    found->source = find_file(run, source, name, vendor);
    if (found->source == NULL)
        return false;
    const int error = small_file_read(found->source, LARGEST_VARIABLE, &file);

    if (error != 0)
        complain(run, found->source,
                 error == EFBIG ? "it is larger than 16 MiB, as no variable is" : strerror(error));
    if (error == 0 && source->kind == SOURCE_EFIVARFS) {
        found->file = file;
        return true;
    }
    /* mok-variables has no attributes, and an empty file for a variable that shim did not find. */
    const bool is_there = error == 0 && file.size != 0 &&
                          hold(run, found, VARIABLE_BOOT | VARIABLE_RUNTIME, view_of_owned(file));

    free(file.data);
    return is_there;
}

static bool is_named(const stored_variable *stored, const char *name, const char *vendor)
{
    const uint8_t *guid = stored->vendor.data;
    char text[GUID_TEXT_SIZE];

    for (size_t i = 0; i <= strlen(name); i++)
        if (stored->name.size < 2 * i + 2 || bytes_u16(stored->name, 2 * i) != (uint8_t)name[i])
            return false;
    (void)snprintf(text, sizeof text, "%08x-%04x-%04x-%02x%02x-%02x%02x%02x%02x%02x%02x",
                   (unsigned)bytes_u32(stored->vendor, 0), bytes_u16(stored->vendor, 4),
                   bytes_u16(stored->vendor, 6), guid[8], guid[9], guid[10], guid[11], guid[12],
                   guid[13], guid[14], guid[15]);
    return strcmp(text, vendor) == 0;
}

static bool read_from_store(cli_run *run, variable_set *set, const variable_source *source,
                            const char *name, const char *vendor, variable *found)
{
    store_walk walk = store_begin(view_of_owned(source->store));
    stored_variable chosen = { .is_being_replaced = true };
    stored_variable each;

    while (store_next(&walk, &each)) {
        if (!is_named(&each, name, vendor))
            continue;
        if (chosen.is_being_replaced)
            chosen = each;
        else if (!each.is_being_replaced)
            complain_that(run, source->path, "the variable store has %s twice", name);
    }
    if (chosen.name.size == 0)
        return false;
    if (chosen.attributes == 0 || chosen.attributes > UINT8_MAX) {
        complain_that(run, source->path, "the variable %s has damaged attributes", name);
        return false;
    }
    found->source = path_stack_push(&set->labels, source->path, name);
    if (found->source == NULL)
        complain(run, source->path, strerror(ENOMEM));
    return found->source != NULL && hold(run, found, (uint8_t)chosen.attributes, chosen.value);
}

bool variable_read_from(cli_run *run, variable_set *set, size_t source, const char *name,
                        const char *vendor, variable *found)
{
    const variable_source *from = &set->sources[source];

    *found = (variable){ .source = NULL };
    if (!(from->kind == SOURCE_STORE ? read_from_store(run, set, from, name, vendor, found)
                                     : read_from_folder(run, from, name, vendor, found)))
        return false;
    set->sources[source].found++;
    found->value = without_attributes(view_of_owned(found->file));
    found->attributes = found->value.size != found->file.size ? found->file.data[0] : 0;
    return true;
}

static bool is_old_copy(const variable_source *source, const char *vendor)
{
    return source->kind == SOURCE_MOK_VARIABLES && strcmp(vendor, SHIM_VENDOR) != 0;
}

bool variable_read(cli_run *run, variable_set *set, const char *name, const char *vendor,
                   variable *found)
{
    bool found_is_old = true;
    variable other;

    *found = (variable){ .source = NULL };
    for (size_t source = 0; source < set->count; source++) {
        const bool is_old = is_old_copy(&set->sources[source], vendor);

        if (!variable_read_from(run, set, source, name, vendor, &other))
            continue;
        if (found->source != NULL && is_old == found_is_old &&
            !bytes_are_same(found->value, other.value))
            complain_that(run, other.source, "it differs from %s", found->source);
        if (is_old && !found_is_old) {
            free(other.file.data);
            continue;
        }
        free(found->file.data);
        *found = other;
        found_is_old = is_old;
    }
    return found->source != NULL;
}

bool variables_are_of_last_boot(const variable_set *set)
{
    for (size_t source = 0; source < set->count; source++)
        if (set->sources[source].kind != SOURCE_MOK_VARIABLES)
            return false;
    return true;
}

bool variable_exists(cli_run *run, variable_set *set, const char *name, const char *vendor)
{
    variable found;
    const bool exists = variable_read(run, set, name, vendor, &found);

    free(found.file.data);
    return exists;
}

uint16_t variable_take_number(cli_run *run, variable *found, size_t size)
{
    uint16_t number = 0;

    if (found->value.size == size)
        number = size == 1 ? found->value.data[0] : bytes_u16(found->value, 0);
    else
        complain_that(run, found->source, "its value has %zu bytes, and must have %s",
                      found->value.size, size == 1 ? "one" : "two");
    free(found->file.data);
    return number;
}

size_t variable_count_numbered(const variable_source *source, const char *stem, const char *vendor)
{
    const size_t length = strlen(stem);
    size_t count = 0;

    for (size_t i = 0; i < source->files.count; i++) {
        const char *file = path_last_name(source->files.paths[i]);
        const size_t digits =
            strncasecmp(file, stem, length) == 0 ? strspn(&file[length], "0123456789") : 0;

        count += digits != 0 && is_vendor_suffix(&file[length + digits], vendor);
    }
    return count;
}
