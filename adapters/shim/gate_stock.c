/*
 * What stock shim refuses although `uefi` accepts it. Memory safety rests on none of this: it is
 * here so that a change of loader makes no signed file runnable that was not before. Each refusal
 * has the id of the rule by which `pegate check` warns of it.
 */
#include "gate.h"

typedef EFI_STATUS (*section_test)(const pegate_image *image, const pegate_section *section);

static EFI_STATUS each_section(const pegate_image *image, section_test test)
{
    pegate_section_iter iter;
    pegate_section section;

    pegate_section_begin(&iter, image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        const EFI_STATUS status = test(image, &section);

        if (EFI_ERROR(status))
            return status;
    }
    return gate_walk_ended(&iter.walk);
}

static bool has_flags(const pegate_section *section, uint32_t flags)
{
    return (section->header.characteristics & flags) == flags;
}

static uint64_t end_in_memory(const pegate_section *section)
{
    return (uint64_t)section->header.virtual_address + section->header.virtual_size;
}

static bool requires_nx(void)
{
    return (mok_policy & MOK_POLICY_REQUIRE_NX) != 0;
}

static EFI_STATUS reads_headers(const pegate_image *image)
{
    const uint32_t signature = gate_signature_offset(image);
    const pegate_directory certificates = gate_directory(image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint64_t table_and_spare =
        gate_section_table_offset(image) +
        (image->section_count + 1ULL) * EFI_IMAGE_SIZEOF_SECTION_HEADER;
    const struct {
        bool is_broken;
        pegate_rule rule;
        pegate_field_id field;
    } rules[] = {
        { image->format == PEGATE_FORMAT_TE, PEGATE_RULE_TE_IMAGE, PEGATE_FIELD_E_MAGIC },
        { gate_field(image, PEGATE_FIELD_E_MAGIC).size == 0, PEGATE_RULE_DOS_HEADER_MISSING,
          PEGATE_FIELD_E_MAGIC },
        { signature < sizeof(EFI_IMAGE_DOS_HEADER), PEGATE_RULE_SHIM_HEADER_OFFSET,
          PEGATE_FIELD_E_LFANEW },
        { (uint64_t)signature + sizeof(EFI_IMAGE_OPTIONAL_HEADER_UNION) > image->bytes.size,
          PEGATE_RULE_HEADERS_NEAR_END, PEGATE_FIELD_E_LFANEW },
        { image->file_alignment % 2 != 0, PEGATE_RULE_SHIM_FILE_ALIGNMENT,
          PEGATE_FIELD_FILE_ALIGNMENT },
        { table_and_spare > image->size_of_image, PEGATE_RULE_IMAGE_SIZE_SPARE,
          PEGATE_FIELD_SIZE_OF_IMAGE },
        { (image->characteristics & PEGATE_FILE_RELOCS_STRIPPED) != 0, PEGATE_RULE_RELOCS_STRIPPED,
          PEGATE_FIELD_CHARACTERISTICS },
        { requires_nx() && (image->dll_characteristics & PEGATE_DLL_NX_COMPAT) == 0,
          PEGATE_RULE_NX_COMPAT, PEGATE_FIELD_DLL_CHARACTERISTICS },
    };

    for (size_t i = 0; i < sizeof rules / sizeof rules[0]; i++)
        if (rules[i].is_broken)
            return gate_refuse_field(rules[i].rule, image, rules[i].field);
    if (certificates.virtual_address > image->bytes.size)
        return gate_refuse_rule(PEGATE_RULE_SHIM_CERTIFICATE_TABLE, certificates.offset);
    return gate_accept_machine(image);
}

static EFI_STATUS reads_section(const pegate_image *image, const pegate_section *section)
{
    const pegate_section_header *header = &section->header;
    const bool is_initialized = !has_flags(section, EFI_IMAGE_SCN_CNT_UNINITIALIZED_DATA);

    if (is_initialized && header->virtual_address < image->size_of_headers)
        return gate_refuse_rule(PEGATE_RULE_SECTION_IN_HEADERS, section->offset);
    if (is_initialized && header->pointer_to_raw_data < image->size_of_headers)
        return gate_refuse_rule(PEGATE_RULE_SHIM_RAW_OFFSET, section->offset);
    if (has_flags(section, PEGATE_SECTION_DISCARDABLE) &&
        header->virtual_address >= image->size_of_image)
        return EFI_SUCCESS;
    if (header->virtual_size == 0)
        return gate_refuse_rule(PEGATE_RULE_VIRTUAL_SIZE_ZERO, section->offset);
    if (end_in_memory(section) > image->size_of_image)
        return gate_refuse_rule(PEGATE_RULE_IMAGE_SIZE_SECTIONS, section->offset);
    return EFI_SUCCESS;
}

EFI_STATUS gate_stock_reads(const pegate_image *image)
{
    const EFI_STATUS status = reads_headers(image);

    return EFI_ERROR(status) ? status : each_section(image, reads_section);
}

/* pegate's walk shows fixups and not blocks, and stock shim refuses even an empty block's page. */
static EFI_STATUS loads_blocks(const pegate_image *image, const pegate_section *section,
                               uint32_t table_size)
{
    EFI_IMAGE_BASE_RELOCATION block;
    pegate_bytes payload;
    const pegate_status status = pegate_section_payload_read(image, section->index, &payload);

    if (status != PEGATE_OK)
        return gate_refuse_status(status, section->offset);
    for (uint64_t at = 0; at + sizeof block <= MIN(table_size, payload.size);
         at += block.SizeOfBlock) {
        memcpy(&block, &payload.data[at], sizeof block);
        if (block.VirtualAddress >= image->size_of_image || block.SizeOfBlock == 0)
            return gate_refuse_rule(PEGATE_RULE_SHIM_RELOCATION_BLOCK,
                                    (uint32_t)(section->header.pointer_to_raw_data + at));
    }
    return EFI_SUCCESS;
}

/* Sections do not overlap, so only one of this name can start at the table. */
static EFI_STATUS loads_reloc_section(const pegate_image *image, const pegate_section *section)
{
    const pegate_directory table = gate_directory(image, PEGATE_DIRECTORY_BASE_RELOCATION);
    const uint64_t start = section->header.pointer_to_raw_data;

    if (section->header.virtual_address != table.virtual_address ||
        section->header.size_of_raw_data == 0)
        return gate_refuse_rule(PEGATE_RULE_SHIM_RELOC_SECTION, section->offset);
    if (start >= image->size_of_image)
        return EFI_SUCCESS; /* stock shim does not look at the table then */
    if (start + table.size > image->size_of_image)
        return gate_refuse_rule(PEGATE_RULE_SHIM_RELOC_OFFSET, section->offset);
    return loads_blocks(image, section, table.size);
}

static EFI_STATUS loads_section(const pegate_image *image, const pegate_section *section)
{
    const bool is_readable = has_flags(section, PEGATE_SECTION_READ);
    const uint64_t after_entry = image->entry_point + 1ULL;
    const bool holds_entry =
        section->header.virtual_address < after_entry && after_entry <= end_in_memory(section);

    if (requires_nx() && has_flags(section, PEGATE_SECTION_WRITE | PEGATE_SECTION_EXECUTE))
        return gate_refuse_rule(PEGATE_RULE_NX_WRITABLE_CODE, section->offset);
    if (holds_entry && (!is_readable || after_entry == end_in_memory(section)))
        return gate_refuse_field(PEGATE_RULE_SHIM_ENTRY_POINT, image,
                                 PEGATE_FIELD_ADDRESS_OF_ENTRY_POINT);
    if (is_readable && section->header.virtual_size != 0 && gate_is_named(section, ".reloc"))
        return loads_reloc_section(image, section);
    return EFI_SUCCESS;
}

static EFI_STATUS loads_fixups(const pegate_image *image)
{
    pegate_relocation_iter iter;
    pegate_relocation fixup;

    pegate_relocation_begin(&iter, image);
    while (pegate_relocation_next(&iter, &fixup) == PEGATE_OK)
        if (fixup.type > EFI_IMAGE_REL_BASED_HIGHLOW && fixup.type != EFI_IMAGE_REL_BASED_DIR64)
            return gate_refuse_rule(PEGATE_RULE_SHIM_FIXUP_TYPE, fixup.offset);
    return gate_walk_ended(&iter.walk);
}

EFI_STATUS gate_stock_loads(const pegate_image *image)
{
    const EFI_STATUS status = each_section(image, loads_section);

    return EFI_ERROR(status) ? status : loads_fixups(image);
}
