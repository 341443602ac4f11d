/* The resource tree, version information and the manifest. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_resources(const pegate_image *image)
{
    pegate_resource_iter iter;
    pegate_resource resource;
    pegate_resource found;

    pegate_resource_begin(&iter, image);
    EACH (image, iter, pegate_resource_next, resource) {
        see_view(image, resource.type.name);
        see_view(image, resource.name.name);
        see_view(image, resource.language.name);
        see(resource.type.number ^ resource.name.number ^ resource.language.number ^ resource.rva ^
            resource.size ^ resource.code_page);
        /* Finding skips branches, so it reads no more than the walk has read to get here. */
        if (items <= 3)
            PROPERTY(pegate_resource_find(image, &resource.type, &resource.name, &resource.language,
                                          &found) == PEGATE_OK);
    }
}

void fuzz_resources(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_bytes manifest;
    pegate_version version;
    pegate_version_string_iter iter;
    pegate_version_string string;

    compare(compare_resources, data, size);
    fuzz_open(&image, data, size);
    see_resources(&image);
    if (see_ok(pegate_manifest_read(&image, &manifest)))
        see_view(&image, manifest);
    if (see_ok(pegate_version_read(&image, &version)))
        see(version.file_version[0] ^ version.product_version[3] ^ version.file_flags ^
            version.file_subtype);
    pegate_version_string_begin(&iter, &image);
    EACH (&image, iter, pegate_version_string_next, string) {
        REQUIRE((string.language.size | string.key.size | string.value.size) % 2 == 0);
        see_view(&image, string.language);
        see_view(&image, string.key);
        see_view(&image, string.value);
    }
}
