/* The resource tree, the manifest and version information. */
#include "compare/compare.h"

static void agree_resource(const subject *s, const pegate_resource *resource)
{
    const pegate_resource_id ids[] = { resource->type, resource->name, resource->language };

    for (size_t level = 0; level < COUNT_OF(ids); level++) {
        AGREE(ids[level].is_named);
        AGREE(ids[level].number);
        AGREE_VIEW(s, ids[level].name);
    }
    AGREE(resource->rva);
    AGREE(resource->size);
    AGREE(resource->code_page);
    AGREE(resource->offset);
}

/* Each bit of `levels` says whether that level's id counts. */
static void compare_find(const subject *s, const pegate_resource *like, uint32_t levels)
{
    const pegate_resource_id *ids[] = { &like->type, &like->name, &like->language };
    resource_key keys[3];
    pegate_resource found;

    for (uint32_t i = 0; i < COUNT_OF(ids); i++) {
        keys[i] = (resource_key){ bits_of(levels, i, 1) == 0, ids[i]->is_named,
                                  view_in(s, ids[i]->name), ids[i]->number };
        if (keys[i].is_any)
            ids[i] = NULL;
    }
    model_resource_find(&s->file, keys);
    const pegate_status status = pegate_resource_find(&s->image, ids[0], ids[1], ids[2], &found);

    if (AGREE_OK(status))
        agree_resource(s, &found);
    else if (status != PEGATE_ABSENT)
        AGREE(found.offset);
    settle();
}

static void compare_tree(const subject *s)
{
    pegate_resource first[MOST_LOOK_UPS];
    size_t count = 0;
    pegate_resource_iter iter;
    pegate_resource resource;

    model_resources(&s->file);
    pegate_resource_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_resource_next, resource) {
        agree_resource(s, &resource);
        if (count < MOST_LOOK_UPS)
            first[count++] = resource;
    }
    settle();
    compare_find(s, &(pegate_resource){ .rva = 0 }, 1);
    for (size_t i = 0; i < count; i++) {
        compare_find(s, &first[i], 7);
        compare_find(s, &first[i], 1U << i % 3);
    }
}

static void compare_version(const subject *s)
{
    pegate_version version;
    pegate_version_string_iter iter;
    pegate_version_string string;

    model_version(&s->file);
    if (AGREE_OK(pegate_version_read(&s->image, &version))) {
        for (size_t i = 0; i < COUNT_OF(version.file_version); i++)
            AGREE(version.file_version[i]);
        for (size_t i = 0; i < COUNT_OF(version.product_version); i++)
            AGREE(version.product_version[i]);
        AGREE(version.file_flags_mask);
        AGREE(version.file_flags);
        AGREE(version.file_os);
        AGREE(version.file_type);
        AGREE(version.file_subtype);
    }
    settle();
    model_version_strings(&s->file);
    pegate_version_string_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_version_string_next, string) {
        AGREE_VIEW(s, string.language);
        AGREE_VIEW(s, string.key);
        AGREE_VIEW(s, string.value);
    }
    settle();
}

void compare_resources(const subject *s)
{
    pegate_bytes manifest;

    compare_tree(s);
    compare_version(s);
    model_manifest(&s->file);
    if (AGREE_OK(pegate_manifest_read(&s->image, &manifest)))
        AGREE_VIEW(s, manifest);
    settle();
}
