/*
 * A second, slow and obvious reader of PE/COFF, written from the specifications and the public
 * contracts. Each function says, as facts, what one function or iterator of the library must
 * answer.
 */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "model/file.h"

void model_open(const model_file *file);
void model_measure(const uint8_t *data, uint64_t size);
void model_field(const model_file *file, uint32_t id);
void model_directory(const model_file *file, uint32_t index);
void model_rva_to_offset(const model_file *file, uint32_t rva);
void model_rva_read(const model_file *file, uint32_t rva, uint32_t size);
void model_offset_to_rva(const model_file *file, uint32_t offset);

void model_section_header(const model_file *file, uint32_t index);
void model_sections(const model_file *file);
void model_section_find(const model_file *file, const char *name);
void model_payload(const model_file *file, uint32_t index);

void model_export_directory(const model_file *file);
void model_exports(const model_file *file);
void model_export_find(const model_file *file, view name);
void model_export_find_ordinal(const model_file *file, uint32_t ordinal);
void model_imports(const model_file *file, bool delayed);
void model_bound_imports(const model_file *file);

typedef struct {
    bool is_any, is_named;
    view name;
    uint64_t number;
} resource_key;

void model_resources(const model_file *file);
void model_resource_find(const model_file *file, const resource_key keys[3]);
void model_manifest(const model_file *file);
void model_version(const model_file *file);
void model_version_strings(const model_file *file);

/* The data of the first resource of that type. */
outcome resource_data(const model_file *file, uint32_t type, view *data);

void model_debug(const model_file *file);
void model_clr(const model_file *file);
void model_clr_metadata(const model_file *file);
void model_clr_streams(const model_file *file);
void model_rich(const model_file *file);
void model_rich_entries(const model_file *file);
void model_overlay(const model_file *file);

void model_tls(const model_file *file);
void model_config(const model_file *file, uint32_t id);
void model_hybrid_machine(const model_file *file);
void model_addresses(const model_file *file, uint32_t table);
void model_exceptions(const model_file *file, bool hybrid);
void model_exception_find(const model_file *file, uint32_t rva);
void model_dynamic_relocations(const model_file *file);

void model_symbols(const model_file *file);
void model_symbol(const model_file *file, uint32_t index);
void model_string_table(const model_file *file);
void model_coff_relocations(const model_file *file, uint32_t section);
void model_linenumbers(const model_file *file, uint32_t section);
void model_short_import(const model_file *file);
void model_members(const model_file *file);

void model_certificates(const model_file *file);
void model_authenticode(const model_file *file, view signature);

/* In the order of the values of pegate_digest_begin's flags. */
typedef enum { NO_PADDING, ALWAYS_PADDED, PADDED_AFTER_TRAILER } padding;
void model_digest(const model_file *file, padding padded);
void model_checksum(const model_file *file);
outcome checksum_of(const model_file *file, uint64_t *checksum);

/* Without a digest, `blame` is the offset of the field at fault, or UNFIXED if several are. */
bool has_digest(const model_file *file, uint64_t *blame);
void model_signature_lists(const model_file *lists);

/* `list` lies in `input`, which also holds the image. */
void model_sbat(const model_file *file);
void model_sbat_list(const model_file *input, view list);
void model_sbat_check(const model_file *file, const model_file *input, view list);
void model_sbat_judge(const model_file *input, view rows, view level);

/* These also do to the buffer what the library must. */
void model_headers_write(const model_file *file, const uint64_t fields[FIELD_COUNT],
                         const directory_entry directories[DIRECTORY_COUNT], uint8_t *buffer,
                         uint64_t size);
void model_section_write(const model_file *file, uint32_t index, const uint8_t *header,
                         uint8_t *buffer, uint64_t size);
void model_checksum_update(uint8_t *buffer, uint64_t size);

void model_relocations(const model_file *file);
void model_needs(const model_file *file);
void model_regions(const model_file *file);

/* `accepted` is the profile's verdict, which rules.h gives. */
void model_load(const model_file *file, bool accepted, uint8_t *buffer, uint64_t size,
                uint64_t address);
void model_load_in_place(uint8_t *buffer, uint64_t size, bool accepted, uint64_t address);

/* With a `snapshot` that is not NULL, this moves a running image. */
void model_rebase(uint8_t *buffer, uint64_t size, uint64_t address, const uint8_t *snapshot,
                  uint64_t snapshot_size);
void model_snapshot(const uint8_t *buffer, uint64_t size, uint8_t *snapshot, uint64_t room);

#endif
