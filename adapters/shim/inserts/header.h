/* Part of pe-relocate.c: the context that SHIM_LOCK hands to its callers. */
#include "../gate.h"

/* The policy is shim's. It gets a header that holds only the two values that it asks about. */
EFI_STATUS gate_accept_machine(const pegate_image *image)
{
    EFI_IMAGE_OPTIONAL_HEADER_UNION header = {
        .Pe32 = { .FileHeader.Machine = image->machine,
                  .OptionalHeader.Magic = (UINT16)gate_field(image, PEGATE_FIELD_MAGIC).value }
    };

    if (image_is_loadable(&header))
        return EFI_SUCCESS;
    if (image->machine != machine_type)
        return gate_refuse_field(PEGATE_RULE_SHIM_MACHINE, image, PEGATE_FIELD_MACHINE);
    return gate_refuse_field(PEGATE_RULE_SHIM_MAGIC, image, PEGATE_FIELD_MAGIC);
}

/* The context promises an alignment with the defaults filled in, and no less than the file's. */
static uint32_t context_alignment(const pegate_image *image)
{
    enum { USUAL_FILE_ALIGNMENT = 0x200 };
    const uint32_t in_memory = image->section_alignment != 0 ? image->section_alignment : PAGE_SIZE;
    const uint32_t in_file =
        image->file_alignment != 0 ? image->file_alignment : USUAL_FILE_ALIGNMENT;

    return MAX(in_memory, in_file);
}

/* Opening has bounded each of these offsets. shim itself follows none of the pointers. */
static PE_COFF_LOADER_IMAGE_CONTEXT context_of(const pegate_image *image, uint8_t *file)
{
    return (PE_COFF_LOADER_IMAGE_CONTEXT){
        .ImageAddress = image->image_base,
        .ImageSize = image->size_of_image,
        .EntryPoint = image->entry_point,
        .SizeOfHeaders = image->size_of_headers,
        .ImageType = image->subsystem,
        .NumberOfSections = (UINT16)image->section_count,
        .SectionAlignment = context_alignment(image),
        .FirstSection = (void *)&file[gate_section_table_offset(image)],
        .RelocDir = (void *)&file[gate_directory(image, PEGATE_DIRECTORY_BASE_RELOCATION).offset],
        .SecDir = (void *)&file[gate_directory(image, PEGATE_DIRECTORY_CERTIFICATE).offset],
        .NumberOfRvaAndSizes = gate_field(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES).value,
        .DllCharacteristics = image->dll_characteristics,
        .PEHdr = (void *)&file[gate_signature_offset(image)],
    };
}

/* `is_file` is false only for shim's own image, which is already loaded. */
EFI_STATUS read_header(void *data, unsigned int datasize, PE_COFF_LOADER_IMAGE_CONTEXT *context,
                       bool is_file)
{
    pegate_image image;
    const pegate_status opened = is_file ? pegate_open_image(&image, data, datasize)
                                         : pegate_open_mapped(&image, data, datasize);

    if (opened != PEGATE_OK)
        return gate_refuse_status(opened, image.error_offset);
    const EFI_STATUS status = is_file ? gate_accept_data(&image) : EFI_SUCCESS;

    if (!EFI_ERROR(status))
        *context = context_of(&image, data);
    return status;
}
